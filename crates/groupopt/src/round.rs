//! One round of a search: a global scan, descents from its lowest points, and finer scans about the
//! best minimum.

use lowdisc::{Stop, derive_seed};

use crate::descents::Descents;
use crate::local::Descent;
use crate::objective::End;
use crate::scan::{self, Starts};

/// A finer scan has this many times fewer points than the global one. In three dimensions its
/// spacing is still under half as large.
const FINER_SCAN_DIVISOR: u64 = 12;

// The evaluations after the scan are divided by these numbers among three stages. Converging to the
// best minimum comes on top. The rate of success on test functions changes little with them.

/// A third goes to the first descents.
const FIRST_DESCENTS_DIVISOR: u64 = 3;
/// Half goes to the finer scans and to further descents.
const SECOND_STAGE_DIVISOR: u64 = 2;
/// A sixth goes to the descents that may still end below the best.
const LAST_STAGE_DIVISOR: u64 = 6;

pub(crate) struct Round {
    /// The number of points in the scan.
    pub(crate) count: u64,
    /// The evaluations to spend after it.
    pub(crate) effort: u64,
    /// Whether each local minimum of the scan must get a descent, however many evaluations that
    /// takes.
    pub(crate) tries_every_basin: bool,
    pub(crate) seed: u64,
}

impl Round {
    /// Runs the round, and returns the median of the scan's finite values.
    pub(crate) fn run(&self, descents: &mut Descents<'_, '_>) -> Result<f64, End> {
        let (samples, is_whole) = scan::whole(&mut descents.objective, self.count, self.seed)?;
        let mut starts = Starts::new(descents.objective.geometry, samples);
        descents.explore(&mut starts, descents.points() + self.effort / FIRST_DESCENTS_DIVISOR)?;

        // The best descent is run to convergence now, so that it is accurate if a budget ends the
        // search. Its cost also shows how much of the budget to reserve for a better one.
        let before = descents.points();
        descents.finish(0)?;
        let reserve = (descents.points() - before).max(2 * descents.cost());
        let room = descents.objective.budget().points_left().saturating_sub(reserve);
        let until = descents.points() + room.min(self.effort / SECOND_STAGE_DIVISOR);
        self.scan_about_best(descents, starts.spacing, until)?;
        descents.explore(&mut starts, until)?;

        // At a kink the coarse phase predicts the final value badly, so far more descents may still
        // end below the best.
        let has_kink = descents.reported().any(Descent::has_stalled);
        let mut allowance = if has_kink { self.effort } else { self.effort / LAST_STAGE_DIVISOR };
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

    /// Scans the neighbourhood of the best minimum for others that the global scan could not
    /// separate from it. This is repeated while it finds any: about the new best minimum if there
    /// is one, and otherwise at half the radius.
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
            // Adding the centre gives the points in its own basin a lower neighbour, so they start
            // no descent.
            samples.push(centre.clone());
            let (mut starts, basins) = (Starts::new(geometry, samples), descents.basins());
            starts.basins.retain(|start| start.point != centre.point);
            starts.others.clear();
            starts.is_global = false;
            descents.explore(&mut starts, descents.points().midpoint(until))?;

            // The best minimum is the same one if it has moved by much less than the spacing.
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
