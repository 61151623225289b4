//! `haarseq measure`.

mod args;
mod plot;
mod text;

use anyhow::Result;
use intgeo::{Formula, Opening};
use shapeio::{Note, Reader};

use crate::cli::message::{self, usage};
use crate::cli::progress::Bar;
use crate::cli::{output, threads};
use crate::measure::{Error, Goal, Measurer, Progress, Report, Warning};
use args::Frame;
pub(super) use args::Measure;

pub(super) fn run(args: &Measure) -> Result<()> {
    if let Some(path) = &args.plot {
        output::check_plot(path, &args.file)?;
    }
    threads::start(args.threads)?;
    let name = message::name(&args.file);
    let report = measure(args).map_err(|error| match error {
        Error::Order { order, dimension } => usage(format_args!(
            "--orders has {order}, and must be from 0 to {dimension}, the dimension of {name}"
        )),
        Error::Extents(_) => usage(format_args!("{name}: {error}")),
        // The reader's errors name the file.
        Error::Read(error) => error.into(),
        error => anyhow::Error::new(error).context(name.clone()),
    })?;

    for warning in &report.warnings {
        let hint = match warning {
            Warning::Shortfall { budget: Some(_), .. }
            | Warning::Open(Opening::OutOfTime)
            | Warning::BoxNotProved
            | Warning::CavitiesNotSought => "; --max-seconds sets the budget",
            Warning::File(Note::Frames { .. }) => {
                "; --frame picks another, and --frame all joins them"
            }
            _ => "",
        };
        message::warning(format_args!("{name}: {warning}{hint}"));
    }
    if let Some(path) = &args.plot {
        output::write(Some(path), plot::draw(&report, &text::title(&report.input, args))?)?;
    }
    output::write(None, if args.json { report.to_json() } else { text::render(&report, args) })
}

fn measure(args: &Measure) -> Result<Report, Error> {
    let bar = Bar::new("");
    let show = |progress: &Progress| {
        bar.set_fraction(progress.fraction);
        bar.set_message(progress.step.to_string());
    };
    let mut measurer = Measurer::new()
        .with_goal(args.count.map_or(Goal::Tolerance(args.tolerance), Goal::Count))
        .with_time_budget(args.max_seconds)
        .with_seed(args.seed)
        .with_extents(args.extents)
        .with_formula(if args.estimate { Formula::Kubota } else { Formula::Best })
        .with_traces(args.plot.is_some())
        .with_progress(&show);
    if let Some(method) = args.method {
        measurer = measurer.with_method(method);
    }
    if let Some(keys) = &args.only {
        measurer = measurer.with_only(keys);
    }
    if let Some(orders) = &args.orders {
        measurer = measurer.with_orders(orders);
    }
    measurer.measure_file(&args.file, &reader(args))
}

fn reader(args: &Measure) -> Reader {
    let mut reader = Reader::new()
        .with_columns(args.columns.iter().cloned())
        .with_balls(args.balls)
        .with_water(!args.without_water);
    if let Some(radii) = &args.radii {
        reader = reader.with_radii(radii.clone());
    }
    if let Some(probe) = args.probe {
        reader = reader.with_probe(probe);
    }
    match args.frame {
        Some(Frame::One(frame)) => reader.with_frame(frame),
        Some(Frame::All) => reader.with_all_frames(),
        None => reader,
    }
}
