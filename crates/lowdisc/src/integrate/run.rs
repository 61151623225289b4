//! One integration's clock, budget and progress. The strategies decide what it evaluates.

use std::time::{Duration, Instant};

use super::estimate::{Estimate, Progress, Stop};
use super::evaluate::{Evaluator, Halt};
use super::interval::{Interval, Seen};
use super::options::Integrator;
use super::round::{Replicate, Round};
use crate::{Error, derive_seed};
use worklimit::Limit;

/// The points before a tolerance is first tried. Fewer miss too many features, and too often agree
/// by luck.
pub(super) const LEAST_POINTS: u64 = 512;

/// The time to aim at between looks at the clock.
const WAVE: Duration = Duration::from_millis(100);

/// Work shorter than this stays on the calling thread: waking others takes some 20 µs.
const SHORT: Duration = Duration::from_micros(100);

/// The most numbers in the rows or the values of one wave, which may be held at once: 32 MB.
const WAVE_LEN: usize = 1 << 22;

pub(super) struct Run<'a, 'i> {
    pub(super) options: &'a Integrator<'a>,
    evaluator: Evaluator<'a, 'i>,
    /// The number of randomisations so far.
    streams: u64,
    start: Instant,
    limit: Limit,
    /// The time that a point has lately taken.
    seconds_per_point: f64,
    pub(super) seen: Seen,
    /// The result so far.
    pub(super) best: Option<Interval>,
}

impl<'a, 'i> Run<'a, 'i> {
    pub(super) fn new(options: &'a Integrator<'a>, evaluator: Evaluator<'a, 'i>) -> Self {
        let (start, seconds_per_point) = (Instant::now(), f64::INFINITY);
        Self {
            options,
            evaluator,
            streams: 0,
            start,
            limit: Limit::current().within(options.time_budget.unwrap_or(Duration::MAX)),
            seconds_per_point,
            seen: Seen::default(),
            best: None,
        }
    }

    pub(super) fn into_estimate(self, stop: Stop) -> Estimate<Vec<f64>> {
        let best = self.best.expect("the first points are evaluated whatever the time");
        let Interval { value, error, is_doubtful, scheme } = best;
        Estimate {
            is_doubtful,
            scheme: Some(scheme),
            ..Estimate::new(value, error, self.seen.points, stop)
        }
    }

    pub(super) fn points_left(&self) -> u64 {
        self.options.point_budget - self.seen.points
    }

    fn time_left(&self) -> Duration {
        self.limit.time_left()
    }

    /// Whether so many more points would take under half of the time that is left.
    pub(super) fn has_time_for(&self, points: u64) -> bool {
        2.0 * points as f64 * self.seconds_per_point < self.time_left().as_secs_f64()
    }

    /// Builds a set, or gives `None` if the time runs out first. The first is built in any case.
    pub(super) fn build<T>(
        &self,
        work: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        if self.best.is_none() {
            return self.limit.without_deadline().scope(work).map(Some);
        }
        match self.limit.scope(|| crate::check::check_limit().and_then(|()| work())) {
            Err(Error::OutOfTime) => Ok(None),
            built => built.map(Some),
        }
    }

    /// Gives a round new copies, until it has `width`.
    pub(super) fn widen(&mut self, round: &mut Round, width: u64) -> Result<(), Error> {
        let streams = self.streams..self.streams + width.saturating_sub(round.width());
        self.streams = streams.end;
        round.add_copies(streams.map(|stream| derive_seed(self.options.seed, stream)).collect())
    }

    /// Brings a round to `goal` points in all, in waves, and says whether there was time. Between
    /// waves it calls `pause`, and then reports progress.
    pub(super) fn advance(
        &mut self,
        round: &mut Round,
        goal: u64,
        mut pause: impl FnMut(&mut Self, &Round) -> Result<(), Error>,
    ) -> Result<bool, Halt> {
        let (share, extra) = (goal / round.width(), goal % round.width());
        while round.points() < goal {
            let layout = round.layout;
            let left =
                |(r, copy): (u64, &mut Replicate)| share + u64::from(r < extra) - copy.sums.count;
            let unfinished =
                (0..).zip(&mut round.copies).map(left).filter(|&left| left > 0).count() as u64;
            let Some(quota) = self.quota(unfinished, layout.len) else { return Ok(false) };
            let jobs = (0..).zip(&mut round.copies).map(|(r, copy)| {
                let count = left((r, &mut *copy)).min(quota);
                (copy, count)
            });
            let jobs: Vec<_> = jobs.filter(|job| job.1 > 0).collect();
            let (points, started) = (jobs.iter().map(|job| job.1).sum::<u64>(), Instant::now());
            let is_long = points as f64 * self.seconds_per_point > SHORT.as_secs_f64();
            self.evaluator.run(layout, jobs, is_long)?;
            self.seconds_per_point = started.elapsed().as_secs_f64() / points as f64;
            self.seen.points += points;
            self.seen.include(round);
            if round.points() < goal && self.options.progress.is_some() {
                pause(self, round)?;
                self.report();
            }
        }
        Ok(true)
    }

    /// The points that each of `copies` may add in the next wave, or `None` if there is no time
    /// for one each.
    fn quota(&self, copies: u64, len: usize) -> Option<u64> {
        let left = self.time_left();
        let points_in = |time: Duration| (time.as_secs_f64() / self.seconds_per_point) as u64;
        if self.best.is_some() && (left.is_zero() || points_in(left) < copies) {
            return None;
        }
        let timed = match (&self.evaluator, self.options.time_budget) {
            // A batch has a fixed cost, which short waves would pay again and again.
            (Evaluator::Batches(_), None) => u64::MAX,
            (Evaluator::Batches(_), Some(_)) => points_in(left / 2),
            // A few quick points must not set the size of a huge wave.
            (Evaluator::Threads(_), _) => points_in(WAVE.min(left)).min(64 * self.seen.points),
        };
        let held = (WAVE_LEN / len.max(self.seen.ranges.len()).max(16)) as u64;
        Some((timed.min(held) / copies).max(1))
    }

    pub(super) fn interval(&self, round: &Round) -> Result<Interval, Error> {
        Interval::of(round, &self.seen, self.options.tolerance)
    }

    /// Whether an interval meets the tolerance, and can be believed. On its last points a run
    /// need not have reached [`LEAST_POINTS`].
    pub(super) fn accepts(&self, interval: &Interval, is_last: bool) -> bool {
        let points = interval.scheme.copies * interval.scheme.points_per_copy;
        self.options.tolerance.excess(&interval.value, &interval.error) <= 1.0
            && !interval.is_doubtful
            && (points >= LEAST_POINTS || is_last)
    }

    /// Takes `interval` as the result so far, reports it, and decides whether to stop.
    pub(super) fn verdict(&mut self, interval: Interval, is_last: bool) -> Option<Stop> {
        let is_met = self.accepts(&interval, is_last);
        self.best = Some(interval);
        self.report();
        if is_met { Some(Stop::Tolerance) } else { is_last.then_some(Stop::PointBudget) }
    }

    pub(super) fn report(&self) {
        if let (Some(progress), Some(best)) = (self.options.progress, &self.best) {
            let &Interval { ref value, ref error, is_doubtful, scheme } = best;
            let (points, elapsed) = (self.seen.points, self.start.elapsed());
            progress(&Progress { value, error, points, elapsed, is_doubtful, scheme });
        }
    }
}

/// The `pause` of [`Run::advance`] for sets that are of no use until they are whole.
pub(super) fn keep_result(_: &mut Run<'_, '_>, _: &Round) -> Result<(), Error> {
    Ok(())
}

/// The `pause` for sequences, of which any part is of use once each copy has a point.
pub(super) fn update_result(run: &mut Run<'_, '_>, round: &Round) -> Result<(), Error> {
    if round.copies.iter().all(|copy| copy.sums.count > 0) {
        run.best = Some(run.interval(round)?);
    }
    Ok(())
}
