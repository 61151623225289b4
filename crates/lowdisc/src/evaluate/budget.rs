//! The points and the time that a call may spend, and what it has spent.

use std::time::Duration;

use worklimit::Limit;

use crate::Error;
use crate::check::check_limit;

/// The points and the time that a call may spend.
#[derive(Debug)]
pub struct Budget {
    limit: Limit,
    most_points: u64,
    points: u64,
    /// The time that a point has lately taken.
    seconds_per_point: f64,
    /// Whether the work must go on past the deadline, since its caller has no result yet. It can
    /// still be cancelled, which is then an error.
    pub must_finish: bool,
}

impl Budget {
    /// The time ends after `time`, or with the thread's [`Limit`] if that is sooner.
    pub fn new(most_points: u64, time: Duration) -> Self {
        let limit = Limit::current().within(time);
        Self { limit, most_points, points: 0, seconds_per_point: f64::INFINITY, must_finish: true }
    }

    /// The evaluations so far.
    pub const fn points(&self) -> u64 {
        self.points
    }

    /// The evaluations that may still be made.
    pub const fn points_left(&self) -> u64 {
        self.most_points - self.points
    }

    /// Whether the time is limited.
    pub const fn has_deadline(&self) -> bool {
        self.limit.deadline().is_some()
    }

    /// Whether so many more points would take under half of the time that is left.
    pub fn has_time_for(&self, points: u64) -> bool {
        !self.has_deadline() || points < self.points_in(self.limit.time_left() / 2)
    }

    /// Does other work within the time, such as building a lattice, or gives `None` if that ends.
    pub fn prepare<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<Option<T>, Error> {
        let limit = if self.must_finish { &self.limit.without_deadline() } else { &self.limit };
        match limit.scope(|| check_limit().and_then(|()| work())) {
            Err(Error::OutOfTime) if !self.must_finish => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The points that are expected to fit in a time. It is 0 before the first have been timed.
    pub(super) fn points_in(&self, time: Duration) -> u64 {
        (time.as_secs_f64() / self.seconds_per_point) as u64
    }

    /// The time that is left, or `None` if so many points would not fit in it.
    pub(super) fn time_for(&self, points: u64) -> Result<Option<Duration>, Error> {
        let left = self.limit.time_left();
        if !left.is_zero() && (self.points == 0 || self.points_in(left) >= points) {
            return Ok(Some(left));
        }
        self.prepare(|| Ok(())).map(|_| self.must_finish.then_some(Duration::MAX))
    }

    pub(super) fn spend(&mut self, points: u64, time: Duration) {
        self.points += points;
        // A coarse clock may show no time at all.
        self.seconds_per_point = time.as_secs_f64().max(1e-9) / points as f64;
    }
}
