//! The kinds of points that a series can take its sets from.

use crate::evaluate::Layout;
use crate::integrate::estimate::PointKind;
use crate::integrate::history::{Series, Set};
use crate::space::{Factor, Purpose, RuleDesign, Rules, Spacing};
use crate::{Design, Error, Method};

/// The most sets that one request for a rule yields. If the request holds more replicates than
/// this, several are evaluated as one set.
const MOST_SETS: u64 = 4;

#[derive(Clone)]
pub(super) enum Sampler<'a> {
    /// Replicates that grow in multiples of `unit` points, and have `length` points at most.
    Sequence {
        design: Design,
        kind: PointKind,
        unit: u64,
        length: u64,
    },
    Rules(Rules),
    /// Fixed rules, which are the same for every seed.
    Fixed(Rules),
    Lattices(&'a dyn Fn(u64) -> Result<Design, Error>),
    /// The caller's rule.
    Rule(&'a RuleDesign),
    /// A single run of Sobol points, for what is left of a budget.
    Remainder(Design),
}

/// A request for `replicates` replicates of a set of at most `size` points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) size: u64,
    pub(super) replicates: u64,
}

/// Replicates of a rule or a lattice, each of which is useful only if all its points are evaluated.
pub(in crate::integrate) struct WholeSets {
    pub(in crate::integrate) design: Design,
    pub(in crate::integrate) layout: Layout,
    /// The summary of each replicate, without its seed and moments.
    pub(in crate::integrate) set: Set,
    pub(in crate::integrate) replicates: u64,
}

/// What the samplers need to know of the space.
#[derive(Clone, Copy)]
pub(super) struct Geometry {
    pub(super) len: usize,
    /// The spacing of the points in its lattices.
    pub(super) spacing: Spacing,
}

impl Sampler<'_> {
    /// An empty series for the sets of this sampler.
    pub(super) fn empty_series(&self) -> Series {
        match *self {
            Self::Sequence { kind, unit, .. } => Series::new(kind, Some(unit)),
            Self::Rules(_) | Self::Rule(_) => Series::new(PointKind::Rule, None),
            Self::Fixed(_) => Series { is_fixed: true, ..Series::new(PointKind::Rule, None) },
            Self::Lattices(_) => Series::new(PointKind::Method(Method::Lattice), None),
            Self::Remainder(_) => Series::new(PointKind::Method(Method::Sobol), None),
        }
    }

    /// The fewest points of a set. A rule of degree 1 is only antithetic sampling.
    pub(super) fn least_size(&self) -> u64 {
        match self {
            Self::Sequence { unit, .. } => *unit,
            Self::Rules(rules) | Self::Fixed(rules) => rules.count_to_compare(2),
            Self::Lattices(_) => 4,
            Self::Rule(rule) => rule.count,
            Self::Remainder(_) => 1,
        }
    }

    /// The points that a request for one set of this size yields.
    pub(super) fn count_within(&self, size: u64) -> Result<u64, Error> {
        let Self::Rules(rules) = self else { return Ok(size) };
        Ok(size - size % varied_rule(rules, size, None)?.count)
    }

    /// Builds the sets of a request, whose size must be at least [`least_size`](Self::least_size).
    /// `previous` is the set before them. If `keeps_replicates`, the number of sets is exactly that
    /// of the request.
    pub(super) fn build(
        &self,
        Request { size, replicates }: Request,
        (previous, keeps_replicates): (Option<&Set>, bool),
        Geometry { len, spacing }: Geometry,
    ) -> Result<WholeSets, Error> {
        let equal_weights = |design, factors| WholeSets {
            design,
            layout: Layout { len, rule_count: None },
            set: Set { count: size, repeats: 1, factors, ..Set::default() },
            replicates,
        };
        Ok(match self {
            Self::Sequence { design, .. } | Self::Remainder(design) => {
                equal_weights(design.clone(), Vec::new())
            }
            Self::Lattices(lattice) => {
                equal_weights(lattice(size)?, vec![Factor::new(size, spacing)])
            }
            Self::Rule(rule) => of_rule((*rule).clone(), 1, replicates),
            Self::Fixed(rules) => {
                let degree = rules.highest_degree(size, Purpose::Comparison);
                let mut sets = of_rule(rules.exact(degree)?, 1, 1);
                // The weights of two such rules are unrelated numbers, so the rules cannot give a
                // jump the same wrong mean by chance. They therefore need no factors for that test.
                sets.set.factors.clear();
                sets
            }
            Self::Rules(rules) => {
                let rule = varied_rule(rules, size, previous)?;
                // In many dimensions the sizes of successive degrees are far apart, so replicates
                // fill the request.
                let total = size / rule.count * replicates;
                let sets = if keeps_replicates {
                    replicates
                } else {
                    total.min(MOST_SETS.max(replicates))
                };
                of_rule(rule, total / sets, sets)
            }
        })
    }
}

/// The best rule of at most `size` points that differs from the previous set. Two similar rules
/// could give a jump the same wrong mean, which would hide their error. So on a circle successive
/// counts are coprime, and the vertices of a small polytope are not used twice in a row if a larger
/// rule fits.
fn varied_rule(rules: &Rules, size: u64, previous: Option<&Set>) -> Result<RuleDesign, Error> {
    let mut rule = rules.within(size, Purpose::Comparison)?.ok_or(Error::NoRules)?;
    while let ([own], Some([other])) = (&rule.factors[..], previous.map(|set| &set.factors[..]))
        && own.spacing == Spacing::Steps
        && num_integer::gcd(own.count, other.count) > 1
        && let Some(smaller) = rules.within(rule.count - 1, Purpose::Comparison)?
        && 4 * smaller.count > 3 * size
    {
        rule = smaller;
    }
    let is_repeated = previous.is_some_and(|set| set.factors == rule.factors);
    if is_repeated
        && rule.count < 128
        && rule.factors.first().is_some_and(|factor| factor.count == rule.count)
        && size < 2 * rule.count
    {
        let fuller = rules.within(size, Purpose::Filling)?;
        rule = fuller.filter(|fuller| fuller.count > rule.count).unwrap_or(rule);
    }
    Ok(rule)
}

fn of_rule(rule: RuleDesign, repeats: u64, replicates: u64) -> WholeSets {
    let RuleDesign { rows, len, count, degree, factors, .. } = rule.repeated(repeats);
    WholeSets {
        design: rows,
        layout: Layout { len, rule_count: Some(count as f64) },
        set: Set { count, repeats, degree, factors, ..Set::default() },
        replicates,
    }
}
