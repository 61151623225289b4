//! What the parts of one measurement share: the clock, the bar, and the estimates so far.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use intgeo::{Estimate, Integrator, Progress, Stop, Tolerance};

use crate::args::Measure;
use crate::progress::Bar;

/// A quantity that is estimated from points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sampled {
    IntrinsicVolume(usize),
    /// This and the next two are of the mesh or the balls.
    Volume,
    SurfaceArea,
    MeanShadow,
}

impl fmt::Display for Sampled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IntrinsicVolume(order) => write!(f, "V_{order} of the hull"),
            Self::Volume => f.write_str("the body's volume"),
            Self::SurfaceArea => f.write_str("the body's surface area"),
            Self::MeanShadow => f.write_str("the body's mean shadow"),
        }
    }
}

/// The estimates of each quantity, by rising number of points.
pub(super) type Traces = BTreeMap<Sampled, Vec<Estimate>>;

pub(super) struct Session<'a> {
    args: &'a Measure,
    start: Instant,
    bar: Bar,
    traces: Mutex<Traces>,
}

impl<'a> Session<'a> {
    pub(super) fn start(args: &'a Measure, step: String) -> Self {
        Self { args, start: Instant::now(), bar: Bar::new(step), traces: Mutex::default() }
    }

    pub(super) fn time_left(&self) -> Duration {
        self.args.max_seconds.saturating_sub(self.start.elapsed())
    }

    /// The user's method, seed and goal.
    pub(super) fn integrator(&self) -> Integrator<'static> {
        let integrator = Integrator::new().with_method(self.args.method).with_seed(self.args.seed);
        match self.args.count {
            Some(count) => integrator.with_count(count),
            None => integrator
                .with_tolerance(Tolerance::Relative(self.args.tolerance))
                .with_point_budget(u64::MAX),
        }
    }

    /// Runs one estimate in `share` of the time that is left.
    pub(super) fn sample<T>(
        &self,
        quantity: Sampled,
        share: f64,
        estimate: impl FnOnce(&Integrator<'_>) -> T,
    ) -> T {
        self.begin(&quantity.to_string());
        let record = |progress: &Progress<'_>| self.record(quantity, progress);
        let budget = self.time_left().mul_f64(share);
        estimate(&self.integrator().with_time_budget(budget).with_progress(&record))
    }

    pub(super) fn begin(&self, step: &str) {
        self.bar.set_message(step);
        self.bar.set_fraction(self.time_spent());
    }

    pub(super) fn record(&self, quantity: Sampled, progress: &Progress<'_>) {
        let (&[value, ..], &[error, ..]) = (progress.value, progress.error) else { return };
        let estimate = Estimate::new(value, error, progress.points, Stop::PointBudget);
        // The work ends at the goal or at the deadline, whichever is nearer.
        let reached = match self.args.count {
            Some(count) => estimate.points as f64 / count as f64,
            None => self.args.tolerance * value / error,
        };
        self.bar.set_fraction(self.time_spent().max(reached));
        self.bar.set_message(format!("{quantity}: {estimate}"));

        let mut traces = self.traces();
        let trace = traces.entry(quantity).or_default();
        trace.truncate(trace.partition_point(|earlier| earlier.points < estimate.points));
        trace.push(estimate);
    }

    pub(super) fn has_traces(&self) -> bool {
        !self.traces().is_empty()
    }

    /// Clears the bar.
    pub(super) fn finish(self) -> Traces {
        std::mem::take(&mut self.traces())
    }

    fn time_spent(&self) -> f64 {
        self.start.elapsed().as_secs_f64() / self.args.max_seconds.as_secs_f64()
    }

    fn traces(&self) -> MutexGuard<'_, Traces> {
        self.traces.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
