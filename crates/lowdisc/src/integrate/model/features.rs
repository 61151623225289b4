//! Lower bounds on the error, for small features that few points have hit.
//!
//! A narrow peak that one point has hit adds about h/N to the mean of all N points, where h is its
//! height there. The fit gives a small set little weight or leaves it out, so by itself it would
//! lose that information.

use crate::integrate::history::{self, Set};

/// An upper bound on the expected number of hits of a feature that was hit once. If the number of
/// hits is Poisson with mean 4 and is not 0, it is 1 only 7 times in 100.
const MOST_HITS: f64 = 4.0;

/// A set has a *spike* if its deviation, weighted by its share of all points, is this many times
/// the errors of the two sets before it. Normal errors do that in about one run in a hundred.
const SPIKE: f64 = 5.0;

/// A spike makes the estimate doubtful until the run has `RECENT` times the points that it had
/// then, and bounds the error until it has `LAPSE` times as many. Only one real feature in 200 is
/// so small that it is not hit again by then.
const RECENT: f64 = 8.0;
const LAPSE: f64 = 200.0;

/// Differences below this many rounding errors are ignored.
pub(super) const NOISE: f64 = 16.0;

/// The factor on the allowance for skew. It brings the coverage to about 95% on poles of finite
/// variance, and on the peaks of Watson's distribution in many dimensions.
const SKEW: f64 = 3.0;

/// A peak counts as resolved if its highest point adds at least this many times the error to the
/// mean. The sets then agree far better than chance hits would let them.
const RESOLVED: f64 = 5.0;

/// An estimate is doubtful if one point carries more than this share of the variance. A rare event
/// must therefore have been hit 8 times, and from that count on Student's interval holds 9 times in
/// 10.
const LARGEST_SHARE: f64 = 1.0 / 8.0;

/// Whether the value that is `farthest` from the mean belongs to a peak that the points have not
/// resolved. `scatter` is the root of the sum of all squared distances from the mean.
pub(super) fn is_peaked(farthest: f64, scatter: f64, error: f64, points: u64) -> bool {
    let points = points as f64;
    // Among N normal values, the largest square is over 2 ln N + 8 once in a hundred samples.
    let share = LARGEST_SHARE.max((2.0 * libm::log(points) + 8.0) / points).min(0.7);
    farthest > share.sqrt() * scatter && farthest / points < RESOLVED * error
}

/// The lower bound on the error if some value of the run lies far outside the range of `sets`. The
/// last argument is the range of all values.
///
/// The largest values of a smooth peak differ from set to set too, but by less than a set's range.
pub(super) fn outlier(sets: &[Set], component: usize, [least, most]: [f64; 2]) -> f64 {
    let [low, high] = history::range(sets, component);
    let gap = (most - high).max(low - least);
    if gap > high - low { MOST_HITS * gap / history::points(sets) as f64 } else { 0.0 }
}

/// The effect of sets whose error is far larger than that of the two smaller sets before them.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spike {
    pub(super) error: f64,
    /// The largest ratio of a recent spike to its threshold, or 0 if there is none. The feature's
    /// height is then still unknown, since the set may have hit only its edge.
    pub(super) recent: f64,
}

/// Finds the sets that have hit a feature which the sets before them missed. The error of a set is
/// taken to be its distance from the median of the three largest sets.
///
/// Once larger sets resolve the feature, that median moves away from the sets that missed it. Their
/// errors then grow, and the spike disappears.
pub(super) fn spike(sets: &[Set], component: usize, rounding: f64) -> Spike {
    let mean = |set: &Set| set.moments[component].mean;
    let Some(last) = sets.last_chunk::<3>() else { return Spike::default() };
    let [a, b, c] = last.each_ref().map(mean);
    let (median, total) = (a.max(b).min(a.min(b).max(c)), history::points(sets) as f64);
    let (mut spike, mut so_far) = (Spike::default(), sets[0].count as f64);
    for (k, set) in sets.iter().enumerate().skip(1) {
        so_far += set.count as f64;
        let before = &sets[k.saturating_sub(2)..k];
        // If there are only three sets the first may be the median, so it is compared with the last
        // instead.
        let centre = if sets.len() == 3 && k == 1 { c } else { median };
        let expected =
            before.iter().map(|set| (mean(set) - centre).abs()).fold(NOISE * rounding, f64::max);
        // The two sets before may have small errors by chance. So the expected error is at least
        // that of the third set before, reduced by the cube of the ratio of sizes. Only the error
        // of a very smooth integrand decreases faster.
        let extrapolated = |third: &Set| {
            (mean(third) - median).abs() * (third.size() as f64 / sets[k - 1].size() as f64).powi(3)
        };
        let expected =
            expected.max(k.checked_sub(3).map_or(0.0, |third| extrapolated(&sets[third])));
        let mass = (mean(set) - median).abs() * (set.count as f64 / total);
        // A single small error is chance far more often than two, so its threshold is higher. The
        // set that is the median has the error 0, and does not count.
        let is_single = k == 1 || before.iter().any(|set| mean(set) == median);
        let ratio = mass / expected / if is_single { SPIKE * SPIKE } else { SPIKE };
        // A set that is exact to a lower degree than both before it has a spike on a polynomial
        // too.
        let is_as_exact = before.iter().any(|other| other.degree <= set.degree);
        if ratio > 1.0 && is_as_exact && total < LAPSE * so_far {
            // A spike that is no larger than twice an earlier one says nothing new about the
            // height.
            if total < RECENT * so_far && MOST_HITS * mass > 2.0 * spike.error {
                spike.recent = spike.recent.max(ratio);
            }
            spike.error = spike.error.max(MOST_HITS * mass);
        }
    }
    spike
}

/// The allowance for the tail of a pole or a peak, which makes the sets' errors skewed.
///
/// A set's error then comes mostly from its point nearest to the singularity, and a few sets may
/// all lack a very near point. Such a point would add about the amount by which the sets' extreme
/// values differ, times one point's weight. At a smooth peak the extremes differ too, although a
/// rule is nearly exact. So the allowance is reduced where it is many times the standard error.
pub(super) fn skew(
    sets: &[Set],
    component: usize,
    [least, most]: [f64; 2],
    standard_error: f64,
) -> f64 {
    let gap =
        |set: &Set| (most - set.moments[component].most).max(set.moments[component].least - least);
    let gap = sets.iter().map(gap).fold(0.0, f64::max);
    let allowance = SKEW * gap / history::points(sets) as f64;
    let ratio = allowance / (RESOLVED * standard_error);
    if ratio.is_finite() { allowance / (1.0 + ratio * ratio) } else { 0.0 }
}
