//! `haarseq sample`.

mod args;

use std::ops::Range;

use anyhow::Result;
use lowdisc::{Generator, MAX_ELEMENT_LEN, Space};

use crate::AnyProduct;
use crate::cli::message::usage;
use crate::cli::progress::Bar;
use crate::cli::threads;
use crate::cli::writer::{Source, Threads, Writer};
pub(super) use args::Sample;

pub(crate) fn run(args: &Sample) -> Result<()> {
    let space = AnyProduct::new(args.space.clone()).map_err(usage)?;
    let source = Source { space: args.space.clone(), layout: space.layout(), is_weighted: false };
    let writer = Writer::new(&args.destination, source)?;
    if args.skip.is_some() && !args.method.is_extensible() {
        let method = args.method;
        return Err(usage(format_args!("--skip cannot be used with {method}, which is one set")));
    }
    let threads = threads::start(args.threads)?;
    let threads = args.threads.map_or(Threads::AtMost(threads), |_| Threads::Exactly(threads));

    let bar = Bar::new(format!("preparing {}", args.space));
    let (generator, indices) =
        prepare(args, &space).map_err(|e| usage(format_args!("{}: {e}", args.space)))?;
    drop(bar);
    writer.write(writer.open()?, generator, indices, threads)
}

/// The generator and the indices to write, with every limit checked.
fn prepare(args: &Sample, space: &AnyProduct) -> Result<(Box<dyn Generator>, Range<u64>)> {
    let (len, limit) = (space.element_len(), MAX_ELEMENT_LEN);
    anyhow::ensure!(len <= limit, "a point has {len} numbers, and the limit is {limit}");
    let mut generator = space.design(args.method, args.count.max(1))?.generator(args.seed)?;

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
    if args.count > 0 && space.element_len() > 0 {
        let mut row = vec![0.0; space.element_len()];
        if generator.has_random_access() {
            generator.boxed_clone().fill(end - 1, &mut row)?;
        } else {
            generator.fill(first, &mut row)?;
        }
    }
    Ok((generator, first..end))
}
