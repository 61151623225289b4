//! The mean of a Python function.

use std::time::Duration;

use haarseq::lowdisc::{Cost, Estimate, IntegrationError, Integrator, Stop, Tolerance};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::pool::Workers;
use crate::space::Space;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    /// The absolute and the relative one, or `None` to spend the whole budget.
    tolerance: Option<(f64, f64)>,
    point_budget: Option<u64>,
    time_budget: Option<f64>,
    method: Option<String>,
    copies: Option<u64>,
    is_dear: bool,
    seed: u64,
    workers: Workers,
}

/// An estimate, with a component for each number that the integrand returns.
#[derive(IntoPyObject)]
pub(crate) struct Mean<'py> {
    value: Bound<'py, PyArray1<f64>>,
    error: Bound<'py, PyArray1<f64>>,
    points: u64,
    stop: &'static str,
    doubtful: bool,
    scheme: Option<(String, u64, u64)>,
}

/// The mean of `integrand`, which maps a flat array of rows to a flat array of values.
#[pyfunction]
pub(crate) fn integrate<'py>(
    space: &Space,
    integrand: &Bound<'py, PyAny>,
    options: Options,
) -> PyResult<Mean<'py>> {
    let (py, space, integrator) = (integrand.py(), space.0.clone(), options.integrator()?);
    let work =
        move |caller: &Caller<_>| integrator.integrate_batches(&space, |rows| caller.ask(rows));
    let answer = |rows: Vec<f64>| {
        let values = integrand.call1((rows.into_pyarray(py),))?;
        Ok(values.extract::<PyReadonlyArray1<'_, f64>>()?.to_vec()?)
    };
    let mean = call::serve(py, options.workers, work, answer)?;
    let mean = mean.map_err(|error| match error {
        IntegrationError::Integrator(error) => error::points(error),
        IntegrationError::Integrand(stopped) => error::value(stopped),
    })?;
    Ok(Mean {
        value: mean.value.into_pyarray(py),
        error: mean.error.into_pyarray(py),
        points: mean.points,
        stop: haarseq::measure::stop_key(mean.stop),
        doubtful: mean.is_doubtful,
        scheme: mean.scheme.map(|s| (s.kind.to_string(), s.copies, s.points_per_copy)),
    })
}

impl Options {
    fn integrator(&self) -> PyResult<Integrator<'static>> {
        let norm = |(absolute, relative)| Tolerance::Norm { absolute, relative };
        let mut integrator = Integrator::new()
            .with_seed(self.seed)
            .with_tolerance(self.tolerance.map_or(Tolerance::None, norm))
            .with_cost(if self.is_dear { Cost::Dear } else { Cost::Cheap });
        if let Some(points) = self.point_budget {
            integrator = integrator.with_point_budget(points);
        }
        if let Some(seconds) = self.time_budget {
            integrator = integrator.with_time_budget(duration(seconds));
        }
        if let Some(method) = &self.method {
            integrator = integrator.with_method(error::parse(method)?);
        }
        Ok(self.copies.map_or(integrator, |copies| integrator.with_copies(copies)))
    }
}

/// A time that is not negative. One past the clock's range is no limit.
pub(crate) fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
}

/// `value ± error`, with the digits that the error supports.
#[pyfunction]
pub(crate) fn describe(value: f64, error: f64) -> String {
    Estimate::new(value, error, 0, Stop::Tolerance).to_string()
}
