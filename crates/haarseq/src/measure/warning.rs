//! What the user should know about a report.

use std::fmt;
use std::time::Duration;

use intgeo::{Ambiguity, Estimate, Missing, Opening, Stop};
use shapeio::Note;

use super::options::{Goal, Measurer};
use super::quantity::{Key, Quantity};
use crate::plain::{counted, digits, rounded};

/// The significant digits of the size of a mesh's holes.
const HOLE_DIGITS: usize = 4;

/// Something that the user should know about a [`Report`](super::Report). Displays as one line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The reader passed over or assumed something.
    File(Note),
    /// The hull outgrew the budget or the memory, so only projections of the points were measured.
    HullGivenUp,
    /// Intrinsic volumes of the hull have no value.
    #[non_exhaustive]
    MissingOrders {
        /// Their orders, rising.
        orders: Vec<usize>,
        /// Why.
        reason: Missing,
    },
    /// A named measure of the hull has no value.
    #[non_exhaustive]
    MissingMeasure {
        /// The measure.
        key: Key,
        /// Why.
        reason: Missing,
    },
    /// The mesh bounds no solid, or none was found in time, so it has no volume and no boundary area.
    Open(Opening),
    /// The time ended before a mesh's cavities were told from its solids, so all count as solid.
    CavitiesNotSought,
    /// The mesh has a second reasonable interpretation as a solid.
    #[non_exhaustive]
    TwoReadings {
        /// The volume in the interpretation that is reported.
        volume: Estimate,
        /// The other interpretation.
        other: Ambiguity,
    },
    /// Vertices that no face uses were left out of the hull, which they would have enlarged, as far as
    /// there was time to tell.
    #[non_exhaustive]
    LooseVertices {
        /// How many vertices no face uses.
        count: usize,
    },
    /// The mean width was asked of a union of balls, whose hull is not measured.
    NoMeanWidth,
    /// A handful of points carry most of the variance of these quantities, so their true errors
    /// may be far larger than their intervals.
    Doubtful(Vec<(Quantity, Estimate)>),
    /// Estimates ended before their goal.
    #[non_exhaustive]
    Shortfall {
        /// The quantities, each with the estimate that it reached.
        estimates: Vec<(Quantity, Estimate)>,
        /// The goal that they missed.
        goal: Goal,
        /// The time budget, if that ended. Otherwise the method's points ran out.
        budget: Option<Duration>,
    },
    /// The time ended during the search for the least box, so the best one so far is reported.
    BoxNotProved,
    /// The extents were asked of a union of balls, whose hull is not measured.
    NoExtents,
}

impl Warning {
    /// The warning for those of `estimates` that are doubtful, if any is.
    pub(super) fn doubtful(mut estimates: Vec<(Quantity, Estimate)>) -> Option<Self> {
        estimates.retain(|(_, estimate)| estimate.is_doubtful);
        (!estimates.is_empty()).then_some(Self::Doubtful(estimates))
    }

    /// The warning for those of `estimates` that missed the goal, if any did.
    pub(super) fn shortfall(
        mut estimates: Vec<(Quantity, Estimate)>,
        options: &Measurer<'_>,
    ) -> Option<Self> {
        estimates.retain(|(_, estimate)| match estimate.stop {
            Stop::TimeBudget => true,
            Stop::PointBudget => matches!(options.goal, Goal::Tolerance(_)),
            _ => false,
        });
        let is_late = estimates.iter().any(|(_, estimate)| estimate.stop == Stop::TimeBudget);
        let (goal, budget) = (options.goal, is_late.then_some(options.time_budget));
        (!estimates.is_empty()).then_some(Self::Shortfall { estimates, goal, budget })
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(note) => write!(f, "{note}"),
            Self::HullGivenUp => f.write_str(
                "the convex hull was given up, so only what its projections give is reported",
            ),
            Self::MissingOrders { orders, reason } => {
                let each = if orders.len() > 1 { "for each, " } else { "" };
                write!(f, "missing {}: {each}{reason}", order_names(orders).join(", "))
            }
            Self::MissingMeasure { key, reason } => write!(f, "missing the {key}: {reason}"),
            Self::Open(Opening::Holes { count: count @ 1.., perimeter, area, .. }) => write!(
                f,
                "the mesh is open, so it has no volume: {}, of area {} and perimeter {}",
                counted(*count, "hole", "holes"),
                rounded(*area, HOLE_DIGITS),
                rounded(*perimeter, HOLE_DIGITS),
            ),
            Self::Open(Opening::OutOfTime) => f.write_str(
                "the time ended before the mesh's solid was found, so its volume is not known",
            ),
            Self::CavitiesNotSought => f.write_str(
                "the time ended before cavities were sought, so every closed surface counts as \
                 solid: if there are any, the volume is too large and the boundary area too small",
            ),
            Self::Open(opening) => {
                let cause = match opening {
                    Opening::OneSided => "a surface has only one side",
                    Opening::Branched => "its faces branch, and do not form closed surfaces",
                    _ => "it encloses nothing",
                };
                write!(f, "the mesh is open, so it has no volume: {cause}")
            }
            Self::TwoReadings { volume, other } => write!(
                f,
                "{}: the volume is {} as measured here, and is {} in the other interpretation",
                other.doubt,
                digits(volume),
                digits(&other.volume),
            ),
            Self::LooseVertices { count } => write!(
                f,
                "the hull leaves out {} that no face uses, which could enlarge it",
                counted(*count, "vertex", "vertices"),
            ),
            Self::NoMeanWidth => f.write_str("the mean width is not measured for balls"),
            Self::NoExtents => {
                f.write_str("the widths and the least box are not measured for balls")
            }
            Self::BoxNotProved => f.write_str(
                "the time ended during the search for the least box: the box reported holds the \
                 shape, but a smaller one may exist",
            ),
            Self::Doubtful(estimates) => write!(
                f,
                "too few points carry the variance of {}: the error may be far larger than is shown",
                names(estimates),
            ),
            Self::Shortfall { estimates, goal, budget } => {
                match budget {
                    Some(time) => write!(f, "the time budget of {} s ended", time.as_secs_f64())?,
                    None => f.write_str("the method's points ran out")?,
                }
                write!(f, " first for {}: {}", names(estimates), reached(estimates, *goal))
            }
        }
    }
}

fn reached(estimates: &[(Quantity, Estimate)], goal: Goal) -> String {
    let estimates = estimates.iter().map(|(_, estimate)| estimate);
    match goal {
        Goal::Count(count) => {
            let fewest = estimates.map(|estimate| estimate.points).min().unwrap_or(0);
            format!("as few as {fewest} of the {count} points were used")
        }
        Goal::Tolerance(tolerance) => {
            let worst = estimates.map(|e| e.error / e.value).fold(0.0, f64::max);
            format!("the relative error is up to {worst:.1e}, for a tolerance of {tolerance:e}")
        }
    }
}

fn names(estimates: &[(Quantity, Estimate)]) -> String {
    let (mut orders, mut others) = (Vec::new(), Vec::new());
    for (quantity, _) in estimates {
        match *quantity {
            Quantity::IntrinsicVolume(order) => orders.push(order),
            other => others.push(other.to_string()),
        }
    }
    [order_names(&orders), others].concat().join(", ")
}

/// Names rising orders, with a range for each long run.
fn order_names(orders: &[usize]) -> Vec<String> {
    let name_run = |run: &[usize]| match run {
        [first, _, .., last] => vec![format!("V_{first} to V_{last}")],
        _ => run.iter().map(|order| format!("V_{order}")).collect(),
    };
    orders.chunk_by(|a, b| a + 1 == *b).flat_map(name_run).collect()
}
