//! One randomisation and its running sums.
//!
//! Points are summed in chunks whose bounds depend on the index alone, and chunks
//! are added in order. So neither threads nor timing can change a bit.

use std::ops::Range;

use crate::{Error, Generator, parallel};
use lanemath::LANES;

/// Appends the values at a number of rows to an empty list.
pub(super) type Evaluate<'a> =
    Box<dyn FnMut(usize, &[f64], &mut Vec<f64>) -> Result<(), Error> + 'a>;

/// Makes an [`Evaluate`] for one task.
pub(super) type Integrand<'a> = dyn Fn() -> Evaluate<'a> + Sync + 'a;

/// The end of the chunk that starts at `start`. Chunks grow with the index, so
/// that a run can stop soon after any moment, and end on every power of two.
pub(super) fn chunk_end(start: u64) -> u64 {
    start + (1 << (start / 16).clamp(1, 4096).ilog2())
}

/// What is known of one component over some points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    sum: f64,
    /// What rounding has dropped from `sum`.
    lost: f64,
    pub(super) least: f64,
    pub(super) most: f64,
}

impl Tally {
    const EMPTY: Self = Self { sum: 0.0, lost: 0.0, least: f64::INFINITY, most: f64::NEG_INFINITY };

    #[inline]
    fn push(&mut self, value: f64) {
        // Knuth's two-sum.
        let sum = self.sum + value;
        let part = sum - self.sum;
        self.lost += (self.sum - (sum - part)) + (value - part);
        self.sum = sum;
        self.least = if value < self.least { value } else { self.least };
        self.most = if value > self.most { value } else { self.most };
    }

    fn merge(&mut self, other: &Self) {
        let (least, most) = (self.least.min(other.least), self.most.max(other.most));
        self.push(other.sum);
        *self = Self { lost: self.lost + other.lost, least, most, ..*self };
    }

    pub(super) fn total(&self) -> f64 {
        self.sum + self.lost
    }
}

pub(super) struct Replicate {
    seed: u64,
    generator: Box<dyn Generator>,
    element_len: usize,
    /// The number of points summed.
    pub(super) count: u64,
    /// One for each component.
    pub(super) tallies: Vec<Tally>,
}

impl Replicate {
    pub(super) fn new(seed: u64, generator: Box<dyn Generator>, element_len: usize) -> Self {
        Self { seed, generator, element_len, count: 0, tallies: Vec::new() }
    }

    pub(super) fn capacity(&self) -> u64 {
        self.generator.count()
    }

    /// Sums the points up to index `end`, in up to `tasks` tasks.
    pub(super) fn extend(
        &mut self,
        end: u64,
        tasks: usize,
        integrand: &Integrand<'_>,
    ) -> Result<(), Error> {
        let mut chunks = Vec::new();
        while self.count < end {
            let start = self.count;
            self.count = chunk_end(start).min(end);
            chunks.push(start..self.count);
        }
        let (seed, len) = (self.seed, self.element_len);
        let parts = if tasks > 1 && chunks.len() > 1 && self.generator.has_random_access() {
            parallel::map(chunks.chunks(chunks.len().div_ceil(tasks)).collect(), |chunks| {
                sum_chunks(&mut *self.generator.boxed_clone(), len, seed, chunks, integrand)
            })
        } else {
            vec![sum_chunks(&mut *self.generator, len, seed, &chunks, integrand)]
        };
        for part in parts {
            for chunk in part? {
                self.tallies.resize(chunk.len(), Tally::EMPTY);
                self.tallies.iter_mut().zip(&chunk).for_each(|(tally, more)| tally.merge(more));
            }
        }
        Ok(())
    }
}

fn sum_chunks(
    generator: &mut dyn Generator,
    element_len: usize,
    seed: u64,
    chunks: &[Range<u64>],
    integrand: &Integrand<'_>,
) -> Result<Vec<Vec<Tally>>, Error> {
    let block = (4096 / element_len.max(1)).clamp(1, 256).next_multiple_of(LANES);
    let (mut evaluate, mut rows, mut values) = (integrand(), Vec::new(), Vec::new());
    let sum_chunk = |chunk: &Range<u64>| {
        let mut tallies = Vec::new();
        for first in chunk.clone().step_by(block) {
            let count = block.min((chunk.end - first) as usize);
            rows.resize(count * element_len, 0.0);
            if element_len > 0 {
                generator.fill(first, &mut rows)?;
            }
            values.clear();
            evaluate(count, &rows, &mut values)?;

            let components = values.len() / count;
            if let Some(i) = values.iter().position(|value| !value.is_finite()) {
                return Err(Error::NotFinite {
                    value: values[i],
                    index: first + (i / components) as u64,
                    seed,
                });
            }
            tallies.resize(components, Tally::EMPTY);
            for (component, tally) in tallies.iter_mut().enumerate() {
                values[component..].iter().step_by(components).for_each(|&value| tally.push(value));
            }
        }
        Ok(tallies)
    };
    chunks.iter().map(sum_chunk).collect()
}
