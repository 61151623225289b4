//! `haarseq quality`.

mod args;
mod plot;
mod report;
mod rows;

use anyhow::{Context, Result};
use lowdisc::{Evenness, Metric, PointSet, Space};

use crate::AnySpace;
use crate::cli::progress::Bar;
use crate::cli::{message, output, threads};
pub(super) use args::Quality;
use report::Report;

/// Past this dimension the search for the covering radius misses the deepest holes.
const MAX_COVERED_DIMENSION: usize = 4;

pub(crate) fn run(args: &Quality) -> Result<()> {
    let space = AnySpace::new(args.space).map_err(message::usage)?;
    if let Some(path) = &args.plot {
        output::check_plot(path, &args.file)?;
    }
    threads::start(None)?;
    let name = message::name(&args.file);

    let bar = Bar::new(format!("reading {name}"));
    let mut array = shapeio::read_array(&args.file)?;
    let (total, notes) = (array.count(), std::mem::take(&mut array.notes));
    let rows = rows::check(array, args.space, &space).context(name.clone())?;
    let count = match args.count {
        Some(count) => count.min(total as u64) as usize,
        None => affordable(total, &space),
    };
    let rows = &rows[..count * space.element_len()];
    let points = PointSet::new(&space, rows).context(name.clone())?;
    drop(bar);

    let mut warnings: Vec<_> = notes.iter().map(|note| message::plain(&note.to_string())).collect();
    if count < total && args.count.is_none() {
        let times = (total as f64 / count as f64).powi(2);
        warnings.push(format!(
            "measuring only the first {count} of {total} points, which is fair to a sequence but \
             not to a grid or lattice; -n {total} measures all, in {times:.0} times as long"
        ));
    }
    for warning in &warnings {
        message::warning(format_args!("{name}: {warning}"));
    }

    let bar = Bar::new(format!("comparing {count} points in pairs"));
    let mut history: Vec<Evenness> = Vec::new();
    let evenness = points.evenness_with_progress(|so_far| {
        // Evenly spaced on a logarithmic axis, and at the powers of 2, where Sobol is best.
        let next = history.last().map_or(1, |last| last.count + last.count / 32 + 1);
        if so_far.count >= next || so_far.count.is_power_of_two() || so_far.count == count {
            history.push(*so_far);
        }
        bar.set_fraction((so_far.count as f64 / count as f64).powi(2));
    });
    bar.set_message("searching for the covering radius");
    let is_covered = space.cube_dimension() <= MAX_COVERED_DIMENSION;
    let covering_radius = is_covered.then(|| points.covering_radius()).transpose()?;
    drop(bar);

    let report =
        Report { file: name, space: args.space, total, evenness, covering_radius, warnings };
    if let Some(path) = &args.plot {
        output::write(Some(path), plot::draw(&report, &history, rows)?)?;
    }
    output::write(None, if args.json { report.json() } else { report.table() })
}

/// All the points if they take at most about a minute of one core, and otherwise the largest
/// power of 2 that does. It counts operations, so the answer is the same on every machine.
fn affordable(total: usize, space: &AnySpace) -> usize {
    const OPERATIONS: u64 = 1 << 38;
    // A pair's square root costs about as much as four coordinates.
    let most = (2 * OPERATIONS / (space.embedding_len() as u64 + 4)).isqrt().max(1) as usize;
    if total <= most { total } else { 1 << most.ilog2() }
}
