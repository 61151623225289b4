//! Where the integrand is called: on threads, or in batches on the caller's.

use lanemath::LANES;

use super::round::{Layout, Replicate};
use super::tally::RUN;
use crate::{Error, Generator, parallel};

/// Why a run ends without an estimate.
pub(super) enum Halt {
    Error(Error),
    /// The integrand failed. Its error is kept by the caller, under this number.
    Integrand(usize),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Appends the values at a number of rows to an empty list.
pub(super) type Evaluate<'a> =
    Box<dyn FnMut(usize, &[f64], &mut Vec<f64>) -> Result<(), Halt> + 'a>;

pub(super) enum Evaluator<'a, 'i> {
    /// Makes an [`Evaluate`] for each task.
    Threads(&'a (dyn Fn() -> Evaluate<'i> + Sync)),
    /// Gets all the points of a wave at once.
    Batches(Evaluate<'i>),
}

/// A copy, and the number of points to add to it.
pub(super) type Job<'a> = (&'a mut Replicate, u64);

impl Evaluator<'_, '_> {
    /// Does the jobs. `is_long` says whether they are worth waking threads for.
    pub(super) fn run(
        &mut self,
        layout: Layout,
        jobs: Vec<Job<'_>>,
        is_long: bool,
    ) -> Result<(), Halt> {
        match self {
            Self::Batches(evaluate) => batch(evaluate, layout, jobs),
            Self::Threads(integrand) => {
                // Two tasks to a thread even out their speeds.
                let threads = if is_long { parallel::threads() } else { 1 };
                let parts = if threads > 1 { (2 * threads).div_ceil(jobs.len()) } else { 1 };
                let extend = |job| extend(job, layout, parts as u64, *integrand);
                parallel::map_if(threads > 1, jobs, extend).into_iter().collect()
            }
        }
    }
}

fn batch(evaluate: &mut Evaluate<'_>, layout: Layout, mut jobs: Vec<Job<'_>>) -> Result<(), Halt> {
    let (mut rows, mut weights, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (copy, count) in &mut jobs {
        layout.read(
            &mut *copy.generator,
            (copy.sums.count, *count as usize),
            &mut rows,
            &mut weights,
        )?;
    }
    evaluate(weights.len(), &rows, &mut values)?;
    let (components, mut start) = (values.len() / weights.len(), 0);
    for (copy, count) in jobs {
        let end = start + count as usize;
        copy.sums.add(&values[start * components..end * components], &weights[start..end])?;
        start = end;
    }
    Ok(())
}

/// Does one job, in up to `parts` tasks. Split work holds its values until they can be added in order.
fn extend<'i>(
    (copy, count): Job<'_>,
    layout: Layout,
    parts: u64,
    integrand: &(dyn Fn() -> Evaluate<'i> + Sync),
) -> Result<(), Halt> {
    let Replicate { generator, sums } = copy;
    let (first, end) = (sums.count, sums.count + count);
    if parts == 1 || count == 1 || !generator.has_random_access() {
        return blocks(&mut **generator, layout, first..end, integrand(), |v, w| sums.add(v, w));
    }
    let share = count.div_ceil(parts);
    let part = |start: u64| {
        let (mut values, mut weights) = (Vec::new(), Vec::new());
        let indices = start..end.min(start + share);
        blocks(&mut *generator.boxed_clone(), layout, indices, integrand(), |v, w| {
            values.extend_from_slice(v);
            weights.extend_from_slice(w);
            Ok(())
        })?;
        Ok::<_, Halt>((values, weights))
    };
    for part in parallel::map((first..end).step_by(share as usize).collect(), part) {
        let (values, weights) = part?;
        sums.add(&values, &weights)?;
    }
    Ok(())
}

/// Evaluates some points a block at a time, and gives each block's values and weights to `sink`.
fn blocks(
    generator: &mut dyn Generator,
    layout: Layout,
    indices: std::ops::Range<u64>,
    mut evaluate: Evaluate<'_>,
    mut sink: impl FnMut(&[f64], &[f64]) -> Result<(), Error>,
) -> Result<(), Halt> {
    // A block's rows, and its values once their number is known, each fit the first-level cache.
    // Long values still get a whole run, since each block costs a pass over their tallies.
    let size = |len: usize| (4096 / len.max(1)).clamp(1, 256).next_multiple_of(LANES);
    let (mut first, mut block) = (indices.start, size(layout.len));
    let (mut rows, mut weights, mut values) = (Vec::new(), Vec::new(), Vec::new());
    while first < indices.end {
        // Blocks end at multiples of their size, so that no group of lanes is made twice.
        let count = (block as u64 - first % block as u64).min(indices.end - first) as usize;
        [&mut rows, &mut weights, &mut values].into_iter().for_each(Vec::clear);
        layout.read(generator, (first, count), &mut rows, &mut weights)?;
        evaluate(count, &rows, &mut values)?;
        sink(&values, &weights)?;
        (first, block) = (first + count as u64, block.min(size(values.len() / count).max(RUN)));
    }
    Ok(())
}
