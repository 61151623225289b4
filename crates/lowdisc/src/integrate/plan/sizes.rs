//! The sizes of successive rules or lattices. They increase, and every set contributes to the
//! estimate.
//!
//! Far from the tolerance the sizes grow fast. Near it they grow slowly, which gives the interval
//! more degrees of freedom and lets the run stop close to where it may.

use super::forecast::{FastConvergence, Forecast};
use crate::integrate::history::Set;
use crate::space::{Purpose, Rules};

/// The size of the first set. It has degree 2 on SO(3), and 5 on S².
pub(super) const FIRST_SIZE: u64 = 15;

/// A budget below this is split into only two sets, the fewest that can give an interval.
pub(super) const TWO_SETS: u64 = 256;

/// The ratios of one set's size to the last: while the integrand is unresolved, far from the
/// tolerance, with a fixed count, and near the tolerance. A larger ratio spends less on small sets,
/// but overshoots the needed size by more.
const UNRESOLVED_GROWTH: f64 = 2.5;
const FAR_GROWTH: f64 = 1.8;
const FIXED_COUNT_GROWTH: f64 = 1.7;
const NEAR_GROWTH: f64 = 1.3;

/// The ratio for the sets that confirm fast convergence. It is above 1 since sets of equal size
/// could agree on a jump by chance.
const CONFIRMING_GROWTH: f64 = 1.08;

/// The tolerance is near when one set of this many times the present size would meet it.
const NEAR: f64 = 8.0;

/// The integrand counts as unresolved if the tolerance needs a set of more than the first number
/// times the present size, and the gain over random points is below the second.
const UNRESOLVED: (f64, f64) = (200.0, 3.0);

/// The half-width of the interval from three sets of about one size, as a multiple of one set's
/// error.
const INTERVAL_OF_THREE: f64 = 5.0;

/// The first sets, which double in size until they have about `points` in all.
pub(super) fn first_sizes(first: u64, points: u64) -> Vec<u64> {
    let mut sizes = vec![first];
    while sizes.len() < 2 || 10 * sizes.iter().sum::<u64>() < 9 * points {
        sizes.push(2 * sizes[sizes.len() - 1] + 1);
    }
    sizes
}

/// Splits a small budget into sets, and returns the smallest first. `count_within` gives the points
/// that a request yields. The largest set gives the accuracy, and the others the interval.
pub(super) fn split<E>(
    budget: u64,
    least_size: u64,
    count_within: impl Fn(u64) -> Result<u64, E>,
) -> Result<Vec<u64>, E> {
    let (mut left, mut sizes) = (budget, Vec::new());
    while left >= least_size {
        let size = match (budget, sizes.len()) {
            _ if left < 2 * least_size => left,
            (..TWO_SETS, 0) => (2 * left / 3).clamp(least_size, left - least_size),
            (..TWO_SETS, _) => left,
            _ => left / 2,
        };
        sizes.push(count_within(size)?);
        left -= sizes[sizes.len() - 1];
    }
    sizes.reverse();
    Ok(sizes)
}

/// The size of a series' next set, given the points that are left.
pub(super) fn next(forecast: Forecast<'_>, least_points: u64, left: u64) -> u64 {
    let (series, interval) = (forecast.series, forecast.interval);
    let last = series.last_request.max(series.size()) as f64;
    let growth = if !forecast.criterion.has_target() {
        FIXED_COUNT_GROWTH
    } else if forecast.excess() <= 1.0 {
        // The interval is doubtful, or rests on too few points.
        if interval.points < least_points { CONFIRMING_GROWTH } else { FAR_GROWTH }
    } else if forecast.awaits_confirmation() {
        CONFIRMING_GROWTH
    } else {
        forecast
            .fast_convergence()
            .map_or_else(|| power_growth(forecast, last), |fall| smooth_growth(forecast, fall))
    };
    // Each step adds a fair part of the total, so that a run has few steps whatever happens.
    let size = (last * growth + 1.0).max(series.points() as f64 / 12.0);
    (if growth >= FIXED_COUNT_GROWTH { fitted_to_budget(size, growth, left as f64) } else { size })
        .ceil() as u64
}

/// On a smooth integrand, the growth to the size at which three sets meet the tolerance.
fn smooth_growth(forecast: Forecast<'_>, fall: FastConvergence) -> f64 {
    let (sets, excess) =
        (&forecast.series.sets, INTERVAL_OF_THREE * fall.error / forecast.criterion.target());
    // If three sets of nearly one size have not met the tolerance, a fourth of that size will not
    // either.
    let is_stuck = 5 * sets[sets.len().saturating_sub(3)].size() > 4 * forecast.series.size();
    let least = if is_stuck { NEAR_GROWTH } else { CONFIRMING_GROWTH };
    libm::pow(excess, fall.rate.recip()).clamp(least, FAR_GROWTH)
}

/// The growth from the size `last`, if the error decreases as a power of the size.
fn power_growth(forecast: Forecast<'_>, last: f64) -> f64 {
    // A set of n points has the weight n²ᵖ, and the interval falls as the root of their sum.
    let power = 2.0 * forecast.interval.rate;
    let weight = |set: &Set| set.repeats as f64 * libm::pow(set.size() as f64 / last, power);
    let total: f64 = forecast.series.sets.iter().map(weight).sum();
    match libm::pow(total * (forecast.excess().powi(2) - 1.0), power.recip()) {
        wanted if wanted > UNRESOLVED.0 && forecast.gain() < UNRESOLVED.1 => UNRESOLVED_GROWTH,
        wanted if wanted > NEAR => FAR_GROWTH,
        // A set no larger than the largest would add little.
        wanted => wanted.min(NEAR_GROWTH).max(1.04 * forecast.series.size() as f64 / last),
    }
}

/// Near the end of a budget, enlarges a size so that this set and the next one or two use the
/// budget up.
fn fitted_to_budget(size: f64, growth: f64, left: f64) -> f64 {
    let sums = [1.0 + growth + growth * growth, 1.0 + growth, 1.0];
    match sums.into_iter().find(|sum| size * sum <= left) {
        Some(sum) if left < size * (1.0 + growth * sum) => left / sum,
        _ => size,
    }
}

/// In many dimensions the sizes of successive degrees are far apart, and a request between them
/// only repeats the lower degree. This raises such a size to that of the next degree, if the
/// tolerance is expected to need at least three sets of that size.
pub(super) fn raised_to_next_degree(
    rules: &Rules,
    forecast: Forecast<'_>,
    size: u64,
    left: u64,
) -> u64 {
    let (series, now) = (forecast.series, forecast.series.size());
    let degree = rules.highest_degree(now, Purpose::Comparison);
    let higher = rules.count_to_compare(degree.saturating_add(1));
    let is_sparse = higher / 2 > now && 5 * now < 4 * series.last_request;
    // With only one set of the present degree its error is not known, and it may be small enough
    // already.
    let is_measured = series.sets.iter().filter(|set| set.size() == now).count() > 1;
    let reach = size as f64 * if is_measured { 4.0 } else { 1.5 };
    let most = reach.min(forecast.points_needed().min(left as f64) / 3.0);
    if is_sparse && higher as f64 <= most { size.max(higher) } else { size }
}
