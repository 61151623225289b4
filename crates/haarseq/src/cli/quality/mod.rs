//! `haarseq quality`.

mod angles;
mod args;
mod file;
mod form;
mod plot;
mod report;
mod rows;

use std::ops::ControlFlow;

use anyhow::{Context, Result, anyhow};
use rotgrid::{Domain, Side};
use shapeio::{Array, Format};

use crate::cli::message::{self, usage};
use crate::cli::progress::Bar;
use crate::cli::region::Notation;
use crate::cli::values::{NO_ANGLES, check_form};
use crate::cli::{output, threads};
use crate::quality::{Error, Options, Points};
use crate::{AnySpace, Layout, memory, orientation};
pub(super) use args::Quality;
use report::Report;

pub(crate) fn run(args: &Quality) -> Result<()> {
    let space = AnySpace::new(args.space).map_err(usage)?;
    let domain = orientation::domain(args.space);
    let flags = [("--euler", args.euler.is_some()), ("--scalar-first", args.scalar_first)];
    check_form(&args.space.into(), &flags, args.spherical)?;
    if args.radians && args.euler.is_none() && !args.spherical {
        return Err(usage(NO_ANGLES));
    }
    let group = args.group.point_group(Side::Right)?;
    if group.order() > 1 && domain.is_none() {
        return Err(usage(Error::NoSymmetry(args.space)));
    }
    let Quality { scalar_first, euler, spherical, radians, .. } = *args;
    let notation = Notation { scalar_first, euler, spherical, radians };
    let region = args.region.read(args.space, group, notation)?;
    if let Some(path) = &args.plot {
        output::check_plot(path, &args.file)?;
    }
    threads::start(None)?;
    let name = message::name(&args.file);

    let bar = Bar::new(format!("reading {name}"));
    let array = file::read(&args.file)?;
    memory::require(2 * size_of_val(&array.data[..]), &name)?;
    let mut warnings: Vec<_> =
        array.notes.iter().map(|note| message::plain(&note.to_string())).collect();
    let group = group.with_side(args.group.side(form::usual_side(&array, args)));
    let options = Options { group: Some(group), region, ..Options::default() };
    let (rows, options) = rows::read(&array, args, options, &mut warnings).context(name.clone())?;
    let points = Points::new(&space, rows, options);
    let points = points.map_err(|error| locate(error, &array, args)).context(name.clone())?;
    drop((array, bar));
    warnings.extend_from_slice(points.warnings());
    for warning in &warnings {
        message::warning(format_args!("{name}: {warning}"));
    }

    let (bar, mut shown) = (Bar::new(""), None);
    let measures = points.measure_with_progress(|step, fraction| {
        if shown.replace(step) != Some(step) {
            bar.set_message(step.to_string());
        }
        bar.set_fraction(fraction);
        ControlFlow::Continue(())
    });
    drop(bar);

    let measures = measures.context(name.clone())?;
    let report = Report { file: name, measures };
    if let Some(path) = &args.plot {
        output::write(Some(path), plot::draw(&report, points.rows())?)?;
    }
    let json = args.json.then(|| report.measures.to_json(Some(&report.file), &warnings));
    output::write(None, json.unwrap_or_else(|| report.table()))
}

/// Adds its place in the file to the error about a point.
fn locate(error: Error, array: &Array, args: &Quality) -> anyhow::Error {
    let Error::OffSpace { index, .. } = error else { return error.into() };
    // In a single column, each point takes several lines.
    let is_column = array.data.len() == array.count();
    let row = if is_column { index * Layout::of(args.space).len() } else { index };
    let place = match array.format {
        Format::Npy => array.place(row).to_string(),
        _ => format!("{} (row {})", array.place(row), row + 1),
    };
    let hint = match (orientation::domain(args.space), &array.shape[1..]) {
        (Some(Domain::Rotations), [4]) => "; for angles and a weight, give their axes with --euler",
        (Some(Domain::Directions | Domain::Lines), [3]) => {
            "; for two angles and a weight, use --spherical"
        }
        _ => "",
    };
    anyhow!("{place}: {error}{hint}")
}
