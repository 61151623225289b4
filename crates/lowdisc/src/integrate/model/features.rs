//! Lower bounds on the error, for small features that few points have met.
//!
//! A narrow peak that one point has met adds about h/N to the mean of all N points, where h is its
//! height there. The fit gives a small set little weight, or leaves it out, and would forget that.

use crate::integrate::history::{self, Set};

/// The most hits to expect of a feature that was hit once. With a Poisson count of mean 4, a run
/// that meets it at all meets it only once 7 times in 100.
const MOST_HITS: f64 = 4.0;

/// A set's error has risen if its share of the mean is this many times the errors of the two sets
/// before it. Normal errors do that in about one run of a hundred.
const RISE: f64 = 5.0;

/// A rise casts doubt until the run has this many times the points that it had then, and lapses at
/// the second multiple. One real feature in 200 is so small that it is not met again by then.
const RECENT: f64 = 8.0;
const LAPSE: f64 = 200.0;

/// Differences of under this many roundings are no feature.
pub(super) const NOISE: f64 = 16.0;

/// The factor on the allowance for skew. It brings the poles of finite variance, and the peaks of
/// Watson's distribution in many dimensions, to about 95 intervals in 100.
const SKEW: f64 = 3.0;

/// A peak counts as resolved where what its highest point adds is this many times the error.
const RESOLVED: f64 = 5.0;

/// An estimate is doubtful if one point carries more than this share of the variance. An event
/// must then have happened 8 times, from where Student's interval holds 9 times in 10.
const LARGEST_SHARE: f64 = 1.0 / 8.0;

/// Whether the value that is `farthest` from the mean belongs to a peak that so many points have not
/// resolved. `scatter` is the root of the sum of all squared distances.
pub(super) fn is_peaked(farthest: f64, scatter: f64, error: f64, points: u64) -> bool {
    let points = points as f64;
    // Among N normal values, the largest square is over 2 ln N + 8 once in a hundred samples.
    let share = LARGEST_SHARE.max((2.0 * libm::log(points) + 8.0) / points).min(0.7);
    farthest > share.sqrt() * scatter && farthest / points < RESOLVED * error
}

/// The error that a value far outside the range of `sets` leaves, given the range of all values.
///
/// The largest values of a smooth peak differ from set to set too, but by less than a set's range.
pub(super) fn outlier(sets: &[Set], component: usize, [least, most]: [f64; 2]) -> f64 {
    let [low, high] = history::range(sets, component);
    let gap = (most - high).max(low - least);
    if gap > high - low { MOST_HITS * gap / history::points(sets) as f64 } else { 0.0 }
}

/// What a set whose error rose above that of the two before it leaves.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rise {
    pub(super) error: f64,
    /// How many times over such a rise passed its threshold, if too few points have followed to know
    /// the feature's height, or else 0. The set may have met only the feature's foot.
    pub(super) recent: f64,
}

/// Finds the sets that have met a feature which the sets before them missed.
///
/// Once larger sets resolve the feature, the mean moves away from those that missed it, and the
/// bound lapses by itself.
pub(super) fn rise(sets: &[Set], component: usize, rounding: f64) -> Rise {
    let mean = |set: &Set| set.moments[component].mean;
    let Some(last) = sets.last_chunk::<3>() else { return Rise::default() };
    let [a, b, c] = last.each_ref().map(mean);
    let (median, total) = (a.max(b).min(a.min(b).max(c)), history::points(sets) as f64);
    let (mut rise, mut so_far) = (Rise::default(), sets[0].count as f64);
    for (k, set) in sets.iter().enumerate().skip(1) {
        so_far += set.count as f64;
        let before = &sets[k.saturating_sub(2)..k];
        // Of only three sets the first may be the median, so it is compared with the last.
        let centre = if sets.len() == 3 && k == 1 { c } else { median };
        let level =
            before.iter().map(|set| (mean(set) - centre).abs()).fold(NOISE * rounding, f64::max);
        // Two sets that agree by luck are given away by the one before them. Only a very smooth
        // integrand's error falls faster than the cube of the size.
        let fallen = |third: &Set| {
            (mean(third) - median).abs() * (third.size() as f64 / sets[k - 1].size() as f64).powi(3)
        };
        let level = level.max(k.checked_sub(3).map_or(0.0, |third| fallen(&sets[third])));
        let mass = (mean(set) - median).abs() * (set.count as f64 / total);
        // One small error is luck far more often than two, and the median's own says nothing.
        let is_single = k == 1 || before.iter().any(|set| mean(set) == median);
        let surprise = mass / level / if is_single { RISE * RISE } else { RISE };
        // A polynomial shows a rise too, if this set is exact to a lower degree.
        let is_as_exact = before.iter().any(|other| other.degree <= set.degree);
        if surprise > 1.0 && is_as_exact && total < LAPSE * so_far {
            // A rise that only repeats an earlier one says nothing new of the height.
            if total < RECENT * so_far && MOST_HITS * mass > 2.0 * rise.error {
                rise.recent = rise.recent.max(surprise);
            }
            rise.error = rise.error.max(MOST_HITS * mass);
        }
    }
    rise
}

/// The allowance for the tail of a pole or a peak, which makes the sets' errors skewed.
///
/// There a set's error comes from its point nearest the singularity, and a few sets may all miss
/// the rare near hit. That would add about the amount by which their extremes differ, times one
/// point's weight. At a smooth peak the extremes differ too, and yet a rule is nearly exact, so the
/// allowance fades where it is many standard errors.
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
