//! One round of a search: a scan, descents from its lowest points, and finer scans about the best.
//!
//! A third of the effort after the scan goes to the first descents, half to the finer scans and to
//! further descents, and a sixth to those that may overtake the best. Finishing the best comes on
//! top. The rate of success on test functions changes little with these shares.

use lowdisc::{Stop, derive_seed};

use crate::descents::Descents;
use crate::local::Descent;
use crate::objective::End;
use crate::scan::{self, Starts};

/// A finer scan has this many times fewer points than the whole one. In three dimensions they are
/// still under half as far apart.
const FINER_SCAN_DIVISOR: u64 = 12;

pub(crate) struct Round {
    /// The points of the scan.
    pub(crate) count: u64,
    /// The evaluations to spend after it.
    pub(crate) effort: u64,
    /// Whether each of the scan's basins must be tried, whatever that takes.
    pub(crate) tries_every_basin: bool,
    pub(crate) seed: u64,
}

impl Round {
    /// Runs it, and gives the median of the scan's finite values.
    pub(crate) fn run(&self, descents: &mut Descents<'_, '_>) -> Result<f64, End> {
        let (samples, is_whole) = scan::whole(&mut descents.objective, self.count, self.seed)?;
        let mut starts = Starts::new(descents.objective.geometry, samples);
        descents.explore(&mut starts, descents.points() + self.effort / 3)?;

        // The best so far is finished early, so that a budget does not leave it rough. That also
        // shows how much of the budget to keep back, for finishing a better one.
        let before = descents.points();
        descents.finish(0)?;
        let reserve = (descents.points() - before).max(2 * descents.cost());
        let room = descents.objective.budget().points_left().saturating_sub(reserve);
        let until = descents.points() + room.min(self.effort / 2);
        self.scan_about_best(descents, starts.spacing, until)?;
        descents.explore(&mut starts, until)?;

        // At a kink a rough descent says little of its end, so far more of them may overtake the best.
        let has_kink = descents.reported().any(Descent::has_stalled);
        let mut allowance = if has_kink { self.effort } else { self.effort / 6 };
        if self.tries_every_basin {
            starts.others.clear();
            descents.explore(&mut starts, u64::MAX)?;
            allowance = allowance.max(self.count);
        }
        let allowance = allowance.min(descents.objective.budget().points_left());
        descents.finish(descents.points() + allowance)?;
        let is_late = !is_whole || (self.tries_every_basin && !starts.basins.is_empty());
        if is_late { Err(End::Budget(Stop::TimeBudget)) } else { Ok(starts.median) }
    }

    /// Scans about the best minimum for others that the whole scan could not tell from it. That is
    /// repeated while it finds any: about the new best, or else at half the radius.
    fn scan_about_best(
        &self,
        descents: &mut Descents<'_, '_>,
        mut radius: f64,
        until: u64,
    ) -> Result<(), End> {
        let geometry = descents.objective.geometry;
        // A scan that a resolution has made large must leave room for the descents.
        let count = self.count.min(2 * self.effort) / FINER_SCAN_DIVISOR;
        for index in 1.. {
            let has_room = count > 0 && descents.can_spend(count + descents.cost(), until);
            let Some(centre) = descents.best().filter(|_| has_room).cloned() else { break };
            let seed = derive_seed(self.seed, index);
            let mut samples =
                scan::around(&mut descents.objective, (&centre.point, radius), count, seed)?;
            // With the centre among them, the points on its own slopes have a lower neighbour.
            samples.push(centre.clone());
            let (mut starts, basins) = (Starts::new(geometry, samples), descents.basins());
            starts.basins.retain(|start| start.point != centre.point);
            starts.others.clear();
            starts.are_independent = false;
            descents.explore(&mut starts, descents.points().midpoint(until))?;

            let best = descents.best().unwrap_or(&centre);
            if geometry.distance(&best.point, &centre.point) < starts.spacing / 4.0 {
                if descents.basins() <= basins {
                    break;
                }
                radius /= 2.0;
            }
        }
        Ok(())
    }
}
