//! The measures of a shape, as the text of `haarseq measure --json`.

use std::num::NonZero;
use std::path::PathBuf;

use haarseq::intgeo::Formula;
use haarseq::measure::{Error, Goal, Key, Measurer, Report, Warning};
use haarseq::shapeio::{self, Reader};
use numpy::{PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::integrate::duration;
use crate::pool::Workers;
use crate::{call, error};

/// The JSON, and those of its warnings that are about the accuracy of estimates.
type Outcome = (String, Vec<String>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    only: Option<Vec<String>>,
    orders: Option<Vec<usize>>,
    extents: bool,
    estimate: bool,
    rtol: f64,
    count: Option<u64>,
    time_budget: f64,
    method: Option<String>,
    seed: u64,
    workers: Workers,
}

/// How to read a file. Columns and radii are written as on the command line.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Reading {
    columns: Vec<String>,
    balls: bool,
    radii: Option<String>,
    probe: Option<f64>,
    frame: Option<NonZero<usize>>,
    all_frames: bool,
    without_water: bool,
}

#[pyfunction]
pub(crate) fn measure_file(
    py: Python<'_>,
    path: PathBuf,
    reading: Reading,
    options: Options,
) -> PyResult<Outcome> {
    let mut reader = Reader::new()
        .with_columns(reading.columns)
        .with_balls(reading.balls)
        .with_water(!reading.without_water);
    if let Some(radii) = &reading.radii {
        reader = reader.with_radii(error::parse(radii)?);
    }
    if let Some(probe) = reading.probe {
        reader = reader.with_probe(probe);
    }
    if let Some(frame) = reading.frame {
        reader = reader.with_frame(frame);
    } else if reading.all_frames {
        reader = reader.with_all_frames();
    }
    measure(py, options, move |measurer| measurer.measure_file(path, &reader))
}

/// Measures a mesh if there are faces, balls if there are radii, and otherwise the points' hull.
/// The faces are their corners, one face after another, and the number that each has.
#[pyfunction]
pub(crate) fn measure_arrays(
    points: PyReadonlyArray2<'_, f64>,
    faces: Option<(PyReadonlyArray1<'_, u32>, PyReadonlyArray1<'_, u32>)>,
    radii: Option<PyReadonlyArray1<'_, f64>>,
    options: Options,
) -> PyResult<Outcome> {
    let (py, dimension, points) = (points.py(), points.as_array().ncols(), points.to_vec()?);
    let faces = match faces {
        Some((corners, lengths)) => Some((corners.to_vec()?, lengths.to_vec()?)),
        None => None,
    };
    let radii = radii.map(|radii| radii.to_vec()).transpose()?;
    measure(py, options, move |measurer| match (faces, radii) {
        (Some((corners, lengths)), _) => {
            let mut rest = &corners[..];
            let faces = lengths.iter().map_while(|&len| rest.split_off(..len as usize));
            let (triangles, notes) = shapeio::triangulate(points.as_chunks().0, faces)?;
            let mut report = measurer.measure_mesh(&points, &triangles)?;
            report.warnings.extend(notes.into_iter().map(Warning::File));
            Ok(report)
        }
        (None, Some(radii)) => measurer.measure_balls(&points, &radii, dimension),
        (None, None) => measurer.measure_points(&points, dimension),
    })
}

fn measure(
    py: Python<'_>,
    options: Options,
    work: impl FnOnce(&Measurer<'_>) -> Result<Report, Error> + Send + 'static,
) -> PyResult<Outcome> {
    let keys = |names: Vec<String>| names.iter().map(|name| error::parse(name)).collect();
    let only: Option<PyResult<Vec<Key>>> = options.only.map(keys);
    let (only, method) =
        (only.transpose()?, options.method.as_deref().map(error::parse).transpose()?);
    let report = call::run(py, options.workers, move || {
        let mut measurer = Measurer::new()
            .with_goal(options.count.map_or(Goal::Tolerance(options.rtol), Goal::Count))
            .with_time_budget(duration(options.time_budget))
            .with_formula(if options.estimate { Formula::Kubota } else { Formula::Best })
            .with_extents(options.extents)
            .with_seed(options.seed);
        if let Some(method) = method {
            measurer = measurer.with_method(method);
        }
        if let Some(keys) = &only {
            measurer = measurer.with_only(keys);
        }
        if let Some(orders) = &options.orders {
            measurer = measurer.with_orders(orders);
        }
        work(&measurer)
    })?;
    let report = report.map_err(error::measure)?;
    let is_inaccuracy = |warning: &&Warning| {
        matches!(
            warning,
            Warning::Shortfall { .. }
                | Warning::Doubtful(_)
                | Warning::BoxNotProved
                | Warning::CavitiesNotSought
        )
    };
    Ok((
        report.to_json(),
        report.warnings.iter().filter(is_inaccuracy).map(Warning::to_string).collect(),
    ))
}
