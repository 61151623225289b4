//! The reference map for the frames that need no product of levels. The sizes are constants,
//! so that the compiler unrolls the loops.

use lowdisc::lanes::{Kernel, Lanes};

use super::{Frames, Signs, reference};

/// O(3), SO(3), O(4) or SO(4), which come from quaternions alone.
pub(super) struct Square<const N: usize>(pub(super) Signs);

impl<const N: usize> Kernel for Square<N> {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], _: &mut [L::Cell]) {
        reference::corner(l, Frames { n: N, k: N, signs: self.0 }, cube, &mut frame[..N * N], N);
    }
}

/// A frame of one vector.
pub(super) struct Vector(pub(super) Frames);

impl Kernel for Vector {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], _: &mut [L::Cell]) {
        if self.0.levels() == 0 {
            reference::corner(l, self.0, cube, frame, 1);
        } else {
            self.0.sphere(0).map(l, cube, frame);
        }
    }
}
