//! The course of a search: rounds of a scan, descents from its lowest points, and finer scans about
//! the best minimum.

use lowdisc::parts::Evaluator;
use lowdisc::{Stop, derive_seed};

use crate::geometry::Geometry;
use crate::objective::{End, Failure, Objective};
use crate::race::Race;
use crate::scan::{self, Starts};
use crate::{Error, LocalMinimum, Minimizer, Minimum};

/// The evaluations of the first round for each dimension, from three up. In three, its scan has
/// points 20° apart. In many, it pays for some ten descents.
const EFFORT: u64 = 600;

/// The scan's share of a round in up to three dimensions. In more it cannot resolve the basins, so
/// its share falls and its size stays.
const SCAN_SHARE: f64 = 0.55;

/// Further rounds end after so many in a row have found nothing better.
const PATIENCE: u32 = 4;

/// Runs a search, and gives its minima as rows.
pub(crate) fn search<'a>(
    options: &Minimizer,
    geometry: &'a Geometry<'a>,
    evaluator: Evaluator<'a, '_>,
) -> Result<Minimum<Vec<f64>>, Failure> {
    let mut race = Race::new(Objective::new(geometry, evaluator), options.keep, options.seed);
    let stop = match rounds(options, &mut race) {
        Ok(stop) | Err(End::Budget(stop)) => stop,
        Err(End::Failure(failure)) => return Err(failure),
    };
    let points = race.points();
    let lowest = race.objective.lowest.as_ref().ok_or(Error::AllForbidden { points })?;
    // A budget may have ended between the scan that found the lowest point and its descent.
    let mut samples: Vec<_> = race.leaders().map(|descent| &descent.best).collect();
    if samples.first().is_none_or(|first| lowest.value < first.value) {
        samples.insert(0, lowest);
    }
    let minima = samples.iter().take(options.keep);
    let minima: Vec<_> =
        minima.map(|own| LocalMinimum { x: geometry.row(&own.point), value: own.value }).collect();
    Ok(Minimum { x: minima[0].x.clone(), value: minima[0].value, points, stop, minima })
}

fn rounds(options: &Minimizer, race: &mut Race<'_, '_>) -> Result<Stop, End> {
    let geometry = race.objective.geometry;
    let (d, most) = (geometry.dimension(), scan::most_points(geometry)?);
    let share = if d == 0 { 1.0 } else { SCAN_SHARE * 3.0 / d.max(3) as f64 };
    let left = |race: &Race<'_, '_>| race.objective.budget().points_left();
    let resolved =
        options.resolution.map(|degrees| scan::size_for(geometry, degrees, most.min(left(race))));
    let mut resolved = resolved.transpose()?;
    let usual = EFFORT * d.max(3) as u64;
    let mut effort = usual + 3 * race.descent_cost() * (options.keep as u64 - 1);
    let (mut futile, mut earlier) = (0, Vec::new());
    for index in 0.. {
        // A round takes all that is left, if the next would be smaller than itself.
        effort = if left(race) / 2 < effort { left(race) } else { effort };
        let count = ((share * effort as f64) as u64).clamp(1, most);
        let round = Round {
            count: count.max(resolved.unwrap_or(0)),
            effort: effort.saturating_sub(count),
            is_exhaustive: resolved.take().is_some(),
            seed: derive_seed(options.seed, u64::MAX - index),
        };
        round.run(race)?;

        let values: Vec<f64> = race.leaders().map(|descent| descent.best.value).collect();
        let is_better = |(new, old): (&f64, &f64)| old - new > 1e-9 * old.abs().max(1e-3);
        let has_gained = values.len() > earlier.len() || values.iter().zip(&earlier).any(is_better);
        (futile, earlier) = (if has_gained { 0 } else { futile + 1 }, values);
        // With no minimum to refine, as in a finite group, the scan is all that can improve.
        let has_budget = options.point_budget.is_some() || options.time_budget.is_some();
        if futile == PATIENCE || !(has_budget || d == 0 || earlier.is_empty()) {
            break;
        } else if left(race) < usual / 4 {
            return Ok(if d == 0 { Stop::PointBudget } else { Stop::Tolerance });
        }
        effort = race.points();
    }
    Ok(Stop::Tolerance)
}

struct Round {
    /// The points of the scan.
    count: u64,
    /// The evaluations to spend after it.
    effort: u64,
    /// Whether each of the scan's basins must be tried, whatever that takes.
    is_exhaustive: bool,
    seed: u64,
}

impl Round {
    fn run(&self, race: &mut Race<'_, '_>) -> Result<(), End> {
        let geometry = race.objective.geometry;
        let (samples, is_whole) = scan::whole(&mut race.objective, self.count, self.seed)?;
        let mut starts = Starts::new(geometry, samples);
        let limit = race.points() + race.objective.budget().points_left();
        let end =
            if geometry.dimension() == 0 { limit } else { limit.min(race.points() + self.effort) };

        // The best of a first third is finished early. That shows what finishing one costs, which is
        // little for a smooth function. At a kink it is as much as the rest of the round, which then
        // ends later if the budget allows, and leaves room to finish another.
        race.explore(&mut starts, race.points() + (end - race.points()) / 3)?;
        let before = race.points();
        race.polish(0)?;
        let usual = 2 * race.descent_cost();
        let cost = (race.points() - before).max(usual);
        let end = limit.min(end.saturating_add(2 * (cost - usual)));
        let until = end.saturating_sub(cost);

        // Two thirds of the rest go to further basins, and then the finer scans may take the last.
        race.explore(&mut starts, race.points() + until.saturating_sub(race.points()) / 3 * 2)?;
        self.zoom(race, starts.spacing, until)?;
        race.explore(&mut starts, until)?;
        if !self.is_exhaustive {
            return race.polish(end);
        }
        starts.others.clear();
        race.explore(&mut starts, u64::MAX)?;
        race.polish(race.points() + self.count)?;
        if is_whole && starts.basins.is_empty() {
            Ok(())
        } else {
            Err(End::Budget(Stop::TimeBudget))
        }
    }

    /// Scans about the best minimum for others that the whole scan could not tell from it. That is
    /// repeated while it finds any: about the new best, or else at half the radius.
    fn zoom(&self, race: &mut Race<'_, '_>, mut radius: f64, until: u64) -> Result<(), End> {
        let (geometry, count) = (race.objective.geometry, (self.count / 12).min(self.effort / 8));
        for index in 1.. {
            let Some(centre) = race.leaders().next().map(|descent| descent.best.clone()) else {
                break;
            };
            if geometry.dimension() == 0
                || count == 0
                || !race.can_spend(count + race.descent_cost(), until)
            {
                break;
            }
            let seed = derive_seed(self.seed, index);
            let mut samples =
                scan::around(&mut race.objective, (&centre.point, radius), count, seed)?;
            samples.push(centre.clone());
            let (mut starts, basins) = (Starts::new(geometry, samples), race.basins());
            starts.basins.retain(|start| start.point != centre.point);
            starts.others.clear();
            race.explore(&mut starts, race.points() + (until - race.points()) / 2)?;
            let best = race.leaders().next().map_or(&centre, |descent| &descent.best);
            if geometry.distance(&best.point, &centre.point) < starts.spacing / 4.0 {
                if race.basins() <= basins {
                    break;
                }
                radius /= 2.0;
            }
        }
        Ok(())
    }
}
