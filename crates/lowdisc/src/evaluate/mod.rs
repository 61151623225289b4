//! The evaluator: it calls a user's function on batches of points, within a budget of points and
//! time, and stops when it is cancelled.
//!
//! A [`Task`] is a range of one generator's points, and the [`Sink`] that takes their values. The
//! evaluator advances all the tasks that it is given in waves, between which it looks at the clock.
//! Each sink gets its values in the order of their indices, so no result depends on the threads
//! or on the size of a wave.

mod budget;
mod function;
mod task;

use std::time::{Duration, Instant};

use crate::Error;
pub(crate) use budget::Budget;
pub(crate) use function::{Evaluate, Function};
pub(crate) use task::{Layout, Sink, Task};

/// The time to aim at between looks at the clock.
const WAVE: Duration = Duration::from_millis(100);

/// Work shorter than this stays on the calling thread, since waking others takes some 20 µs.
const SHORT: Duration = Duration::from_micros(100);

/// The most numbers in the rows or the values of one wave, which may be held at once: 32 MB.
const WAVE_LEN: usize = 1 << 22;

/// Why an evaluation ends without a result.
pub(crate) enum Halt {
    Error(Error),
    /// The function returned NaN or infinity at the point `index` of the generator with `seed`.
    NotFinite {
        value: f64,
        index: u64,
        seed: u64,
        point: Vec<f64>,
    },
    /// The function failed. Its caller keeps the error, under this number.
    Function(usize),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// How a wave has left its tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Finished,
    Unfinished,
    OutOfTime,
}

pub(crate) struct Evaluator<'a, 'f> {
    function: Function<'a, 'f>,
    pub(crate) budget: Budget,
    /// The number of values at each point, once it is known.
    components: usize,
}

impl<'a, 'f> Evaluator<'a, 'f> {
    pub(crate) const fn new(function: Function<'a, 'f>, budget: Budget) -> Self {
        Self { function, budget, components: 0 }
    }

    /// Gives each unfinished task some more points. The tasks must fit in the point budget.
    pub(crate) fn wave<S: Sink>(&mut self, tasks: &mut [Task<S>]) -> Result<Status, Halt> {
        let mut open: Vec<_> = tasks.iter_mut().filter(|task| task.left() > 0).collect();
        let Some(len) = open.first().map(|task| task.layout.len) else {
            return Ok(Status::Finished);
        };
        let Some(time) = self.budget.time_for(open.len() as u64)? else {
            return Ok(Status::OutOfTime);
        };
        let quota = (self.wave_size(time, len) / open.len() as u64).max(1);
        let is_last = open.iter().all(|task| task.left() <= quota);
        let points = open.iter().map(|task| task.left().min(quota)).sum();

        assert!(points <= self.budget.points_left(), "the tasks are past the point budget");

        let start = Instant::now();
        self.function.call(&mut open, quota, points > self.budget.points_in(SHORT))?;
        self.budget.spend(points, start.elapsed());
        self.components = open[0].sink.components();
        Ok(if is_last { Status::Finished } else { Status::Unfinished })
    }

    /// The most points of a wave, given the time that is left and the length of a row.
    fn wave_size(&self, time: Duration, len: usize) -> u64 {
        let timed = match self.function {
            // A batch has a fixed cost, which short waves would pay again and again.
            Function::Batches(_) if !self.budget.has_deadline() => u64::MAX,
            Function::Batches(_) => self.budget.points_in(time / 2),
            // A few quick points must not set the size of a huge wave.
            Function::Threads(_) => {
                self.budget.points_in(WAVE.min(time)).min(64 * self.budget.points())
            }
        };
        timed.min((WAVE_LEN / len.max(self.components).max(16)) as u64)
    }
}
