//! Work on whole tiles that is not a kernel, because its lanes meet.

use super::{Lanes, Tile, Vectors, level};

pub(crate) trait WithLanes {
    /// Mark it `#[inline(always)]`.
    fn run<L: Lanes<Cell = Tile>>(self, lanes: L);
}

/// Runs `work` with the widest instructions that have a fused multiply-add, or else emulates one.
pub(crate) fn with_lanes(work: impl WithLanes) {
    fn run<L: Lanes<Cell = Tile>>(lanes: L, work: impl WithLanes) {
        lanes.compiled(
            #[inline(always)]
            || work.run(lanes),
        );
    }
    fearless_simd::dispatch!(level(), simd => run(Vectors(simd), work));
}
