//! The search's random choices, which are the same on every run.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use pointgroup::vector::{Vector, dot, unit};

pub(super) struct Random(Pcg64);

impl Random {
    pub(super) fn new() -> Self {
        Self(Pcg64::seed_from_u64(0))
    }

    /// A number from 0 up to 1.
    pub(super) fn uniform(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub(super) fn below(&mut self, end: usize) -> usize {
        (self.0.next_u64() % end as u64) as usize
    }

    /// A uniform point of the sphere, by rejection from the cube.
    pub(super) fn direction<const D: usize>(&mut self) -> Vector<D> {
        loop {
            let point: Vector<D> = std::array::from_fn(|_| 2.0 * self.uniform() - 1.0);
            if (0.01..1.0).contains(&dot(&point, &point)) {
                return unit(&point);
            }
        }
    }
}
