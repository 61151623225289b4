//! Where a series' points come from.

use crate::evaluate::Layout;
use crate::integrate::estimate::PointKind;
use crate::integrate::history::{Series, Set};
use crate::integrate::model::greatest_common_divisor;
use crate::space::{Factor, Purpose, RuleDesign, Rules, Spacing};
use crate::{Design, Error, Method};

/// The most sets that one request for a rule gives. Further replicates share a set.
const MOST_SETS: u64 = 4;

#[derive(Clone)]
pub(super) enum Supply<'a> {
    /// Replicates that grow in multiples of `unit` points, and have `length` points at most.
    Sequence {
        design: Design,
        kind: PointKind,
        unit: u64,
        length: u64,
    },
    Rules(Rules),
    /// Rules that no seed changes.
    Fixed(Rules),
    Lattices(&'a dyn Fn(u64) -> Result<Design, Error>),
    /// The caller's rule.
    Rule(&'a RuleDesign),
    /// A single run of Sobol points, for what is left of a budget.
    Remainder(Design),
}

/// So many replicates of a set of at most `size` points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Request {
    pub(super) size: u64,
    pub(super) replicates: u64,
}

/// Replicates of a set that is of use only when it is whole.
pub(in crate::integrate) struct WholeSets {
    pub(in crate::integrate) design: Design,
    pub(in crate::integrate) layout: Layout,
    /// Each one's summary, without its seed and moments.
    pub(in crate::integrate) set: Set,
    pub(in crate::integrate) replicates: u64,
}

/// What the supplies need to know of the space.
#[derive(Clone, Copy)]
pub(super) struct Geometry {
    pub(super) len: usize,
    /// That of its lattices.
    pub(super) spacing: Spacing,
}

impl Supply<'_> {
    /// The series that its sets belong to, before it has any.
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

    /// Builds the sets of a request, which is at least [`least_size`](Self::least_size). `previous`
    /// is the set before them. If `is_fixed`, their number is exactly that of the request.
    pub(super) fn build(
        &self,
        Request { size, replicates }: Request,
        (previous, is_fixed): (Option<&Set>, bool),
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
                // Their weights are unrelated numbers, so two cannot agree on a jump by counting alike.
                sets.set.factors.clear();
                sets
            }
            Self::Rules(rules) => {
                let rule = varied_rule(rules, size, previous)?;
                // In many dimensions the degrees lie far apart, and replicates fill the request.
                let total = size / rule.count * replicates;
                let sets = if is_fixed { replicates } else { total.min(MOST_SETS.max(replicates)) };
                of_rule(rule, total / sets, sets)
            }
        })
    }
}

/// The best rule of at most `size` points that is unlike the previous set, since like ones could give
/// a jump the same wrong measure. On a circle their counts have no common divisor. A small polytope
/// gives way to a fuller rule the second time.
fn varied_rule(rules: &Rules, size: u64, previous: Option<&Set>) -> Result<RuleDesign, Error> {
    let mut rule = rules.within(size, Purpose::Comparison)?.ok_or(Error::NoRules)?;
    while let ([own], Some([other])) = (&rule.factors[..], previous.map(|set| &set.factors[..]))
        && own.spacing == Spacing::Steps
        && greatest_common_divisor(own.count, other.count) > 1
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
