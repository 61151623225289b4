//! The outer loop of a search: how large each round is, and when no further round is needed.
//!
//! A round's result is *confirmed* if the round found nothing better than the one before, or if its
//! best minimum is [likely to be global](Descents::is_likely_global). A search with no budget then
//! ends. A search with a budget continues, to make use of it.

use lowdisc::parts::Evaluator;
use lowdisc::{Stop, derive_seed};

use crate::descents::Descents;
use crate::geometry::Geometry;
use crate::local::Descent;
use crate::objective::{End, Failure, Objective};
use crate::round::Round;
use crate::{Error, LocalMinimum, Minimizer, Minimum, scan};

/// The first round has this many evaluations times max(*d*, 3), in *d* dimensions. On SO(3) the
/// points of its scan are then about 25° apart. In many dimensions it pays for about ten descents.
const EFFORT: u64 = 600;

/// The scan's share of a round's evaluations in up to three dimensions. In more dimensions no scan
/// can resolve the basins, so its size stays the same while the round grows.
const SCAN_SHARE: f64 = 0.55;

/// The first round allows this many more descents for each further minimum to report, since most
/// descents end in a known or a high basin.
const DESCENTS_PER_MINIMUM: u64 = 3;

/// The most rounds of a search that has no budget. Together they are 16 times the first.
const MOST_ROUNDS: u64 = 5;

/// Any search ends once this many rounds in a row have found nothing better. By then the total
/// number of evaluations has grown sixteenfold.
const PATIENCE: u32 = 4;

/// A relative decrease below this is within the accuracy of a descent, and is no improvement.
const LEAST_GAIN: f64 = 1e-9;

/// Runs a search, and gives its minima as rows.
pub(crate) fn search<'a>(
    options: &Minimizer,
    geometry: &'a Geometry,
    evaluator: Evaluator<'a, '_>,
) -> Result<Minimum<Vec<f64>>, Failure> {
    let objective = Objective::new(geometry, evaluator);
    let descents = Descents::new(objective, options.keep, options.seed);
    let mut search = Search { options, descents, is_confirmed: false };
    match search.run() {
        // If the result is not confirmed, the points or the rounds have run out.
        Ok(()) => search.result(Stop::PointBudget),
        Err(End::Budget(budget)) => search.result(budget),
        Err(End::Failure(failure)) => Err(failure),
    }
}

struct Search<'a, 'f> {
    options: &'a Minimizer,
    descents: Descents<'a, 'f>,
    /// Whether the result of the last completed round was confirmed.
    is_confirmed: bool,
}

impl Search<'_, '_> {
    fn run(&mut self) -> Result<(), End> {
        let Minimizer { keep, point_budget, time_budget, .. } = *self.options;
        let d = self.descents.objective.geometry.dimension() as u64;
        let usual = EFFORT * d.max(3);
        let has_budget = point_budget.is_some() || time_budget.is_some();
        let is_cut_short = point_budget.is_some_and(|points| points < usual);
        let mut effort = usual + DESCENTS_PER_MINIMUM * self.descents.cost() * (keep as u64 - 1);
        let (mut unchanged, mut earlier) = (0, Vec::new());
        for index in 0..if has_budget { u64::MAX } else { MOST_ROUNDS } {
            let round = self.round(index, effort)?;
            let median = round.run(&mut self.descents)?;
            let values: Vec<f64> = self.descents.reported().map(|own| own.best.value).collect();
            unchanged = if is_better(&values, &earlier, median) { 0 } else { unchanged + 1 };
            self.is_confirmed = match d {
                _ if is_cut_short || values.is_empty() => false,
                // Each element of a finite group is a minimum, so only further scans can confirm one.
                0 => unchanged == PATIENCE,
                _ => {
                    unchanged > 0
                        || round.tries_every_basin
                        || self.descents.is_likely_global(median)
                }
            };
            // Under a quarter of a first round is too little for another.
            let is_spent = self.descents.objective.budget().points_left() < usual / 4;
            if is_spent || unchanged == PATIENCE || (self.is_confirmed && !has_budget) {
                break;
            }
            // From the second on, each round is as large as all earlier rounds together.
            (effort, earlier) = (effort.saturating_mul(if index > 0 { 2 } else { 1 }), values);
        }
        Ok(())
    }

    /// Divides about `effort` evaluations between a scan and the descents.
    fn round(&self, index: u64, effort: u64) -> Result<Round, Failure> {
        let objective = &self.descents.objective;
        let (geometry, left) = (objective.geometry, objective.budget().points_left());
        let (d, most) = (geometry.dimension(), scan::most_points(geometry)?);
        // A round takes the rest of the budget if too little would be left for another of its size.
        let effort = if left / 2 < effort { left } else { effort };
        let share = if d == 0 { 1.0 } else { SCAN_SHARE * 3.0 / d.max(3) as f64 };
        let count = ((share * effort as f64) as u64).clamp(1, most);
        let resolved = match self.options.resolution {
            Some(degrees) if index == 0 && d > 0 => {
                Some(scan::size_for(geometry, degrees, most.min(left))?)
            }
            _ => None,
        };
        Ok(Round {
            count: count.max(resolved.unwrap_or(0)),
            effort: effort.saturating_sub(count),
            tries_every_basin: resolved.is_some() || d == 0,
            seed: derive_seed(self.options.seed, u64::MAX - index),
        })
    }

    /// The result so far. `budget` is given as the reason for stopping, unless the result is
    /// confirmed and has converged.
    fn result(&self, budget: Stop) -> Result<Minimum<Vec<f64>>, Failure> {
        let (objective, points) = (&self.descents.objective, self.descents.points());
        let lowest = objective.lowest.as_ref().ok_or(Error::AllForbidden { points })?;
        let mut is_finished =
            self.is_confirmed && self.descents.reported().all(Descent::has_converged);
        let mut samples: Vec<_> = self.descents.reported().map(|own| &own.best).collect();
        // A budget may have ended between the scan that found the lowest point and its descent.
        if samples.first().is_none_or(|first| lowest.value < first.value) {
            samples.insert(0, lowest);
            is_finished = false;
        }
        let minima: Vec<_> = samples
            .iter()
            .take(self.options.keep)
            .map(|own| LocalMinimum { x: objective.geometry.row(&own.point), value: own.value })
            .collect();
        let stop = if is_finished { Stop::Tolerance } else { budget };
        Ok(Minimum { x: minima[0].x.clone(), value: minima[0].value, points, stop, minima })
    }
}

/// Whether there are more minima than before, or one is clearly lower. The scan's median sets the
/// scale of the values if a minimum is near 0.
fn is_better(values: &[f64], earlier: &[f64], median: f64) -> bool {
    let size = |value: f64| value.abs().max(if median.is_finite() { median.abs() } else { 0.0 });
    let is_lower = |(new, &old): (&f64, &f64)| old - new > LEAST_GAIN * size(old);
    values.len() > earlier.len() || values.iter().zip(earlier).any(is_lower)
}
