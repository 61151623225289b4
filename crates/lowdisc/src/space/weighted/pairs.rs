//! The generator of a product of two rules.

use std::sync::Arc;

use super::RuleDesign;
use crate::{Error, Generator, derive_seed};

/// Writes the element that an outer and an inner one make.
pub(super) type Join = dyn Fn(&[f64], &[f64], &mut [f64]) + Send + Sync;

/// The most inner rows to hold at once, so that they stay in the cache.
const BLOCK: u64 = 128;

/// Point i joins outer point i / m with point i mod m of an inner rule of m points.
#[derive(Clone)]
pub(super) struct Pairs {
    outer: Box<dyn Generator>,
    inner: RuleDesign,
    count: u64,
    len: usize,
    join: Arc<Join>,
    seed: u64,
    /// The latest outer index, with its rotation of the inner rule. Its row is `outer_row`.
    current: Option<(u64, Box<dyn Generator>)>,
    outer_row: Vec<f64>,
    inner_rows: Vec<f64>,
}

impl Pairs {
    pub(super) fn new(
        outer: &RuleDesign,
        inner: RuleDesign,
        len: usize,
        join: Arc<Join>,
        seed: u64,
    ) -> Result<Self, Error> {
        Ok(Self {
            outer: outer.rows.generator(derive_seed(seed, u64::MAX))?,
            count: outer.count.saturating_mul(inner.count),
            outer_row: vec![0.0; outer.len + 1],
            inner,
            len,
            join,
            seed,
            current: None,
            inner_rows: Vec::new(),
        })
    }
}

impl Generator for Pairs {
    fn count(&self) -> u64 {
        self.count
    }

    fn fill(&mut self, mut first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let (size, inner_len, outer_len) =
            (self.inner.count, self.inner.len, self.outer_row.len() - 1);
        let mut rows = rows.chunks_exact_mut(self.len + 1);
        while rows.len() > 0 {
            let (index, place) = (first / size, first % size);
            let mut inner = match self.current.take() {
                Some((cached, inner)) if cached == index => inner,
                _ => {
                    self.outer.fill(index, &mut self.outer_row)?;
                    self.inner.rows.generator(derive_seed(self.seed, index))?
                }
            };
            let count = (size - place).min(rows.len() as u64).min(BLOCK);
            self.inner_rows.resize(count as usize * (inner_len + 1), 0.0);
            inner.fill(place, &mut self.inner_rows)?;
            for (from, row) in self.inner_rows.chunks_exact(inner_len + 1).zip(&mut rows) {
                (self.join)(&self.outer_row[..outer_len], &from[..inner_len], &mut row[..self.len]);
                row[self.len] = self.outer_row[outer_len] * from[inner_len];
            }
            (first, self.current) = (first + count, Some((index, inner)));
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.len + 1)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
