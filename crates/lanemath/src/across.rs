//! SIMD loops that a [`Kernel`](crate::Kernel) cannot express, since it treats each lane as a point
//! of its own: sums over points, and loops along the numbers of one large point.

use crate::{Lanes, Scalar, Tile, Vectors, level};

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

/// A loop over plain slices, by [`Lanes::read`] and [`Lanes::write`], whose result is the same at
/// any width.
pub trait AnyWidth {
    /// What the loop returns.
    type Output;

    /// Runs the loop. Mark it `#[inline(always)]`.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// Runs `work` on vectors if the processor has a fused multiply-add, and otherwise on single
/// numbers, as [`run_tiles`](crate::run_tiles) does.
pub fn with_widest<W: AnyWidth>(work: W) -> W::Output {
    fn run<L: Lanes, W: AnyWidth>(lanes: L, work: W) -> W::Output {
        lanes.compiled(
            #[inline(always)]
            || work.run(lanes),
        )
    }
    match level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Avx512(simd) => run(Vectors(simd), work),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Avx2(simd) => run(Vectors(simd), work),
        #[cfg(target_arch = "aarch64")]
        fearless_simd::Level::Neon(simd) => run(Vectors(simd), work),
        _ => run(Scalar, work),
    }
}
