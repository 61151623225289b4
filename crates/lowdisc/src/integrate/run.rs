//! The loop of every integration: plan a step, evaluate it, and assess the error.

use std::time::{Duration, Instant};

use super::estimate::{Estimate, Progress, Stop};
use super::history::{History, Set};
use super::model::{Assessor, Interval};
use super::options::Integrator;
use super::plan::{Planner, State, Step, WholeSets};
use super::symmetry::Guard;
use super::tally::Sums;
use super::tolerance::Ruler;
use crate::evaluate::{Budget, Evaluator, Function, Halt, Layout, Sink, Status, Task};
use crate::{CheckpointError, Design, Error, Method, Space, derive_seed, parallel};

/// Integrates, going on from `history`, and returns the estimate and the new history.
pub(super) fn run(
    options: &Integrator<'_>,
    space: &impl Space,
    function: Function<'_, '_>,
    mut history: History,
) -> Result<(Estimate<Vec<f64>>, History), Halt> {
    let points = options.point_budget.saturating_sub(history.points);
    let budget = Budget::new(points, options.time_budget.unwrap_or(Duration::MAX));
    let lattices = |count| space.design(Method::Lattice, count);
    let mut planner =
        budget.prepare(|| Planner::new(options, space, &lattices))?.ok_or(Error::OutOfTime)?;
    planner.arrange(&mut history);
    let guard = Guard::new(space.capabilities().equivalence(), history.points);
    let is_watched = options.progress.is_some() || budget.has_deadline();
    let mut run = Run {
        is_assessed_last: !is_watched && !planner.needs_intervals(),
        options,
        guard: guard.filter(|_| options.checks_symmetry),
        evaluator: Evaluator::new(function, budget),
        start: Instant::now(),
        dimension: space.cube_dimension(),
        replicates: history.series.iter().map(|_| Vec::new()).collect(),
        intervals: vec![None; history.series.len()],
        earlier: history.clone(),
        history,
        ruler: options.goal.ruler(&[]),
        best: None,
    };
    (0..run.intervals.len()).try_for_each(|index| run.assess(index))?;

    let stop = loop {
        if let Some(stop) = run.verdict(false) {
            break stop;
        }
        if let Some(guard) = &mut run.guard {
            guard.check(&mut run.evaluator, space, (run.history.points, options.seed))?;
            run.history.points = run.earlier.points + run.evaluator.budget.points();
        }
        let state = State {
            history: &run.history,
            intervals: &run.intervals,
            ruler: &run.ruler,
            budget: &run.evaluator.budget,
            dimension: run.dimension,
        };
        let next = match state.budget.points_left() {
            0 => Some(None),
            _ => state.budget.prepare(|| planner.next(&state))?,
        };
        let status = match next {
            Some(Some((index, step))) => run.take(index, step)?,
            Some(None) => break run.verdict(true).unwrap_or(Stop::PointBudget),
            None => Status::OutOfTime,
        };
        if status == Status::OutOfTime {
            break Stop::TimeBudget;
        }
    };
    if std::mem::take(&mut run.is_assessed_last) {
        run.assess(0)?;
    }
    let Interval { value, error, is_doubtful, scheme, .. } = run.best.ok_or(Error::OutOfTime)?;
    let estimate = Estimate::new(value, error, run.history.points, stop);
    Ok((Estimate { is_doubtful, scheme: Some(scheme), ..estimate }, run.history))
}

struct Run<'a, 'f> {
    options: &'a Integrator<'a>,
    evaluator: Evaluator<'a, 'f>,
    guard: Option<Guard>,
    start: Instant,
    dimension: usize,
    /// The history that the run has started from, and the present one.
    earlier: History,
    history: History,
    /// For each series that is a sequence, its replicates with their sums since the start.
    replicates: Vec<Vec<Task<Sums>>>,
    intervals: Vec<Option<Interval>>,
    /// The result so far, and the tolerance at its value.
    best: Option<Interval>,
    ruler: Ruler,
    /// Whether nothing needs the interval of the first series until the end.
    is_assessed_last: bool,
}

impl Run<'_, '_> {
    /// Why the run should end now, if it should. On its last points it may meet the tolerance with
    /// fewer than the usual least number.
    fn verdict(&self, is_last: bool) -> Option<Stop> {
        let best = self.best.as_ref().filter(|_| self.options.goal.has_tolerance())?;
        let is_exact = self.history.series.iter().any(|series| series.is_whole_space());
        // The fit may leave out the smallest sets.
        let has_points = 4 * best.points >= 3 * self.options.least_points();
        if self.ruler.excess(&best.error) <= 1.0
            && !best.is_doubtful
            && (has_points || is_last || is_exact)
        {
            Some(Stop::Tolerance)
        } else {
            is_exact.then_some(Stop::Exact)
        }
    }

    /// Evaluates a step of the series `index`, as far as the time allows.
    fn take(&mut self, index: usize, step: Step) -> Result<Status, Halt> {
        match step {
            Step::Add { sets, request } => {
                self.history.series[index].last_request = request;
                self.add(index, &sets)
            }
            Step::Extend { design, layout, replicates, points, keeps_level, whole } => {
                let series = &mut self.history.series[index];
                if keeps_level {
                    series.keep_level();
                }
                let mut tasks = std::mem::take(&mut self.replicates[index]);
                let known = series.sets.iter().skip(tasks.len()).map(|set| (set.seed, set.count));
                let mut starts: Vec<_> = known.collect();
                starts.extend(
                    (tasks.len() + starts.len()..replicates as usize)
                        .map(|_| (self.next_seed(), 0)),
                );
                tasks.extend(self.new_tasks(&design, layout, starts)?);
                // The first replicates take the points that do not divide evenly.
                let mut left = self.evaluator.budget.points_left();
                for (task, r) in tasks.iter_mut().zip(0..) {
                    let end = points / replicates + u64::from(r < points % replicates);
                    task.end = end.clamp(task.next, task.next.saturating_add(left));
                    left -= task.left();
                }
                let status = self.evaluate(&mut tasks, |run, tasks, status| {
                    let earlier = &run.earlier.series[index].sets;
                    let summary = |(r, task): (usize, &Task<Sums>)| {
                        let empty = Set { seed: task.seed, repeats: 1, ..Set::default() };
                        let mut set = earlier.get(r).cloned().unwrap_or(empty);
                        set.extend(task.sink.count, task.sink.moments());
                        set.factors =
                            whole.filter(|_| status == Status::Finished).into_iter().collect();
                        set
                    };
                    let started = tasks.iter().take_while(|task| task.next > 0);
                    run.history.series[index].sets = started.enumerate().map(summary).collect();
                    run.assess(index)
                })?;
                self.replicates[index] = tasks;
                Ok(status)
            }
        }
    }

    /// Evaluates whole sets. One that the time cuts short is dropped.
    fn add(&mut self, index: usize, sets: &[WholeSets]) -> Result<Status, Halt> {
        let (mut tasks, mut summaries) = (Vec::new(), Vec::new());
        for WholeSets { design, layout, set, replicates } in sets {
            let starts = (0..*replicates).map(|_| (self.next_seed(), 0)).collect();
            for task in self.new_tasks(design, *layout, starts)? {
                summaries.push(Set { seed: task.seed, ..set.clone() });
                tasks.push(Task { end: set.count, ..task });
            }
        }
        self.evaluate(&mut tasks, |run, tasks, status| {
            if status == Status::Unfinished {
                return Ok(());
            }
            for (task, set) in
                tasks.iter().zip(summaries.drain(..)).filter(|(task, _)| task.left() == 0)
            {
                run.history.series[index].insert(Set { moments: task.sink.moments(), ..set });
            }
            run.assess(index)
        })
    }

    fn next_seed(&mut self) -> u64 {
        self.history.streams += 1;
        derive_seed(self.options.seed, self.history.streams - 1)
    }

    /// Runs tasks to their end or that of the time. It calls `record` then, and also between waves
    /// if the progress is watched.
    fn evaluate(
        &mut self,
        tasks: &mut [Task<Sums>],
        mut record: impl FnMut(&mut Self, &[Task<Sums>], Status) -> Result<(), Error>,
    ) -> Result<Status, Halt> {
        loop {
            let status = self.evaluator.wave(tasks)?;
            if status == Status::Unfinished && self.options.progress.is_none() {
                continue;
            }
            self.history.points = self.earlier.points + self.evaluator.budget.points();
            for task in tasks.iter().filter(|task| task.sink.count > 0) {
                let (found, expected) = (task.sink.components(), self.earlier.ranges.len());
                if self.earlier.points > 0 && found != expected {
                    return Err(
                        Error::Checkpoint(CheckpointError::OtherValue { found, expected }).into()
                    );
                }
                self.history.include(task.sink.ranges());
            }
            record(self, tasks, status)?;
            self.report();
            if status != Status::Unfinished {
                return Ok(status);
            }
        }
    }

    /// Brings the result up to date, after the series `index` has changed.
    fn assess(&mut self, index: usize) -> Result<(), Error> {
        if self.is_assessed_last && index == 0 {
            self.evaluator.budget.must_finish &= self.history.series[0].sets.is_empty();
            return Ok(());
        }
        let (history, goal) = (&self.history, self.options.goal);
        let assessor = Assessor { dimension: self.dimension, goal, ranges: &history.ranges };
        let has_sets = |index: &usize| !history.series[*index].sets.is_empty();
        if has_sets(&index) {
            self.intervals[index] = Some(assessor.interval(&history.series[index]));
        }
        if let Some((best, ruler)) =
            assessor.overall(history, &mut self.intervals, index, self.options.least_points())?
        {
            (self.best, self.ruler, self.evaluator.budget.must_finish) = (Some(best), ruler, false);
        }
        Ok(())
    }

    fn report(&self) {
        if let (Some(progress), Some(best)) = (self.options.progress, &self.best) {
            let &Interval { ref value, ref error, is_doubtful, scheme, .. } = best;
            let (points, elapsed) = (self.history.points, self.start.elapsed());
            progress(&Progress { value, error, points, elapsed, is_doubtful, scheme });
        }
    }

    /// A task with no points to go for each pair of a seed and a first index.
    fn new_tasks(
        &self,
        design: &Design,
        layout: Layout,
        starts: Vec<(u64, u64)>,
    ) -> Result<Vec<Task<Sums>>, Error> {
        // A generator of short rows is made in less time than it takes to wake a thread.
        const LONG: usize = 256;
        let scattered = self.guard.as_ref().map(|guard| guard.scattered(design, layout));
        let design = scattered.as_ref().unwrap_or(design);
        let task = |(seed, next)| {
            let generator = design.generator(seed)?;
            Ok(Task { generator, layout, seed, next, end: next, sink: Sums::default() })
        };
        parallel::map_if(layout.len >= LONG, starts, task).into_iter().collect()
    }
}
