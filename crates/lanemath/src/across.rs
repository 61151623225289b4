//! SIMD loops that combine lanes, such as sums over points. A [`Kernel`](crate::Kernel)
//! cannot express those, since it must also run on one point alone.

use crate::{Lanes, Tile, Vectors, level};

/// A loop over tiles, to be compiled once for each instruction set.
pub trait WithLanes {
    /// Runs the loop. Mark it `#[inline(always)]`.
    fn run<L: Lanes<Cell = Tile>>(self, lanes: L);
}

/// Runs `work` with the widest instructions that the processor has. Fused multiply-add is
/// emulated where it is missing, so the bits stay the same.
pub fn with_lanes(work: impl WithLanes) {
    fn run<L: Lanes<Cell = Tile>>(lanes: L, work: impl WithLanes) {
        lanes.compiled(
            #[inline(always)]
            || work.run(lanes),
        );
    }
    fearless_simd::dispatch!(level(), simd => run(Vectors(simd), work));
}
