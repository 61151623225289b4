//! `haarseq sample`.

mod args;
mod encode;
mod stream;

use std::ops::Range;

use anyhow::Result;
use lowdisc::nalgebra::UnitQuaternion;
use lowdisc::{Design, Generator, Space};
use orthoseq::{SpecialOrthogonal, Sphere};

use crate::cli::message::usage;
use crate::cli::output::Output;
use crate::cli::progress::Bar;
use crate::cli::threads;
use crate::{AnySpace, Layout, SpaceName, memory};
use args::Format;
pub(super) use args::Sample;
use stream::Stream;

pub(crate) fn run(args: &Sample) -> Result<()> {
    let space = AnySpace::new(args.space).map_err(usage)?;
    if args.quaternions && args.space != SpaceName::SpecialOrthogonal(3) {
        return Err(usage(format_args!("--quaternions is for so:3, not {}", args.space)));
    }
    if args.skip.is_some() && !args.method.is_extensible() {
        let method = args.method;
        return Err(usage(format_args!("--skip cannot be used with {method}, which is one set")));
    }
    let layout = if args.quaternions { Layout::Quaternion } else { space.layout() };
    let extension = args.output.as_ref().and_then(|path| path.extension());
    let is_npy = extension.is_some_and(|extension| extension.eq_ignore_ascii_case("npy"));
    let format = args.format.unwrap_or(if is_npy { Format::Npy } else { Format::Csv });
    let threads = threads::start(args.threads)?;

    let bar = Bar::new(format!("preparing {}", args.space));
    let (generator, indices) =
        prepare(args, &space, layout).map_err(|e| usage(format_args!("{}: {e}", args.space)))?;
    drop(bar);
    let stream = Stream::new(indices, layout.len(), format);
    memory::require(stream.bytes_per_thread(), &args.space.to_string())?;

    let output = Output::open(args.output.as_deref())?;
    if format == Format::Npy && output.is_terminal() {
        return Err(usage(
            "npy is binary, and is not written to a terminal: use -o FILE or a pipe",
        ));
    }
    output.check_room(encode::least_bytes(format, layout, args.count))?;

    // Points on the terminal are their own sign of progress, and a bar would garble them.
    let label = format!("{} points of {}", args.count, args.space);
    let bar = if output.is_terminal() { Bar::hidden() } else { Bar::new(label) };
    output.write(&encode::header(format, layout, args.count))?;
    let threads =
        if args.threads.is_some() { threads } else { threads.min(stream.frugal_threads()) };
    stream.run(generator, threads, &output, &bar)?;
    output.finish()
}

/// The generator and the indices to write, with every limit checked.
fn prepare(
    args: &Sample,
    space: &AnySpace,
    layout: Layout,
) -> Result<(Box<dyn Generator>, Range<u64>)> {
    let mut design = space.design(args.method, args.count.max(1))?;
    if args.quaternions {
        design = as_quaternions(design)?;
    }
    let mut generator = design.generator(args.seed)?;

    let (first, limit) = (args.skip.unwrap_or(0), generator.count());
    let Some(end) = first.checked_add(args.count).filter(|&end| end <= limit) else {
        let last = (u128::from(first) + u128::from(args.count)).saturating_sub(1).max(first.into());
        anyhow::bail!(
            "index {last} is past the end of `{}`, which has {limit} points",
            args.method
        );
    };
    // A construction may fail to reach an index that it has. Without random access the
    // hard step is the first, and the generator stays there.
    if args.count > 0 && layout.len() > 0 {
        let mut row = vec![0.0; layout.len()];
        if generator.has_random_access() {
            generator.boxed_clone().fill(end - 1, &mut row)?;
        } else {
            generator.fill(first, &mut row)?;
        }
    }
    Ok((generator, first..end))
}

fn as_quaternions(matrices: Design) -> Result<Design> {
    let rotations = SpecialOrthogonal::new(3)?.fixed::<UnitQuaternion<f64>>()?;
    let convert = move |_: u64, matrix: &[f64], row: &mut [f64]| {
        row.copy_from_slice(rotations.element(matrix).coords.as_slice());
    };
    Ok(matrices.map(&rotations, &Sphere::new(4)?, move |_| Ok(convert)))
}
