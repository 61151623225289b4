//! Lower bounds on the error, for a jump that the sets' means do not show.
//!
//! At a jump, the error of an evenly spread set is determined by how many points fall on each side.
//! If the points are equally spaced across the jump, that count takes only two or three values over
//! all randomisations, and one of them may be very likely. The replicates then agree, and are all
//! wrong. By the rule of three, an event that N trials have missed may have the probability 3/N, so
//! a jump of height J may cause an error of 3J/N that the spread does not show.

use super::RULE_OF_THREE;
use crate::integrate::history::{self, Series, Set, Spread};
use crate::space::Spacing;

/// Agreement among sets is accepted if a jump would produce it with a lower probability than this.
const COINCIDENCE: f64 = 0.02;

/// The spread of scrambled nets decreases no faster than n^(−3/2), however smooth the integrand is
/// (Owen). The standard error is taken to be at least this fraction of what that rate allows. The
/// fraction is below 1 since the largest of the earlier spreads is an overestimate.
const LEAST_FRACTION: f64 = 0.8;

/// The spread of 16 replicates is below this fraction of its expected value only once in a
/// thousand.
const TOO_FAST: f64 = 0.4;

/// The error that a jump of height 1 could leave unseen in some rules or lattices, or 0 if their
/// sizes are varied enough to show it.
pub(super) fn unseen_by_sets(sets: &[Set]) -> f64 {
    let largest = &sets[sets.len() - 1];
    let is_hidden = |place: usize| chance_of_agreement(sets, place) > COINCIDENCE;
    if !(0..largest.factors.len()).any(is_hidden) {
        return 0.0;
    }
    // However few the sets, the likeliest count is within one point of the mean count.
    let resolution: u64 = sets.iter().map(Set::resolution).sum();
    (RULE_OF_THREE / resolution as f64).min(1.0 / largest.resolution() as f64)
}

/// The approximate probability that all sets give the same mean to a jump in their factor number
/// `place`.
///
/// On a circle, counts with the greatest common divisor g can agree only on a multiple of 1/g. A
/// share g/m of all arcs comes within one of m steps of that, and they then agree for most shifts.
///
/// A set of m points that is rotated in more dimensions takes its likeliest value with a
/// probability of about 2/√m. Another set can take that value if it is the same set, or else in
/// about 8 cases in m, since the weights of small sets are simple fractions. An inner factor is
/// rotated independently for each outer point, so it never agrees.
fn chance_of_agreement(sets: &[Set], place: usize) -> f64 {
    let factor = sets[sets.len() - 1].factors[place];
    let counts = sets.iter().filter_map(|set| Some(set.factors.get(place)?.count));
    match factor.spacing {
        Spacing::Steps => match counts.fold(0, num_integer::gcd) {
            1 if factor.count > 1 => 0.0,
            divisor => divisor as f64 / factor.count as f64,
        },
        Spacing::Rotated if place == 0 => {
            let agrees = |count: u64| {
                let is_among =
                    if count == factor.count { 1.0 } else { (8.0 / count as f64).min(1.0) };
                is_among * (2.0 / (count as f64).sqrt()).min(0.8)
            };
            counts.rev().skip(1).map(agrees).product()
        }
        Spacing::Rotated => 0.0,
    }
}

/// The least standard error of a sequence's replicates, and the error that a jump could leave
/// unseen in them, from their spread at earlier lengths.
///
/// Sobol and Halton points are equally spaced along each axis. If the spread has decreased much
/// faster than is possible, the replicates agree by chance. The earlier spread then gives the
/// jump's height J: if one point of n may fall on either side, the standard deviation is up to
/// J/(2n).
pub(super) fn unseen_by_sequence(
    series: &Series,
    component: usize,
    standard_error: f64,
    range: f64,
) -> [f64; 2] {
    let (size, replicates) = (series.size() as f64, series.sets.len() as f64);
    let (spreads, unit) = (&series.spreads[..], series.unit.unwrap_or(1) as f64);
    // The largest of the earlier spreads, each brought to this length by a function of their ratio.
    let most = |fall: fn(f64) -> f64| {
        let scaled =
            |spread: &Spread| spread.deviations[component] * fall(spread.size as f64 / size);
        spreads.iter().map(scaled).fold(0.0, f64::max)
    };
    let least = most(|ratio| ratio * ratio.sqrt()) / replicates.sqrt();
    let height = match spreads {
        [] | [_] if unit == 1.0 => range,
        _ if standard_error < TOO_FAST * least => {
            (unit * range).min(2.0 * size * most(|ratio| ratio))
        }
        _ => 0.0,
    };
    [LEAST_FRACTION * least, RULE_OF_THREE * height / (size * replicates)]
}

/// The error that a jump of height 1 could leave unseen if a component is a step function, and
/// otherwise 0.
///
/// It counts as one if the four largest sets reach exactly the same extremes. Its steps may hide a
/// thin region, such as the band between two opposite half-spaces.
pub(super) fn unseen_step(sets: &[Set], component: usize) -> f64 {
    let extremes = |set: &Set| [set.moments[component].least, set.moments[component].most];
    let is_step =
        sets.iter().rev().take(4).all(|set| extremes(set) == extremes(&sets[sets.len() - 1]));
    if is_step { RULE_OF_THREE / history::points(sets) as f64 } else { 0.0 }
}
