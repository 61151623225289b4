//! `haarseq sample`.

mod args;

use anyhow::Result;

use crate::cli::message::{self, usage};
use crate::cli::progress::Bar;
use crate::cli::threads;
use crate::cli::writer::{Source, Threads, Writer};
pub(super) use args::Sample;

pub(crate) fn run(args: &Sample) -> Result<()> {
    let (space, groups) = args.group.quotient(&args.space, args.destination.usual_side())?;
    let source = Source { space: args.space.clone(), layout: space.layout(), is_weighted: false };
    let writer = Writer::new(&args.destination, source)?;
    if args.skip.is_some() && !args.method.is_extensible() {
        let method = args.method;
        return Err(usage(format_args!("--skip cannot be used with {method}, which is one set")));
    }
    let threads = threads::start(args.threads)?;
    let threads = args.threads.map_or(Threads::AtMost(threads), |_| Threads::Exactly(threads));

    let bar = Bar::new(format!("preparing {}", args.space));
    let first = args.skip.unwrap_or(0);
    let generator = space.generator(args.method, args.seed, first, args.count);
    let generator = generator.map_err(|error| usage(format_args!("{}: {error}", args.space)))?;
    drop(bar);
    writer.write(writer.open()?, generator, first..first + args.count, threads)?;
    groups.iter().for_each(message::summary);
    Ok(())
}
