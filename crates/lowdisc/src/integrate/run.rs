//! The loop of every integration: plan a step, evaluate it, and estimate the error.

use std::time::{Duration, Instant};

use super::checkpoint::Checkpoint;
use super::estimate::{Estimate, Progress, Stop};
use super::history::{History, Set};
use super::model::{ErrorModel, Interval};
use super::options::Integrator;
use super::plan::{Planner, State, Step, WholeSets};
use super::symmetry::SymmetryCheck;
use super::tally::Sums;
use super::tolerance::Criterion;
use crate::evaluate::{Budget, Evaluator, Function, Halt, Layout, Sink, Status, Task};
use crate::space::{DynSpace, check_element_len};
use crate::{CheckpointError, Design, Error, Method, derive_seed, parallel};

/// Integrates. With a checkpoint it continues that run, and updates the checkpoint if it succeeds.
pub(super) fn run(
    options: &Integrator<'_>,
    checkpoint: Option<&mut Checkpoint>,
    space: &DynSpace,
    function: Function<'_, '_>,
) -> Result<Estimate<Vec<f64>>, Halt> {
    options.check()?;
    check_element_len(space.element_len())?;
    let (points, history) = match &checkpoint {
        Some(checkpoint) => checkpoint.open(space, options.points)?,
        None => (options.points, History::default()),
    };
    let (estimate, history) =
        run_from(&Integrator { points, ..*options }, space, function, history)?;
    if let Some(checkpoint) = checkpoint {
        *checkpoint = Checkpoint::of(space, points, history);
    }
    Ok(estimate)
}

/// Continues the run that `history` records, and returns the estimate and the new history.
fn run_from(
    options: &Integrator<'_>,
    space: &DynSpace,
    function: Function<'_, '_>,
    mut history: History,
) -> Result<(Estimate<Vec<f64>>, History), Halt> {
    let points = options.point_budget.saturating_sub(history.points);
    let budget = Budget::new(points, options.time_budget.unwrap_or(Duration::MAX));
    let lattices = |count| space.design(Method::Lattice, count);
    let mut planner =
        budget.prepare(|| Planner::new(options, space, &lattices))?.ok_or(Error::OutOfTime)?;
    planner.arrange(&mut history);
    let symmetry_check = SymmetryCheck::new(space.capabilities().equivalence(), history.points);
    let needs_early_results = options.progress.is_some() || budget.has_deadline();
    let mut run = Run {
        defers_interval: !needs_early_results && !planner.needs_intervals(),
        options,
        least_points: planner.least_points,
        symmetry_check: symmetry_check.filter(|_| options.checks_symmetry),
        evaluator: Evaluator::new(function, budget),
        start: Instant::now(),
        dimension: space.cube_dimension(),
        replicates: history.series.iter().map(|_| Vec::new()).collect(),
        intervals: vec![None; history.series.len()],
        earlier: history.clone(),
        history,
        criterion: options.goal.criterion(&[]),
        best: None,
    };
    (0..run.intervals.len()).try_for_each(|index| run.update_estimate(index))?;

    let stop = loop {
        if let Some(stop) = run.reason_to_stop(false) {
            break stop;
        }
        if let Some(symmetry_check) = &mut run.symmetry_check {
            symmetry_check.check(&mut run.evaluator, space, (run.history.points, options.seed))?;
            run.history.points = run.earlier.points + run.evaluator.budget.points();
        }
        let state = State {
            history: &run.history,
            intervals: &run.intervals,
            criterion: &run.criterion,
            budget: &run.evaluator.budget,
            dimension: run.dimension,
        };
        let next = match state.budget.points_left() {
            0 => Some(None),
            _ => state.budget.prepare(|| planner.next(&state))?,
        };
        let status = match next {
            Some(Some((index, step))) => run.take(index, step)?,
            Some(None) => break run.reason_to_stop(true).unwrap_or(Stop::PointBudget),
            None => Status::OutOfTime,
        };
        if status == Status::OutOfTime {
            break Stop::TimeBudget;
        }
    };
    if std::mem::take(&mut run.defers_interval) {
        run.update_estimate(0)?;
    }
    let Interval { value, error, is_doubtful, scheme, .. } = run.best.ok_or(Error::OutOfTime)?;
    let estimate = Estimate::new(value, error, run.history.points, stop);
    Ok((Estimate { is_doubtful, scheme: Some(scheme), ..estimate }, run.history))
}

struct Run<'a, 'f> {
    options: &'a Integrator<'a>,
    /// The evaluations before the tolerance is first tested.
    least_points: u64,
    evaluator: Evaluator<'a, 'f>,
    symmetry_check: Option<SymmetryCheck>,
    start: Instant,
    dimension: usize,
    /// The history at the start of this call, which is empty unless it resumes a run.
    earlier: History,
    history: History,
    /// For each series that is a sequence, its replicates with their sums since the start of this
    /// call.
    replicates: Vec<Vec<Task<Sums>>>,
    intervals: Vec<Option<Interval>>,
    /// The estimate from all series so far.
    best: Option<Interval>,
    criterion: Criterion,
    /// Whether the interval of the first series is computed only once, at the end. That saves time
    /// if neither the planner nor a progress report needs it.
    defers_interval: bool,
}

impl Run<'_, '_> {
    /// Why the run should end now, if it should. If `is_last` the budget allows no further step,
    /// and the tolerance may then count as met with fewer than `least_points`.
    fn reason_to_stop(&self, is_last: bool) -> Option<Stop> {
        let best = self.best.as_ref().filter(|_| self.options.goal.has_tolerance())?;
        let is_exact = self.history.series.iter().any(|series| series.is_whole_space());
        // A quarter may be lacking, since the fit may leave out the smallest sets.
        let has_points = 4 * best.points >= 3 * self.least_points;
        if self.criterion.excess(&best.error) <= 1.0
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
            Step::Extend { design, layout, replicates, points, records_spread, whole } => {
                let series = &mut self.history.series[index];
                if records_spread {
                    series.record_spread();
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
                    run.update_estimate(index)
                })?;
                self.replicates[index] = tasks;
                Ok(status)
            }
        }
    }

    /// Evaluates whole sets. A set that the time budget cuts short is dropped.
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
            run.update_estimate(index)
        })
    }

    fn next_seed(&mut self) -> u64 {
        self.history.streams += 1;
        derive_seed(self.options.seed, self.history.streams - 1)
    }

    /// Runs the tasks until they finish or the time budget ends, and then calls `record`. If
    /// progress is reported, it also calls `record` after each round of the evaluator.
    fn evaluate(
        &mut self,
        tasks: &mut [Task<Sums>],
        mut record: impl FnMut(&mut Self, &[Task<Sums>], Status) -> Result<(), Error>,
    ) -> Result<Status, Halt> {
        loop {
            let status = self.evaluator.round(tasks)?;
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
                self.history.include(&task.sink.ranges());
            }
            record(self, tasks, status)?;
            self.report();
            if status != Status::Unfinished {
                return Ok(status);
            }
        }
    }

    /// Updates the estimate after the series `index` has changed.
    fn update_estimate(&mut self, index: usize) -> Result<(), Error> {
        if self.defers_interval && index == 0 {
            self.evaluator.budget.must_finish &= self.history.series[0].sets.is_empty();
            return Ok(());
        }
        let (history, goal) = (&self.history, self.options.goal);
        let model = ErrorModel { dimension: self.dimension, goal, ranges: &history.ranges };
        let has_sets = |index: &usize| !history.series[*index].sets.is_empty();
        if has_sets(&index) {
            self.intervals[index] = Some(model.interval(&history.series[index]));
        }
        if let Some((best, criterion)) =
            model.overall(history, &mut self.intervals, index, self.least_points)?
        {
            (self.best, self.criterion, self.evaluator.budget.must_finish) =
                (Some(best), criterion, false);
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

    /// Makes one task for each pair of a seed and a first index. The caller sets their ends.
    fn new_tasks(
        &self,
        design: &Design,
        layout: Layout,
        starts: Vec<(u64, u64)>,
    ) -> Result<Vec<Task<Sums>>, Error> {
        // A generator of short rows is made in less time than it takes to wake a thread.
        const LONG: usize = 256;
        let images = self.symmetry_check.as_ref().map(|own| own.with_random_images(design, layout));
        let design = images.as_ref().unwrap_or(design);
        let task = |(seed, next)| {
            let generator = design.generator(seed)?;
            Ok(Task { generator, layout, seed, next, end: next, sink: Sums::default() })
        };
        parallel::map_if(layout.len >= LONG, starts, task).into_iter().collect()
    }
}
