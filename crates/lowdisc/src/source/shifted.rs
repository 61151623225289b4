use std::sync::Arc;

use super::PointSource;
use crate::Error;
use crate::seed::{self, Purpose, inside};

/// Another source's points plus a random vector, modulo 1, which makes each uniform over seeds.
pub(crate) struct Shifted {
    source: Arc<dyn PointSource>,
    shift: Vec<f64>,
}

impl Shifted {
    pub(crate) fn new(source: Arc<dyn PointSource>, seed: u64) -> Self {
        let mut rng = seed::keys(seed, Purpose::Shift);
        Self { shift: (0..source.dimension()).map(|_| seed::uniform(&mut rng)).collect(), source }
    }
}

impl PointSource for Shifted {
    fn dimension(&self) -> usize {
        self.shift.len()
    }

    fn count(&self) -> u64 {
        self.source.count()
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        self.source.checked_point(index, point)?;
        point.iter_mut().zip(&self.shift).for_each(|(x, shift)| *x = inside((*x + shift).fract()));
        Ok(())
    }
}
