//! The kinds of points that the automatic choice may use on a space.

use super::sampler::Sampler;
use crate::integrate::estimate::PointKind;
use crate::integrate::options::{Cost, Integrator};
use crate::space::{Orbits, Rules};
use crate::{Design, Error};

/// Rules are the first choice if that of degree 7 has at most this many points, as it has up to
/// O(4) and S⁵. On such spaces they are as good as any set on kinks, and far better on smooth
/// integrands.
const LOW_DIMENSION: f64 = 2400.0;

/// A budget under this has no room to compare methods.
pub(super) const SMALL_BUDGET: u64 = 1024;

/// The standing of a space's rules in the automatic choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum RuleRole {
    /// There are none, or they must prove better than other points.
    #[default]
    Candidate,
    /// The first choice.
    First,
    /// The first choice, but they are products, which may be worse than random points. So Sobol
    /// points get a larger share.
    FirstButProduct,
    /// The space is finite, and its one rule has all the elements.
    Whole,
}

/// The candidates other than Sobol points, with the rules first if they are among them, and the
/// standing of the rules.
pub(super) fn candidates<'a>(
    options: &Integrator<'_>,
    (rules, orbits): (Option<Rules>, Option<Orbits>),
    len: usize,
    lattices: &'a dyn Fn(u64) -> Result<Design, Error>,
) -> (Vec<Sampler<'a>>, RuleRole) {
    let (budget, is_expensive) = (options.point_budget, options.cost == Cost::Dear);
    let least_sets = options.replicates.unwrap_or(1).max(2);
    // A space's rules cost as much as its orbits: one matrix product for each point.
    let is_affordable =
        is_expensive || orbits.as_ref().map_or(len <= 256, |orbits| orbits.is_cheap);
    let mut samplers = Vec::new();
    if let Some(rules) = rules.filter(|rules| is_affordable && rules.is_unbiased()) {
        let fits = rules.count_to_compare(2).saturating_mul(least_sets) <= budget;
        let role = match rules.count(7) <= LOW_DIMENSION {
            _ if rules.is_finite() => RuleRole::Whole,
            true if fits && !rules.is_product() => RuleRole::First,
            true if fits && budget >= SMALL_BUDGET => RuleRole::FirstButProduct,
            _ => RuleRole::Candidate,
        };
        if role != RuleRole::Candidate {
            return (vec![Sampler::Rules(rules)], role);
        }
        samplers.extend(fits.then_some(Sampler::Rules(rules)));
    }
    if let Some(orbits) = orbits.filter(|_| is_affordable) {
        let (design, unit) = (orbits.design, orbits.size);
        samplers.push(Sampler::Sequence {
            design,
            kind: PointKind::Orbits,
            unit,
            length: u64::MAX,
        });
    }
    if is_expensive && budget >= 8 * least_sets {
        samplers.push(Sampler::Lattices(lattices));
    }
    (samplers, RuleRole::Candidate)
}
