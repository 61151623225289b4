//! The sharing of one time budget among the orders that must be sampled.
//!
//! Each order gets a short first run, which finishes the easy orders and shows how much time the
//! others need. Those get one more run. It repeats the points of the first, which costs little and
//! makes the result independent of where the first was cut off.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use worklimit::Limit;

use super::integral::Integral;
use super::measures::in_range;
use crate::error::or_missing;
use crate::{Error, Estimate, Integrator, Missing, Progress, Stop};

/// The share of the time that the first runs take together, unless their first 16 points take
/// longer. It is small because a second run repeats their work.
const FIRST_RUNS: f64 = 0.05;

/// While earlier orders wait for a second run, a first run may take at most this share of the
/// remaining time, even to finish its first points.
const SHARE_WHILE_OTHERS_WAIT: f64 = 0.5;

/// A second run is started only if it has this many times the duration of the first. A shorter one
/// would do little but repeat it.
const LEAST_GROWTH: f64 = 1.5;

/// Takes an order and its estimate so far.
pub(super) type Callback<'a> = dyn Fn(usize, &Progress<'_>) + Sync + 'a;

pub(super) struct Clock<'a> {
    start: Instant,
    limit: &'a Limit,
    progress: Option<&'a Callback<'a>>,
}

impl<'a> Clock<'a> {
    pub(super) fn new(limit: &'a Limit, progress: Option<&'a Callback<'a>>) -> Self {
        Self { start: Instant::now(), limit, progress }
    }
}

type Outcome = Result<Estimate, Missing>;

struct Job<'a> {
    integral: Integral<'a>,
    best: Outcome,
    /// The duration of the first run, if the time cut it short.
    unfinished: Option<Duration>,
}

/// Each integral's order and outcome.
pub(super) fn run(
    integrals: Vec<Integral<'_>>,
    integrator: Integrator<'_>,
    clock: &Clock<'_>,
) -> Result<Vec<(usize, Outcome)>, Error> {
    let job = |integral| Job { integral, best: Err(Missing::OutOfTime), unfinished: None };
    let mut jobs: Vec<_> = integrals.into_iter().map(job).collect();
    let cost = |job: &Job<'_>| job.integral.shadow_cost().unwrap_or(f64::INFINITY);
    jobs.sort_by(|a, b| cost(a).total_cmp(&cost(b)).then(a.integral.order.cmp(&b.integral.order)));

    let limit = clock.limit;
    let slice = limit.time_left().mul_f64(FIRST_RUNS / jobs.len().max(1) as f64);
    let (mut others_wait, mut too_expensive) = (false, None);
    for (position, job) in jobs.iter_mut().enumerate() {
        match too_expensive {
            // If one order's shadows are too expensive, so are those of the orders after it.
            Some(reason) if job.integral.shadow_cost().is_some() => job.best = Err(reason),
            _ if position > 0 && limit.time_left().is_zero() => {}
            _ => {
                let own = limit.share(if others_wait { SHARE_WHILE_OTHERS_WAIT } else { 1.0 });
                job.run(integrator.with_time_budget(slice), &own, clock)?;
                others_wait |= job.unfinished.is_some();
                if let Err(reason @ (Missing::OutOfTime | Missing::TooManyFaces)) = job.best {
                    too_expensive = Some(reason);
                }
            }
        }
    }

    // The order that needs the least time goes first, and leaves what it does not use to the rest.
    let mut waiting: Vec<_> = jobs.iter_mut().filter(|job| job.unfinished.is_some()).collect();
    waiting.sort_by(|a, b| b.need().total_cmp(&a.need()));
    while let Some(job) = waiting.pop() {
        let share = limit.time_left().div_f64(waiting.len() as f64 + 1.0);
        if job.unfinished.is_some_and(|first| share > first.mul_f64(LEAST_GROWTH)) {
            job.run(integrator.with_time_budget(share), limit, clock)?;
        }
    }
    Ok(jobs.into_iter().map(|job| (job.integral.order, job.best.and_then(in_range))).collect())
}

impl Job<'_> {
    /// The time to reach a given relative error, up to a factor that all orders share.
    fn need(&self) -> f64 {
        match (self.best, self.unfinished) {
            (Ok(best), Some(time)) => time.as_secs_f64() * (best.error / best.value).powi(2),
            _ => f64::INFINITY,
        }
    }

    /// Integrates, and keeps the best estimate that this or an earlier run has reached.
    fn run(
        &mut self,
        integrator: Integrator<'_>,
        limit: &Limit,
        clock: &Clock<'_>,
    ) -> Result<(), Error> {
        let (integral, started) = (&self.integral, Instant::now());
        let latest = Mutex::new(self.best.ok());
        let record = |progress: &Progress<'_>| {
            let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
            let estimate = progress.estimate(Stop::TimeBudget).map(|components| components[0]);
            if integral.is_reliable(&estimate)
                && latest.is_none_or(|latest| progress.points > latest.points)
            {
                *latest = Some(estimate);
                let mut progress = *progress;
                progress.elapsed = clock.start.elapsed();
                clock.progress.inspect(|callback| callback(integral.order, &progress));
            }
        };
        let outcome = or_missing(integral.estimate(integrator.with_progress(&record), limit))?;
        let latest = latest.into_inner().unwrap_or_else(PoisonError::into_inner);
        let is_cut_short = outcome.is_ok_and(|estimate| estimate.stop == Stop::TimeBudget);
        self.unfinished = is_cut_short.then(|| started.elapsed());
        self.best = match outcome {
            Ok(estimate) if !is_cut_short && integral.is_reliable(&estimate) => Ok(estimate),
            Ok(_) => latest.ok_or(Missing::TooFewHits),
            Err(Missing::OutOfTime) => latest.ok_or(Missing::OutOfTime),
            Err(reason) => Err(reason),
        };
        Ok(())
    }
}
