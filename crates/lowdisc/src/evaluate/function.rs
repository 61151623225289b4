//! Where the user's function is called: on threads, or in batches on the caller's thread.

use std::fmt;

use lanemath::LANES;

use super::{Failures, Halt, Layout, Sink, Task};
use crate::check::check_len;
use crate::{Generator, Space, panels, parallel};

/// Appends the values at a number of rows to an empty list.
pub type Evaluate<'a> = Box<dyn FnMut(usize, &[f64], &mut Vec<f64>) -> Result<(), Halt> + 'a>;

/// Makes an [`Evaluate`] for each piece of work that a thread takes.
type PerThread<'a, 'f> = &'a (dyn Fn() -> Evaluate<'f> + Sync);

/// A user's function, and how it is called.
pub enum Function<'a, 'f> {
    /// Runs on the threads of the current pool.
    Threads(PerThread<'a, 'f>),
    /// Gets all the points of a round at once.
    Batches(Evaluate<'f>),
}

impl<'f> Function<'_, 'f> {
    /// The function that gets the rows of a batch, and returns the same number of values for each.
    pub fn of_batches<E>(
        mut function: impl FnMut(&[f64]) -> Result<Vec<f64>, E> + 'f,
        failures: &'f Failures<E>,
    ) -> Self {
        let mut components = None;
        Self::Batches(Box::new(move |count, rows, values| {
            *values = function(rows).map_err(|error| failures.keep(error))?;
            let components = *components.get_or_insert(values.len().div_ceil(count));
            Ok(check_len(values.len(), count * components)?)
        }))
    }

    /// The values at `count` rows of length `len`.
    pub(super) fn values(
        &mut self,
        (rows, count, len): (&[f64], usize, usize),
        is_long: bool,
    ) -> Result<Vec<f64>, Halt> {
        let on = |evaluate: &mut Evaluate<'_>, first: usize, count: usize| {
            let mut values = Vec::new();
            evaluate(count, &rows[first * len..][..count * len], &mut values).map(|()| values)
        };
        match self {
            Self::Batches(evaluate) => on(evaluate, 0, count),
            Self::Threads(function) => {
                let piece = if is_long { count.div_ceil(2 * parallel::threads()) } else { count };
                let part = |first: usize| on(&mut function(), first, piece.min(count - first));
                let parts = parallel::map_if(is_long, (0..count).step_by(piece).collect(), part);
                Ok(parts.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
            }
        }
    }

    /// Advances each task by up to `quota` points. `is_long` says whether that is worth waking
    /// threads for.
    pub(super) fn call<S: Sink>(
        &mut self,
        tasks: &mut [&mut Task<S>],
        quota: u64,
        is_long: bool,
    ) -> Result<(), Halt> {
        match self {
            Self::Batches(evaluate) => batch(evaluate, tasks, quota),
            Self::Threads(function) if !is_long || parallel::threads() == 1 => {
                // The tasks share their buffers, which cost as much as a few dozen cheap points.
                let mut blocks = Blocks::new::<S>(tasks[0].layout.len, function());
                tasks.iter_mut().try_for_each(|task| blocks.advance(task, quota))
            }
            Self::Threads(function) => {
                // Two pieces to a thread even out their speeds.
                let total: u64 = tasks.iter().map(|task| task.left().min(quota)).sum();
                let piece = total.div_ceil(2 * parallel::threads() as u64);
                let advance = |task: &mut &mut Task<S>| advance(task, quota, piece, *function);
                parallel::map(tasks.iter_mut().collect(), advance).into_iter().collect()
            }
        }
    }
}

/// The function of a batch of rows that calls `push` on the element of each, to append its values.
pub fn on_elements<'a, S: Space>(
    space: &'a S,
    push: &'a impl Fn(&S::Element, &mut Vec<f64>) -> Result<(), Halt>,
) -> Evaluate<'a> {
    Box::new(move |_, rows, values| {
        let mut element = None;
        for row in rows.chunks_exact(space.element_len()) {
            let element = element.get_or_insert_with(|| space.element(row));
            space.set_element(element, row);
            push(element, values)?;
        }
        Ok(())
    })
}

impl fmt::Debug for Function<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}

fn batch<S: Sink>(
    evaluate: &mut Evaluate<'_>,
    tasks: &mut [&mut Task<S>],
    quota: u64,
) -> Result<(), Halt> {
    let (mut rows, mut weights, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for task in &mut *tasks {
        let range = (task.next, task.left().min(quota) as usize);
        task.layout.read(&mut *task.generator, range, &mut rows, &mut weights)?;
    }
    evaluate(weights.len(), &rows, &mut values)?;
    let (components, mut start) = (values.len() / weights.len(), 0);
    for task in tasks {
        let end = start + task.left().min(quota) as usize;
        task.deliver(&values[start * components..end * components], &weights[start..end])?;
        start = end;
    }
    Ok(())
}

/// Advances one task, on several threads if it has more than `piece` points. Their values are
/// then held until they can be delivered in order.
fn advance<S: Sink>(
    task: &mut Task<S>,
    quota: u64,
    piece: u64,
    function: PerThread<'_, '_>,
) -> Result<(), Halt> {
    let (layout, first, count) = (task.layout, task.next, task.left().min(quota));
    let end = first + count;
    if count <= piece || !task.generator.has_random_access() {
        return Blocks::new::<S>(layout.len, function()).advance(task, quota);
    }
    let (share, generator) = (count.div_ceil(count.div_ceil(piece)), &task.generator);
    let part = |start: u64| {
        let (mut generator, mut blocks) =
            (generator.clone(), Blocks::new::<S>(layout.len, function()));
        let (mut values, mut weights, end) = (Vec::new(), Vec::new(), end.min(start + share));
        while start + (weights.len() as u64) < end {
            blocks.evaluate((&mut *generator, layout), start + weights.len() as u64, end)?;
            values.extend_from_slice(&blocks.values);
            weights.extend_from_slice(&blocks.weights);
        }
        Ok::<_, Halt>((values, weights))
    };
    for part in parallel::map((first..end).step_by(share as usize).collect(), part) {
        let (values, weights) = part?;
        task.deliver(&values, &weights)?;
    }
    Ok(())
}

/// Evaluates points in blocks whose rows, and whose values, each fit the first-level cache.
struct Blocks<'f> {
    evaluate: Evaluate<'f>,
    size: usize,
    least_size: usize,
    rows: Vec<f64>,
    weights: Vec<f64>,
    values: Vec<f64>,
}

impl<'f> Blocks<'f> {
    fn new<S: Sink>(row_len: usize, evaluate: Evaluate<'f>) -> Self {
        let size = Self::size_for(row_len, panels::points_at_once(row_len));
        let [rows, weights, values] = Default::default();
        Self { evaluate, size, least_size: S::LEAST_BLOCK, rows, weights, values }
    }

    fn size_for(len: usize, multiple: usize) -> usize {
        (4096 / len.max(1)).clamp(1, 256).next_multiple_of(multiple)
    }

    /// Advances a task by up to `quota` points, on this thread.
    fn advance<S: Sink>(&mut self, task: &mut Task<S>, quota: u64) -> Result<(), Halt> {
        let end = task.next + task.left().min(quota);
        while task.next < end {
            self.evaluate((&mut *task.generator, task.layout), task.next, end)?;
            task.deliver(&self.values, &self.weights)?;
        }
        Ok(())
    }

    /// Evaluates the block from index `first`, or its part before `end`.
    fn evaluate(
        &mut self,
        (generator, layout): (&mut dyn Generator, Layout),
        first: u64,
        end: u64,
    ) -> Result<(), Halt> {
        // Blocks end at multiples of their size, so that no group of lanes is made twice.
        let count = (self.size as u64 - first % self.size as u64).min(end - first) as usize;
        [&mut self.rows, &mut self.weights, &mut self.values].into_iter().for_each(Vec::clear);
        layout.read(generator, (first, count), &mut self.rows, &mut self.weights)?;
        self.values.reserve(count);
        (self.evaluate)(count, &self.rows, &mut self.values)?;
        self.size =
            self.size.min(Self::size_for(self.values.len() / count, LANES).max(self.least_size));
        Ok(())
    }
}
