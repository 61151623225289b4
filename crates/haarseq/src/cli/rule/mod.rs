//! `haarseq rule`.

mod args;

use anyhow::Result;
use lowdisc::Space;

use crate::cli::message::{self, usage};
use crate::cli::progress::Bar;
use crate::cli::threads;
use crate::cli::writer::{Source, Threads, Writer};
use crate::{AnyProduct, SpaceName};
pub(super) use args::Rule;

pub(crate) fn run(args: &Rule) -> Result<()> {
    let space = AnyProduct::new(args.space.clone()).map_err(usage)?;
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
    message::summary(format_args!("{count} point{}, {degree}", if count == 1 { "" } else { "s" }));
    let has_cube = args.space.parts().iter().any(|part| matches!(part, SpaceName::Cube(_)));
    if has_cube && args.seed != 0 && rule.degree() > 0 {
        message::warning(
            "a Gauss rule on a cube is the same for every seed, so seeds give no error bar",
        );
    }
    Ok(())
}
