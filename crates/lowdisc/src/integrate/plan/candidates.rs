//! The kinds of points that the automatic choice may use on a space.

use super::supply::Supply;
use crate::integrate::estimate::PointKind;
use crate::integrate::options::{Cost, Integrator};
use crate::space::{Orbits, Rules};
use crate::{Design, Error};

/// Rules are the first choice if degree 7 has at most so many points, which it has up to O(4) and
/// S⁵. There they are as good as any set on kinks, and far better on smooth integrands.
const LOW_DIMENSION: f64 = 2400.0;

/// A budget under this has no room to compare methods.
pub(super) const SMALL_BUDGET: u64 = 1024;

/// What a space's rules are to the automatic choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum RuleRole {
    /// There are none, or they must prove better than other points.
    #[default]
    Candidate,
    /// The first choice.
    First,
    /// The first choice, but a product rule may be worse than random points.
    FirstIfProven,
    /// The space is finite, and they are the whole of it.
    Whole,
}

/// The supplies besides Sobol points, and the role of the rules, which come first among them.
pub(super) fn candidates<'a>(
    options: &Integrator<'_>,
    (rules, orbits): (Option<Rules>, Option<Orbits>),
    len: usize,
    lattices: &'a dyn Fn(u64) -> Result<Design, Error>,
) -> (Vec<Supply<'a>>, RuleRole) {
    let (budget, is_expensive) = (options.point_budget, options.cost == Cost::Dear);
    let least_sets = options.copies.unwrap_or(1).max(2);
    // A space's rules cost what its orbits do: a product with a whole matrix, for each point.
    let is_affordable =
        is_expensive || orbits.as_ref().map_or(len <= 256, |orbits| orbits.is_cheap);
    let mut supplies = Vec::new();
    if let Some(rules) = rules.filter(|rules| is_affordable && rules.is_unbiased()) {
        let fits = rules.count_to_compare(2).saturating_mul(least_sets) <= budget;
        let role = match rules.count(7) <= LOW_DIMENSION {
            _ if rules.is_finite() => RuleRole::Whole,
            true if fits && !rules.is_product() => RuleRole::First,
            true if fits && budget >= SMALL_BUDGET => RuleRole::FirstIfProven,
            _ => RuleRole::Candidate,
        };
        if role != RuleRole::Candidate {
            return (vec![Supply::Rules(rules)], role);
        }
        supplies.extend(fits.then_some(Supply::Rules(rules)));
    }
    if let Some(orbits) = orbits.filter(|_| is_affordable) {
        let (design, unit) = (orbits.design, orbits.size);
        supplies.push(Supply::Sequence { design, kind: PointKind::Orbits, unit, length: u64::MAX });
    }
    if is_expensive && budget >= 8 * least_sets {
        supplies.push(Supply::Lattices(lattices));
    }
    (supplies, RuleRole::Candidate)
}
