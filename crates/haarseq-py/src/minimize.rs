//! The minimum of a Python function.

use haarseq::groupopt::{CallError, Error, Minimizer};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::function::{bad_value, evaluation_error, values_at};
use crate::integrate::duration;
use crate::pool::Workers;
use crate::space::Space;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    resolution: Option<f64>,
    point_budget: Option<u64>,
    time_budget: Option<f64>,
    keep: usize,
    check_symmetry: bool,
    seed: u64,
    workers: Workers,
}

/// The minima, from the lowest.
#[derive(IntoPyObject)]
pub(crate) struct Minima<'py> {
    rows: Bound<'py, PyArray1<f64>>,
    values: Vec<f64>,
    points: u64,
    stop: &'static str,
}

/// The minima of `objective`, which maps a flat array of rows to their values. It is an `Objective`
/// of the package, which also knows the shape of the points.
#[pyfunction]
pub(crate) fn minimize<'py>(
    space: &Space,
    objective: &Bound<'py, PyAny>,
    options: Options,
) -> PyResult<Minima<'py>> {
    let (py, space, minimizer) = (objective.py(), space.0.clone(), options.minimizer());
    let work =
        move |caller: &Caller<_>| minimizer.minimize_batches(&space, |rows| caller.ask(rows));
    let best = match call::serve(py, options.workers, work, |rows| values_at(objective, rows))? {
        Ok(best) => best,
        Err(CallError::Library(Error::BadValue { value, point })) => {
            return Err(bad_value(objective, value, point));
        }
        Err(CallError::Library(Error::Points(error))) => {
            return Err(evaluation_error(objective, error));
        }
        Err(error) => return Err(error::value(error)),
    };
    let rows: Vec<f64> = best.minima.iter().flat_map(|own| own.x.iter().copied()).collect();
    Ok(Minima {
        rows: rows.into_pyarray(py),
        values: best.minima.iter().map(|own| own.value).collect(),
        points: best.points,
        stop: haarseq::measure::stop_key(best.stop),
    })
}

impl Options {
    fn minimizer(&self) -> Minimizer {
        let mut minimizer = Minimizer::new().with_seed(self.seed).with_keep(self.keep);
        if !self.check_symmetry {
            minimizer = minimizer.without_symmetry_check();
        }
        if let Some(degrees) = self.resolution {
            minimizer = minimizer.with_resolution(degrees);
        }
        if let Some(points) = self.point_budget {
            minimizer = minimizer.with_point_budget(points);
        }
        self.time_budget.map_or(minimizer, |seconds| minimizer.with_time_budget(duration(seconds)))
    }
}
