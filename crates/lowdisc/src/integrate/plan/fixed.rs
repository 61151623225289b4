//! When to evaluate the rules that no seed changes, on a quotient that has such.
//!
//! On a smooth integrand they need the fewest points by far. On a kink along a mirror their errors
//! have one sign and fall slowly. So a run starts with them, goes on with them while they converge
//! fast, and otherwise gives them only a small share, in case the integrand is smooth after all.

use super::State;
use crate::space::{Purpose, Rules};

/// The growth from rule to rule. Two such steps must lower a slow error clearly.
const GROWTH: f64 = 1.35;

/// They get so many points whatever the integrand, or else four sets.
const OPENING: u64 = 100;

/// After that they get one point for so many of the others.
const OTHERS: u64 = 6;

/// They go on if their interval is within this factor of the tolerance, and narrower than the others'.
const NEAR: f64 = 3.0;

/// An error under this part of the values' spread cannot be lowered by much.
const CONVERGED: f64 = 1e-13;

/// The size of the next rule of the series `index`, if one is due.
pub(super) fn next(
    rules: &Rules,
    (state, index): (&State<'_>, usize),
    least_points: u64,
) -> Option<u64> {
    let series = state.series(index);
    let wanted = match series.sets.last() {
        Some(last) => (last.size() as f64 * GROWTH).ceil() as u64,
        None => (least_points / 4).min(state.budget.points_left() / 4).max(3),
    };
    // The smallest rule that has so many points.
    let size = rules.count_to_compare(rules.highest_degree(wanted - 1, Purpose::Comparison) + 1);
    let is_due = state.forecast(index).is_none_or(|own| {
        let (spent, width) = (series.points(), |error: &[f64]| state.ruler.measure(error));
        let others = state.intervals[..index].iter().flatten();
        let is_narrowest =
            others.into_iter().all(|other| width(&other.error) > width(&own.interval.error));
        let is_converged = width(&own.interval.typical_error)
            < CONVERGED * width(&own.interval.random_error) * (spent as f64).sqrt();
        series.sets.len() < 4
            || !is_converged
                && (spent + size <= OPENING.max((state.history.points - spent) / OTHERS)
                    || own.fall().is_some()
                    || own.excess() < NEAR && is_narrowest)
    });
    (is_due && size <= state.budget.points_left()).then_some(size)
}
