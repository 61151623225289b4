//! When to evaluate fixed rules, which some quotients have because no rotation keeps their symmetry.
//!
//! A fixed rule is the same for every seed. On a smooth integrand such rules need by far the fewest
//! points. On a kink along a mirror plane their errors all have one sign and decrease slowly. So a run
//! starts with them and continues while they converge fast. Otherwise it gives them only a small share
//! of the evaluations, in case the integrand proves smooth at a finer scale.

use super::sampler::{Request, Sampler};
use super::{Planner, Proposal, State};
use crate::space::Purpose;

/// The ratio of one rule's size to that of the rule before it. The error bound compares rules that are
/// two such steps apart, and even a slowly decreasing error must be clearly lower after two.
const GROWTH: f64 = 1.35;

/// Fixed rules always get this many sets, and at least `LEAST_POINTS` points. The error bound needs three
/// sets, and the test for fast convergence one more.
const LEAST_SETS: usize = 4;
const LEAST_POINTS: u64 = 100;

/// After that they get one point for every so many points of the other methods.
const OTHERS: u64 = 6;

/// They also continue if their interval is the narrowest, and within this factor of the tolerance.
const NEAR: f64 = 3.0;

/// An error below this fraction of the integrand's standard deviation is mostly rounding.
const CONVERGED: f64 = 1e-13;

impl Planner<'_> {
    /// The next fixed rule and the index of its series, if the space has such rules and one is due.
    pub(super) fn fixed_rule(&self, state: &State<'_>) -> Option<(usize, Proposal)> {
        let index = self.samplers.len() - 1;
        let Sampler::Fixed(rules) = &self.samplers[index] else { return None };
        let (series, left) = (state.series(index), state.budget.points_left());
        let wanted = match series.sets.last() {
            Some(last) => (last.size() as f64 * GROWTH).ceil() as u64,
            None => (self.least_points / 4).min(left / 4).max(3),
        };
        // This is the smallest rule that has at least that many points.
        let size =
            rules.count_to_compare(rules.highest_degree(wanted - 1, Purpose::Comparison) + 1);
        let is_due = series.sets.len() < LEAST_SETS || is_worth_continuing(state, index, size);
        let step = Proposal::Add(vec![Request { size, replicates: 1 }]);
        (is_due && size <= left).then_some((index, step))
    }
}

/// Whether the fixed rules of the series `index` should get one more of `size` points.
fn is_worth_continuing(state: &State<'_>, index: usize, size: u64) -> bool {
    let Some(own) = state.forecast(index) else { return true };
    let (spent, width) = (own.series.points(), |error: &[f64]| state.criterion.measure(error));
    let mut others = state.intervals[..index].iter().flatten();
    let is_narrowest = others.all(|other| width(&other.error) > width(&own.interval.error));
    let is_converged = width(&own.interval.typical_error)
        < CONVERGED * width(&own.interval.random_error) * (spent as f64).sqrt();
    let is_within_share = spent + size <= LEAST_POINTS.max((state.history.points - spent) / OTHERS);
    !is_converged
        && (is_within_share
            || own.fast_convergence().is_some()
            || own.excess() < NEAR && is_narrowest)
}
