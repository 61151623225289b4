//! `haarseq rule`.

mod args;

use anyhow::Result;
use lowdisc::Space;

use crate::cli::message::{self, usage};
use crate::cli::progress::Bar;
use crate::cli::threads;
use crate::cli::writer::{Source, Threads, Writer};
pub(super) use args::Rule;

pub(crate) fn run(args: &Rule) -> Result<()> {
    let (space, groups) = args.group.quotient(&args.space, args.destination.usual_side())?;
    let source = Source { space: args.space.clone(), layout: space.layout(), is_weighted: true };
    let writer = Writer::new(&args.destination, source)?;
    let threads = threads::start(args.threads)?;
    let threads = args.threads.map_or(Threads::AtMost(threads), |_| Threads::Exactly(threads));

    let bar = Bar::new(format!("preparing {}", args.space));
    let rule = match (args.count, args.degree) {
        (Some(count), _) => space.rule(count, args.seed),
        (None, degree) => space.rule_of_degree(degree.unwrap_or(0), args.seed),
    };
    let rule = rule.map_err(|error| usage(format_args!("{}: {error}", args.space)))?;
    drop(bar);
    let count = rule.point_count();
    writer.write(writer.open()?, rule.generator()?, 0..count, threads)?;

    let degree = match rule.degree() {
        0 => "degree 0: a lattice with equal weights, since no rule is so small".to_owned(),
        u32::MAX => "every degree: the whole space".to_owned(),
        degree => format!("degree {degree}"),
    };
    groups.iter().for_each(message::summary);
    message::summary(format_args!("{count} point{}, {degree}", if count == 1 { "" } else { "s" }));
    if let Some(kind) = space.fixed_rule().filter(|_| args.seed != 0 && rule.degree() > 0) {
        let doubt = "is the same for every seed, so seeds give no error bar";
        message::warning(format_args!("{kind} {doubt}"));
    }
    Ok(())
}
