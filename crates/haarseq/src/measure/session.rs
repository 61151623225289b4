//! What the parts of one measurement share: the options, the clock, and the estimates so far.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use intgeo::{Estimate, Integrator, Stop, Tolerance};
use worklimit::Limit;

use super::error::Error;
use super::options::{Goal, Measurer};
use super::progress::{Progress, Step};
use super::quantity::Quantity;

/// Some 30 years. A longer budget could overflow the clock.
const LONGEST_BUDGET: Duration = Duration::from_secs(1_000_000_000);

pub(super) struct Session<'a> {
    pub(super) options: Measurer<'a>,
    start: Instant,
    pub(super) limit: Limit,
    traces: Mutex<BTreeMap<Quantity, Vec<Estimate>>>,
}

impl<'a> Session<'a> {
    /// Checks the goal, and starts the clock.
    pub(super) fn start(options: Measurer<'a>) -> Result<Self, Error> {
        match options.goal {
            Goal::Tolerance(x) if !(x.is_finite() && x > 0.0) => Err(Error::Tolerance(x)),
            Goal::Count(count @ ..2) => Err(Error::Count(count)),
            _ => {
                let limit = Limit::current().within(options.time_budget.min(LONGEST_BUDGET));
                Ok(Self { options, start: Instant::now(), limit, traces: Mutex::default() })
            }
        }
    }

    pub(super) fn time_left(&self) -> Duration {
        self.limit.time_left()
    }

    /// The time that would be left if the budget were this many times as long.
    pub(super) fn time_left_of(&self, budgets: f64) -> Duration {
        let budget = self.options.time_budget.min(LONGEST_BUDGET);
        budget.mul_f64(budgets).saturating_sub(self.start.elapsed())
    }

    /// The user's method, seed and goal.
    pub(super) fn integrator(&self) -> Integrator<'static> {
        let Measurer { method, seed, goal, .. } = self.options;
        let integrator = Integrator::new().with_seed(seed);
        let integrator = method.map_or(integrator, |method| integrator.with_method(method));
        match goal {
            Goal::Count(count) => integrator.with_count(count),
            Goal::Tolerance(tolerance) => integrator
                .with_tolerance(Tolerance::Relative(tolerance))
                .with_point_budget(u64::MAX),
        }
    }

    /// Runs one estimate in `share` of the time that is left.
    pub(super) fn sample<T>(
        &self,
        quantity: Quantity,
        share: f64,
        estimate: impl FnOnce(&Integrator<'_>) -> T,
    ) -> T {
        self.begin(Step::Measuring(quantity, None));
        let record = |progress: &intgeo::Progress<'_>| self.record(quantity, progress);
        let budget = self.time_left().mul_f64(share);
        estimate(&self.integrator().with_time_budget(budget).with_progress(&record))
    }

    pub(super) fn begin(&self, step: Step) {
        self.tell(step, 0.0);
    }

    pub(super) fn record(&self, quantity: Quantity, progress: &intgeo::Progress<'_>) {
        let estimate = progress.estimate(Stop::PointBudget).map(|components| components[0]);
        let reached = match self.options.goal {
            Goal::Count(count) => estimate.points as f64 / count as f64,
            Goal::Tolerance(tolerance) => tolerance * estimate.value / estimate.error,
        };
        self.tell(Step::Measuring(quantity, Some(estimate)), reached);
        if self.options.keeps_traces {
            let mut traces = self.traces();
            let trace = traces.entry(quantity).or_default();
            trace.truncate(trace.partition_point(|earlier| earlier.points < estimate.points));
            trace.push(estimate);
        }
    }

    /// The estimates of each quantity, by rising number of points.
    pub(super) fn traces(&self) -> MutexGuard<'_, BTreeMap<Quantity, Vec<Estimate>>> {
        self.traces.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tell(&self, step: Step, reached: f64) {
        let Some(progress) = self.options.progress else { return };
        let spent = self.start.elapsed().div_duration_f64(self.options.time_budget);
        // The work ends at the goal or at the deadline, whichever is nearer.
        progress(&Progress { step, fraction: spent.max(reached).min(1.0) });
    }
}
