//! `haarseq measure`.

mod body;
mod json;
mod plot;
mod report;
mod session;
mod text;

use anyhow::{Context, Result};
use intgeo::{ConvexBody, Formula, Measurer, Measures};
use shapeio::{Reader, Shape};

use crate::args::Measure;
use crate::message::{self, usage};
use crate::{memory, output, threads};
use body::Body;
use report::{Input, Report};
use session::{Sampled, Session};

pub(crate) fn run(args: &Measure) -> Result<()> {
    if let Some(path) = &args.plot {
        output::check_plot(path, &args.file)?;
    }
    threads::start(args.threads)?;
    let name = message::name(&args.file);
    let session = Session::start(args, format!("reading {name}"));

    let reader = Reader::new().with_columns(args.columns.iter().cloned()).with_balls(args.balls);
    let shape = reader.read(&args.file)?;
    let dimension = shape.dimension;
    if let Some(order) = args.orders.iter().flatten().find(|&&order| order > dimension) {
        return Err(usage(format_args!(
            "--orders has {order}, and must be from 0 to {dimension}, the dimension of {name}"
        )));
    }
    let report = measure(shape, args, &session).context(name.clone())?;
    let traces = session.finish();

    for warning in report.warnings(args) {
        message::warning(format_args!("{name}: {warning}"));
    }
    if let Some(path) = &args.plot {
        output::write(Some(path), &plot::draw(&report, &traces)?)?;
    }
    output::write(
        None,
        &if args.json { json::render(&report, args) } else { text::render(&report) },
    )
}

fn measure(mut shape: Shape, args: &Measure, session: &Session<'_>) -> Result<Report> {
    let input = Input::new(&shape, args);
    if let Some(radii) = &shape.radii {
        return Ok(Report {
            input,
            hull: None,
            body: Some(Body::of_balls(&shape, radii, session)?),
        });
    }
    let is_mesh = !shape.triangles.is_empty();
    // Two more copies of the points are alive at once, beside some indices.
    memory::require(2 * size_of_val(&shape.coordinates[..]) + 16 * input.points, "the hull")?;
    let polytope = ConvexBody::polytope(&shape.coordinates, shape.dimension)?;
    if !is_mesh {
        shape.coordinates = Vec::new();
    }
    let formula = if args.estimate { Formula::Kubota } else { Formula::Best };
    // A mesh gets at least half of the time, and whatever its hull leaves.
    let hull = measure_hull(&polytope, formula, if is_mesh { 0.5 } else { 1.0 }, args, session)?;
    if args.plot.is_some() && !is_mesh && !args.estimate && !session.has_traces() {
        // Closed forms leave nothing to draw, so show how the estimates approach them.
        measure_hull(&polytope, Formula::Kubota, 1.0, args, session)?;
    }
    drop(polytope);
    let body = is_mesh.then(|| Body::of_mesh(&shape, session)).transpose()?;
    Ok(Report { input, hull: Some(hull), body })
}

/// Measures the hull in `share` of the time that is left.
fn measure_hull(
    polytope: &ConvexBody,
    formula: Formula,
    share: f64,
    args: &Measure,
    session: &Session<'_>,
) -> Result<Measures> {
    session.begin("building the convex hull");
    let record = |order, progress: &intgeo::Progress<'_>| {
        session.record(Sampled::IntrinsicVolume(order), progress);
    };
    let mut measurer = Measurer::new()
        .with_formula(formula)
        .with_integrator(session.integrator())
        .with_time_budget(session.time_left().mul_f64(share))
        .with_progress(&record);
    if let Some(orders) = &args.orders {
        measurer = measurer.with_orders(orders);
    }
    Ok(measurer.measure(polytope)?)
}
