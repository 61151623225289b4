//! From the replicates' means to a 95% interval.

use super::replicate::Replicate;
use crate::Error;

/// The number of independent randomisations. Fewer would each be longer, and so
/// more even, but their spread would say less and cope worse with skew.
pub(super) const REPLICATES: u64 = 16;

/// The points before a constant is believed. They miss an event of probability 2·10⁻⁴ one
/// time in twenty.
pub(super) const LEAST_POINTS_IF_CONSTANT: u64 = 16_384;

/// The 97.5% points of Student's distribution with 1 to 15 degrees of freedom.
const STUDENT: [f64; REPLICATES as usize - 1] = [
    12.706_205, 4.302_653, 3.182_446, 2.776_445, 2.570_582, 2.446_912, 2.364_624, 2.306_004,
    2.262_157, 2.228_139, 2.200_985, 2.178_813, 2.160_369, 2.144_787, 2.131_450,
];

#[derive(Clone, Debug, Default)]
pub(super) struct Interval {
    pub(super) value: Vec<f64>,
    pub(super) error: Vec<f64>,
    /// Whether no component has yet taken two different values.
    pub(super) is_constant: bool,
}

impl Interval {
    pub(super) fn of(replicates: &[Replicate]) -> Result<Self, Error> {
        let r = replicates.len() as f64;
        let points: u64 = replicates.iter().map(|replicate| replicate.count).sum();
        let mut interval = Self { is_constant: true, ..Self::default() };
        let mut all = replicates.iter().flat_map(|replicate| &replicate.tallies);
        let is_zero = all.all(|tally| tally.least == 0.0 && tally.most == 0.0);
        for component in 0..replicates[0].tallies.len() {
            let tallies = || replicates.iter().map(|replicate| replicate.tallies[component]);
            let least = tallies().map(|tally| tally.least).fold(f64::INFINITY, f64::min);
            let most = tallies().map(|tally| tally.most).fold(f64::NEG_INFINITY, f64::max);
            let means: Vec<_> = tallies()
                .zip(replicates)
                .map(|(tally, of)| tally.total() / of.count as f64)
                .collect();

            let value = means[0] + means.iter().map(|mean| (mean - means[0]) / r).sum::<f64>();
            // `hypot` neither overflows nor underflows where squares would.
            let spread = means.iter().fold(0.0, |norm, mean| libm::hypot(norm, mean - value));
            let mut error = STUDENT[replicates.len() - 2] * spread / (r * (r - 1.0)).sqrt();
            // A step function can give every replicate the same count, and they then
            // agree more closely than they are right: by the rule of three, up to
            // three points may be on the wrong side.
            if spread == 0.0 {
                error = (most - least) * (3.0 / points as f64);
            }
            // A component that has been constant may be the indicator of a rare event, or its
            // complement. The same rule applies, with a step as high as the value, or of 1.
            if least == most && (points < LEAST_POINTS_IF_CONSTANT || is_zero) {
                error = if most == 0.0 { 1.0 } else { most.abs() } * (3.0 / points as f64);
            }
            // The points, and so the values, are themselves rounded.
            let error = error.max(4.0 * f64::EPSILON * most.abs().max(least.abs()));
            if !(value.is_finite() && error.is_finite()) {
                return Err(Error::Overflow);
            }
            interval.value.push(value);
            interval.error.push(error);
            interval.is_constant &= least == most;
        }
        Ok(interval)
    }

    /// Keeps each error above `factor` times the one in `earlier`.
    ///
    /// A run that stops at the first small spread favours spreads that are small
    /// by luck. Holding the error to the fastest rate at which it can truly fall
    /// removes most of that luck.
    pub(super) fn held_above(mut self, earlier: &[f64], factor: f64) -> Self {
        for (error, earlier) in self.error.iter_mut().zip(earlier) {
            *error = error.max(earlier * factor);
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, StudentsT};

    #[test]
    fn the_table_is_students() {
        for (freedom, quantile) in (1..).zip(super::STUDENT) {
            let student = StudentsT::new(0.0, 1.0, f64::from(freedom)).unwrap();
            assert!((student.cdf(quantile) - 0.975).abs() < 1e-7, "{freedom}");
        }
    }
}
