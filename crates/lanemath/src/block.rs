//! A kernel's loop over the groups of a block.

use super::{Kernel, LANES, Lanes, Scalar, Tile, write_lane};

pub(super) struct Block<'a, K> {
    pub(super) kernel: &'a K,
    pub(super) groups: usize,
    pub(super) input: &'a [Tile],
    pub(super) output: &'a mut [Tile],
    pub(super) scratch: &'a mut [Tile],
}

impl<K: Kernel> Block<'_, K> {
    /// The lengths of one group's input and output.
    fn lens(&self) -> (usize, usize) {
        (self.input.len() / self.groups.max(1), self.output.len() / self.groups.max(1))
    }

    pub(super) fn run<L: Lanes<Cell = Tile>>(self, lanes: L) {
        let (inputs, outputs) = self.lens();
        lanes.compiled(
            #[inline(always)]
            || {
                for group in 0..self.groups {
                    let input = &self.input[group * inputs..][..inputs];
                    let output = &mut self.output[group * outputs..][..outputs];
                    self.kernel.run(lanes, input, output, self.scratch);
                }
            },
        );
    }

    pub(super) fn run_by_lane(self) {
        let (inputs, outputs) = self.lens();
        let (mut input, mut output) = (vec![0.0; inputs], vec![0.0; outputs]);
        let mut scratch = vec![0.0; self.scratch.len()];
        for point in 0..self.groups * LANES {
            let (group, lane) = (point / LANES, point % LANES);
            for (value, tile) in input.iter_mut().zip(&self.input[group * inputs..]) {
                *value = tile.0[lane];
            }
            self.kernel.run(Scalar, &input, &mut output, &mut scratch);
            write_lane(&output, lane, &mut self.output[group * outputs..]);
        }
    }
}
