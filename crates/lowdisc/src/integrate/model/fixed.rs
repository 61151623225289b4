//! The interval of fixed rules, which are the same for every seed. It comes from the differences
//! between the largest three.
//!
//! Their errors need not average to 0, so their spread is no standard error. If the error falls as
//! n⁻ᵖ with one sign, and the first of the three has 1/1.8 of the last one's points, their difference
//! is 1.8ᵖ − 1 times the last one's error. A kink along a mirror has p = 1 and gives 0.8, and a square
//! root there gives 0.55. If the errors are instead like independent normal numbers, the larger of two
//! differences is under a third of the last error about 3 times in 100.

use super::fit::Fit;
use crate::integrate::history::Set;

/// The half-width over the larger of the two differences.
const FACTOR: f64 = 3.0;

/// The index of the first of the three sets that are compared.
pub(super) const fn first_compared(sets: &[Set]) -> usize {
    sets.len().saturating_sub(3)
}

/// Replaces the estimate and the interval of a component's fit. Fewer than three sets give no bound.
pub(super) fn refit(fit: Fit, sets: &[Set], component: usize) -> Fit {
    let (start, mean) = (first_compared(sets), sets[sets.len() - 1].moments[component].mean);
    let differences = sets[start..].iter().map(|set| (set.moments[component].mean - mean).abs());
    let largest = if sets.len() < 3 { f64::INFINITY } else { differences.fold(0.0, f64::max) };
    Fit { start, mean, standard_error: largest, half_width: FACTOR * largest, ..fit }
}
