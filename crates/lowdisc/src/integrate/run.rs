//! The stopping rule.

use std::ops::RangeFrom;
use std::time::{Duration, Instant};

use super::interval::{Interval, LEAST_POINTS_IF_CONSTANT, REPLICATES};
use super::replicate::{Integrand, Replicate, chunk_end};
use super::{Estimate, Integrator, Progress, Stop, Tolerance};
use crate::deadline::Deadline;
use crate::space::checked_element_len;
use crate::{Design, Error, Space, derive_seed, parallel};

/// The points before a tolerance is first tried.
const LEAST_POINTS: u64 = 512;

/// The time to aim at between looks at the clock, and the most chunks between them.
const WAVE: Duration = Duration::from_millis(100);
const MOST_CHUNKS: usize = 64;

/// The largest lattice that a run builds.
const MOST_LATTICE_POINTS: u64 = 1 << 32;

pub(super) fn run(
    options: &Integrator<'_>,
    space: &impl Space,
    integrand: &Integrand<'_>,
) -> Result<Estimate<Vec<f64>>, Error> {
    let mut bounds = options.tolerance.bounds().into_iter().flatten();
    if let Some(tolerance) = bounds.find(|&bound| !(bound > 0.0 && bound.is_finite())) {
        return Err(Error::Tolerance { tolerance });
    }
    if options.point_budget < 2 {
        return Err(Error::CountLimit { count: options.point_budget, least: 2, most: u64::MAX });
    }
    let mut run = Run {
        options,
        integrand,
        element_len: checked_element_len(space)?,
        width: REPLICATES.min(options.point_budget),
        streams: 0..,
        start: Instant::now(),
        seconds_per_step: f64::INFINITY,
        points: 0,
        interval: Interval::default(),
    };
    let stop = if options.method.is_extensible() {
        run.extend(&space.design(options.method, 0)?)?
    } else {
        run.restart(&|count| space.design(options.method, count))?
    };
    Ok(Estimate::new(run.interval.value, run.interval.error, run.points, stop))
}

struct Run<'a, 'i> {
    options: &'a Integrator<'a>,
    integrand: &'a Integrand<'i>,
    element_len: usize,
    /// The number of replicates.
    width: u64,
    /// The numbers of the randomisations still to come.
    streams: RangeFrom<u64>,
    start: Instant,
    /// The time that one more point in every replicate has lately taken.
    seconds_per_step: f64,
    points: u64,
    /// The best result so far.
    interval: Interval,
}

impl Run<'_, '_> {
    /// Doubles the same replicates until there is a reason to stop.
    fn extend(&mut self, design: &Design) -> Result<Stop, Error> {
        let mut replicates = self.replicates(design)?;
        let budget =
            self.options.point_budget.min(replicates[0].capacity().saturating_mul(self.width));
        let (mut goal, mut earlier) = (self.width, Vec::new());
        loop {
            let on_time = self.advance(&mut replicates, goal, true)?;
            let interval = Interval::of(&replicates)?;
            // Scrambled nets converge no faster than N^(−3/2).
            let factor =
                if self.options.tolerance == Tolerance::None { 0.0 } else { 0.125f64.sqrt() };
            self.interval = interval.clone().held_above(&earlier, factor);
            earlier = interval.error;
            if let Some(stop) = self.verdict(self.points, on_time, goal == budget) {
                return Ok(stop);
            }
            goal = goal.saturating_mul(2).min(budget);
        }
    }

    /// Tries ever larger sets, each of which is of use only when it is complete.
    fn restart(&mut self, design: &dyn Fn(u64) -> Result<Design, Error>) -> Result<Stop, Error> {
        let (options, width) = (self.options, self.width);
        let mut left = (options.point_budget / width).min(MOST_LATTICE_POINTS);
        let mut count = match (options.time_budget, options.tolerance) {
            (Some(_), _) => 1,
            (None, Tolerance::None) => left,
            (None, _) => 64,
        };
        loop {
            // A set takes all that is left if a larger one could not follow it.
            count = if count > 1 && left < 5 * count { left } else { count };
            // The first set, of one point, is built whatever the time.
            let deadline = options.time_budget.filter(|_| self.points > 0);
            let deadline = Deadline(deadline.and_then(|budget| self.start.checked_add(budget)));
            let design = match deadline.scope(|| design(count)) {
                Err(Error::OutOfTime) => return Ok(Stop::TimeBudget),
                design => design?,
            };
            let mut replicates = self.replicates(&design)?;
            let on_time = self.advance(&mut replicates, count * width, false)?;
            if on_time {
                self.interval = Interval::of(&replicates)?;
            }
            left -= count;
            if let Some(stop) = self.verdict(count * width, on_time, left <= count) {
                return Ok(stop);
            }
            // With no tolerance, smaller sets serve only to learn whether the whole will fit.
            let needed = 2.0 * left as f64 * self.seconds_per_step;
            let fits =
                options.tolerance == Tolerance::None && needed < self.time_left().as_secs_f64();
            count = if fits { left } else { 4 * count };
        }
    }

    fn replicates(&mut self, design: &Design) -> Result<Vec<Replicate>, Error> {
        let (seed, len) = (self.options.seed, self.element_len);
        let seeds = self.streams.by_ref().take(self.width as usize);
        let seeds = seeds.map(|r| derive_seed(seed, r)).collect();
        let replicate = |seed| Ok(Replicate::new(seed, design.generator(seed)?, len));
        parallel::map(seeds, replicate).into_iter().collect()
    }

    /// Brings the replicates to `goal` points in all, in waves, and says whether
    /// there was time. `usable` tells whether they give an estimate on the way.
    fn advance(
        &mut self,
        replicates: &mut [Replicate],
        goal: u64,
        usable: bool,
    ) -> Result<bool, Error> {
        let (share, extra) = (goal / self.width, goal % self.width);
        let longest = goal.div_ceil(self.width);
        let tasks = (2 * parallel::threads()).div_ceil(replicates.len());
        while replicates[0].count < longest {
            let from = replicates[0].count;
            let Some(end) = self.wave_end(from, longest) else { return Ok(false) };
            let before: u64 = replicates.iter().map(|replicate| replicate.count).sum();
            let (integrand, started) = (self.integrand, Instant::now());
            let work = (0..).zip(replicates.iter_mut()).collect();
            let extend = |(r, replicate): (u64, &mut Replicate)| {
                replicate.extend(end.min(share + u64::from(r < extra)), tasks, integrand)
            };
            parallel::map(work, extend).into_iter().collect::<Result<(), _>>()?;
            self.seconds_per_step = started.elapsed().as_secs_f64() / (end - from) as f64;
            self.points += replicates.iter().map(|replicate| replicate.count).sum::<u64>() - before;

            if end < longest && self.options.progress.is_some() {
                if usable {
                    self.interval = Interval::of(replicates)?;
                }
                self.report();
            }
        }
        Ok(true)
    }

    fn time_left(&self) -> Duration {
        let budget = self.options.time_budget.unwrap_or(Duration::MAX);
        budget.saturating_sub(self.start.elapsed())
    }

    /// Where the wave from index `from` should end, or `None` if it would not fit
    /// in the time budget.
    fn wave_end(&self, from: u64, limit: u64) -> Option<u64> {
        let seconds = |end: u64| (end - from) as f64 * self.seconds_per_step;
        let left = self.time_left();
        let mut end = chunk_end(from).min(limit);
        if self.points > 0 && seconds(end) >= left.as_secs_f64() {
            return None;
        }
        for _ in 1..MOST_CHUNKS * parallel::threads().div_ceil(REPLICATES as usize) {
            let next = chunk_end(end).min(limit);
            if seconds(next) > WAVE.min(left).as_secs_f64() {
                break;
            }
            end = next;
        }
        Some(end)
    }

    /// Reports an estimate made from `points` points, and decides whether to stop.
    fn verdict(&self, points: u64, on_time: bool, is_last: bool) -> Option<Stop> {
        self.report();
        let Interval { value, error, is_constant } = &self.interval;
        let tolerance = self.options.tolerance;
        let least = if *is_constant { LEAST_POINTS_IF_CONSTANT } else { LEAST_POINTS };
        let is_met = value.iter().zip(error).all(|(&value, &error)| tolerance.is_met(value, error));
        if !on_time {
            Some(Stop::TimeBudget)
        } else if is_met
            && tolerance != Tolerance::None
            && (points >= least || is_last && !is_constant)
        {
            Some(Stop::Tolerance)
        } else {
            is_last.then_some(Stop::PointBudget)
        }
    }

    fn report(&self) {
        let Interval { value, error, .. } = &self.interval;
        if let Some(progress) = self.options.progress
            && !value.is_empty()
        {
            progress(&Progress {
                value,
                error,
                points: self.points,
                elapsed: self.start.elapsed(),
            });
        }
    }
}
