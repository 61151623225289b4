//! The map for small frames. The sizes are constants, so that the compiler unrolls the loops and
//! drops the checks of bounds.

use lowdisc::lanes::{Kernel, Lanes};

use super::panel::Panels;
use super::{Frames, Signs, reference};

/// O(N) or SO(N). A constant N saves a quarter of the time at 5, an eighth at 8, and too little
/// past that to be worth its code.
pub(super) struct Square<const N: usize>(pub(super) Signs);

impl<const N: usize> Square<N> {
    #[inline(always)]
    fn frames(&self) -> Frames {
        Frames { n: N, k: N, signs: self.0 }
    }
}

impl<const N: usize> Kernel for Square<N> {
    #[inline(always)]
    fn scratch_len(&self) -> usize {
        if N <= 4 { 0 } else { Panels(self.frames()).scratch_len() }
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], work: &mut [L::Cell]) {
        let (frames, frame) = (self.frames(), &mut frame[..N * N]);
        if N <= 4 {
            // These come from quaternions alone.
            reference::corner(l, frames, cube, frame, N);
        } else {
            Panels(frames).run(l, cube, frame, &mut work[..self.scratch_len()]);
        }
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
