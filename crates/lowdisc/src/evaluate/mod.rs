//! The evaluator: it calls a user's function on batches of points, within a budget of points and
//! time, and stops when it is cancelled.
//!
//! A [`Task`] is a range of one generator's points, and the [`Sink`] that takes their values. The
//! evaluator advances all its tasks together in *rounds*, and checks the clock between rounds. Each
//! sink gets its values in the order of their indices, so no result depends on the threads or on
//! the size of a round.

mod budget;
mod function;
mod halt;
mod symmetry;
mod task;

use std::time::{Duration, Instant};

pub use budget::Budget;
pub use function::{Evaluate, Function, on_elements};
pub use halt::{Failures, Halt};
pub use symmetry::{Sensitivity, check_symmetry, symmetry_check_cost};
pub(crate) use task::{Layout, Sink, Task};

/// The intended duration of a round, and so the delay before a deadline or a cancellation takes
/// effect.
const ROUND: Duration = Duration::from_millis(100);

/// Work shorter than this stays on the calling thread, since waking others takes some 20 µs.
const SHORT: Duration = Duration::from_micros(100);

/// The most numbers in the rows or the values of one round, which may be held at once: 32 MB.
const ROUND_LEN: usize = 1 << 22;

/// The state of the tasks after a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Finished,
    Unfinished,
    OutOfTime,
}

/// A function and its budget.
#[derive(Debug)]
pub struct Evaluator<'a, 'f> {
    function: Function<'a, 'f>,
    /// What may be spent, and what has been.
    pub budget: Budget,
    /// The number of values at each point, once it is known.
    components: usize,
}

impl<'a, 'f> Evaluator<'a, 'f> {
    /// An evaluator that has made no call yet.
    pub const fn new(function: Function<'a, 'f>, budget: Budget) -> Self {
        Self { function, budget, components: 0 }
    }

    /// Gives each unfinished task some more points. The tasks must fit in the point budget.
    pub(crate) fn round<S: Sink>(&mut self, tasks: &mut [Task<S>]) -> Result<Status, Halt> {
        let mut open: Vec<_> = tasks.iter_mut().filter(|task| task.left() > 0).collect();
        let Some(len) = open.first().map(|task| task.layout.len) else {
            return Ok(Status::Finished);
        };
        let Some(time) = self.budget.time_for(open.len() as u64)? else {
            return Ok(Status::OutOfTime);
        };
        let quota = (self.round_size(time, len) / open.len() as u64).max(1);
        let is_last = open.iter().all(|task| task.left() <= quota);
        let points = open.iter().map(|task| task.left().min(quota)).sum();

        assert!(points <= self.budget.points_left(), "the tasks are past the point budget");

        let start = Instant::now();
        self.function.call(&mut open, quota, points > self.budget.points_in(SHORT))?;
        self.budget.spend(points, start.elapsed());
        self.components = open[0].sink.components();
        Ok(if is_last { Status::Finished } else { Status::Unfinished })
    }

    /// The values at some rows of length `len`, one row's after another's, or `None` if the points
    /// or the time do not suffice for all. NaN and infinity are returned as they are.
    pub fn values(&mut self, rows: &[f64], len: usize) -> Result<Option<Vec<f64>>, Halt> {
        let (count, mut done, mut values) = (rows.len() / len.max(1), 0, Vec::new());
        if count as u64 > self.budget.points_left() {
            return Ok(None);
        }
        while done < count {
            let Some(time) = self.budget.time_for(1)? else { return Ok(None) };
            let round = self.round_size(time, len).clamp(1, (count - done) as u64);
            let (start, is_long) = (Instant::now(), round > self.budget.points_in(SHORT).max(1));
            let more = self.function.values((&rows[done * len..], round as usize, len), is_long)?;
            self.budget.spend(round, start.elapsed());
            self.components = more.len() / round as usize;
            values.extend(more);
            done += round as usize;
        }
        Ok(Some(values))
    }

    /// The most points of a round, given the time that is left and the length of a row.
    fn round_size(&self, time: Duration, len: usize) -> u64 {
        let timed = match self.function {
            // A batch has a fixed cost, which short rounds would pay again and again.
            Function::Batches(_) if !self.budget.has_deadline() => u64::MAX,
            Function::Batches(_) => self.budget.points_in(time / 2),
            // The time of a few points is unreliable, so a round has at most 64 times the points so
            // far.
            Function::Threads(_) => {
                self.budget.points_in(ROUND.min(time)).min(64 * self.budget.points())
            }
        };
        timed.min((ROUND_LEN / len.max(self.components).max(16)) as u64)
    }
}
