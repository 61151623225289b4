//! The main loop. It bins the interpolant, and then either adds directions or refines the meshes,
//! according to which of the two errors is too large.

use std::time::{Duration, Instant};

use lowdisc::Stop;
use lowdisc::parts::{Evaluator, Halt};
use worklimit::Limit;

use crate::Obstacle;
use crate::binning::Histogram;
use crate::fit::{Samples, Triangle};
use crate::history::History;
use crate::patch::Patch;
use crate::refine::{norm, plan, refine_meshes};
use crate::start::start;
use crate::total::Total;

/// The share of the tolerance that the interpolation error may take. Directions are expensive and
/// mesh triangles are cheap, so the meshes get only the rest, in the sum of squares.
const FIT_SHARE: f64 = 0.85;

/// Refinement aims at this fraction of its goal, so that it seldom needs a second pass.
const SAFETY_FACTOR: f64 = 0.85;

/// The error is divided by at most this before the spectrum is measured again, since a relative
/// goal changes with the spectrum.
const MOST_GAIN: f64 = 8.0;

/// The goal is at least this many times the error that no refinement removes, so that it can be
/// reached.
const LEAST_ERROR_MARGIN: f64 = 4.0;

/// The measured order of convergence of a mesh's error in its steps, with broadening.
const ORDER_WITH_BROADENING: f64 = 3.0;

/// The same without broadening. Narrow bins then show a ripple, which falls slowly.
const ORDER_WITHOUT_BROADENING: f64 = 1.75;

/// When the time has run out, binning may continue for this long plus a tenth of the time so far,
/// so that the last evaluations are not wasted.
const GRACE: Duration = Duration::from_millis(30);

/// Why no more directions are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Budget(Stop),
    /// The worst patches are too small to split.
    Precision,
}

const OUT_OF_TIME: Option<End> = Some(End::Budget(Stop::TimeBudget));

pub(crate) struct Outcome {
    pub(crate) total: Total,
    pub(crate) stop: Stop,
    pub(crate) obstacle: Option<Obstacle>,
    pub(crate) is_doubtful: bool,
}

/// Computes the spectrum on the triangles `roots`. Every direction is within `radius` of one of the
/// initial ones. `allowed` gives the error that a spectrum of a given norm may have.
pub(crate) fn run(
    evaluator: &mut Evaluator<'_, '_>,
    (roots, radius): (&[Triangle], f64),
    mut histogram: Histogram,
    limit: &Limit,
    allowed: &dyn Fn(f64) -> f64,
) -> Result<Outcome, Halt> {
    let (began, untimed) = (Instant::now(), limit.without_deadline());
    let cancelled = |_| lowdisc::Error::OutOfTime;
    let mut samples = Samples::new(evaluator.budget.points_left());
    let (mut patches, cut_short) = start(roots, radius, &mut samples, evaluator)?;
    let mut history = History::default();
    let total = Total::of(&mut patches, &samples, &mut histogram, &mut history, &untimed)
        .map_err(cancelled)?;

    let end = cut_short.map(End::Budget);
    let mut run = Run { samples, histogram, patches, total, history, end, limit: limit.clone() };
    run.lower_error(evaluator, allowed)?;
    if run.end == OUT_OF_TIME {
        run.limit = untimed.within(GRACE + began.elapsed() / 10);
        if run.measure() {
            run.lower_error(evaluator, allowed)?;
        }
    }
    untimed.check().map_err(cancelled)?;

    let Run { samples, total, end, .. } = run;
    let (stop, obstacle) = match end {
        _ if cut_short.is_none() && total.error <= allowed(total.norm) => (Stop::Tolerance, None),
        Some(End::Budget(stop)) => (stop, None),
        _ => (Stop::PointBudget, Some(Obstacle::Precision)),
    };
    let is_doubtful = cut_short.is_some() || !samples.has_intensity();
    Ok(Outcome { total, stop, obstacle, is_doubtful })
}

struct Run {
    samples: Samples,
    histogram: Histogram,
    patches: Vec<Patch>,
    /// The last spectrum that was measured.
    total: Total,
    history: History,
    end: Option<End>,
    limit: Limit,
}

impl Run {
    /// Refines until the tolerance is met, nothing more can be done, or the time runs out.
    fn lower_error(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        allowed: &dyn Fn(f64) -> f64,
    ) -> Result<(), Halt> {
        while self.total.error > allowed(self.total.norm) {
            let Total { norm, fit_error, mesh_error, least_error, .. } = self.total;
            let goal = allowed(norm).max(LEAST_ERROR_MARGIN * least_error);
            if self.end.is_none() && fit_error > FIT_SHARE * goal {
                let factor = (SAFETY_FACTOR * FIT_SHARE * goal / fit_error).max(1.0 / MOST_GAIN);
                self.end = self.refine_fit(evaluator, factor)?;
            } else {
                let goal = mesh_goal(goal, fit_error);
                let is_broadened = self.histogram.axis.width() > 0.0;
                let order =
                    if is_broadened { ORDER_WITH_BROADENING } else { ORDER_WITHOUT_BROADENING };
                if mesh_error <= goal
                    || !refine_meshes(&mut self.patches, SAFETY_FACTOR * goal / mesh_error, order)
                {
                    break;
                }
            }
            if !self.measure() {
                break;
            }
        }
        Ok(())
    }

    /// Bins every patch again. It returns `false` if the time runs out first.
    fn measure(&mut self) -> bool {
        let Self { patches, samples, histogram, history, limit, .. } = self;
        let total = Total::of(patches, samples, histogram, history, limit);
        total.map(|total| self.total = total).inspect_err(|_| self.end = OUT_OF_TIME).is_ok()
    }

    /// Adds directions until the patches' errors have been multiplied by `factor`. If it must stop
    /// earlier, it returns the reason.
    fn refine_fit(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        factor: f64,
    ) -> Result<Option<End>, Halt> {
        let Self { samples, histogram, patches, limit, .. } = self;
        let error = |patches: &[Patch]| norm(patches.iter().map(|patch| patch.fit_error));
        let goal = factor * error(patches);
        loop {
            let plan = plan(patches, samples, goal);
            let is_stuck = plan.changes.is_empty();
            if !samples.evaluate(evaluator)? {
                return Ok(OUT_OF_TIME);
            }
            for (place, mut successors) in plan.changes {
                let measure =
                    |patch: &mut Patch| patch.measure(samples, histogram, limit, |_, _| ());
                if successors.iter_mut().try_for_each(measure).is_err() {
                    return Ok(OUT_OF_TIME);
                }
                patches[place] = successors[0];
                patches.extend(&successors[1..]);
            }
            if plan.is_out_of_points {
                return Ok(Some(End::Budget(Stop::PointBudget)));
            }
            if is_stuck || error(patches) <= goal {
                return Ok(is_stuck.then_some(End::Precision));
            }
        }
    }
}

/// The error that the meshes may have. They need not be much better than an interpolant that has
/// missed the goal.
fn mesh_goal(goal: f64, fit_error: f64) -> f64 {
    let share = (fit_error / goal).min(FIT_SHARE);
    // The 5% leave room for the least error of binning, which is at most a quarter of the goal.
    (0.95 * (1.0 - share * share).sqrt() * goal).max(fit_error / 4.0)
}
