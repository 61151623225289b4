//! The running sums of one randomised copy.
//!
//! Each copy's values are added one by one, in the order of their indices. So neither threads,
//! timing nor the size of a batch can change a bit.

use crate::Error;

/// What is known of one component over some points. Weights have the mean 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    sum: f64,
    /// What rounding has dropped from `sum`.
    lost: f64,
    pub(super) least: f64,
    pub(super) most: f64,
    /// The sum of the squares of (value − `pivot`)·`scale`. The pivot is the first value, which
    /// avoids cancellation, and the scale follows the range, which avoids overflow and underflow.
    squares: f64,
    pivot: f64,
    scale: f64,
}

impl Tally {
    fn starting_at(value: f64) -> Self {
        let scale = f64::MIN_POSITIVE.recip();
        Self { sum: 0.0, lost: 0.0, least: value, most: value, squares: 0.0, pivot: value, scale }
    }

    #[inline(always)]
    fn push(&mut self, value: f64, weight: f64) {
        if value < self.least || value > self.most {
            *self = self.widened(value);
        }
        // Knuth's two-sum.
        let (term, before) = (weight * value, self.sum);
        self.sum += term;
        let part = self.sum - before;
        self.lost += (before - (self.sum - part)) + (term - part);
        let deviation = (value - self.pivot) * self.scale;
        self.squares += weight * deviation * deviation;
    }

    #[cold]
    fn widened(self, value: f64) -> Self {
        let (least, most) = (self.least.min(value), self.most.max(value));
        let scale = (most - least).max(f64::MIN_POSITIVE).recip();
        Self {
            least,
            most,
            scale,
            squares: self.squares * (scale / self.scale) * (scale / self.scale),
            ..self
        }
    }

    pub(super) fn mean(&self, count: u64) -> f64 {
        (self.sum + self.lost) / count as f64
    }

    /// The root of the sum of the squared differences from the mean.
    pub(super) fn scatter(&self, count: u64) -> f64 {
        if self.least == self.most {
            return 0.0;
        }
        let offset = (self.mean(count) - self.pivot) * self.scale;
        (self.squares - count as f64 * offset * offset).max(0.0).sqrt() / self.scale
    }
}

/// The tallies of one copy.
#[derive(Clone, Debug, Default)]
pub(super) struct Sums {
    /// The copy's seed, for an error to name.
    pub(super) seed: u64,
    /// The number of points added.
    pub(super) count: u64,
    /// One for each component.
    pub(super) tallies: Vec<Tally>,
}

impl Sums {
    /// Adds the next points, each with a weight and the same number of values.
    pub(super) fn add(&mut self, values: &[f64], weights: &[f64]) -> Result<(), Error> {
        let components = values.len() / weights.len();
        if let Some(i) = values.iter().position(|value| !value.is_finite()) {
            let index = self.count + (i / components) as u64;
            return Err(Error::NotFinite { value: values[i], index, seed: self.seed });
        }
        if self.count == 0 {
            self.tallies = values[..components].iter().copied().map(Tally::starting_at).collect();
        }
        match &mut self.tallies[..] {
            [] => {}
            // A copy of the tally stays in registers.
            [only] => {
                let mut tally = *only;
                values.iter().zip(weights).for_each(|(&value, &weight)| tally.push(value, weight));
                *only = tally;
            }
            tallies => {
                for (values, &weight) in values.chunks_exact(components).zip(weights) {
                    tallies
                        .iter_mut()
                        .zip(values)
                        .for_each(|(tally, &value)| tally.push(value, weight));
                }
            }
        }
        self.count += weights.len() as u64;
        Ok(())
    }
}
