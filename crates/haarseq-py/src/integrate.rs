//! The mean of a Python function.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use haarseq::lowdisc::{
    Checkpoint, Cost, Error, Estimate, IntegrationError, Integrator, Stop, Tolerance,
};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::pool::Workers;
use crate::space::Space;
use crate::symmetry::evaluation_error;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    /// The absolute and the relative one, or `None` to spend the whole budget.
    tolerance: Option<(f64, f64)>,
    /// Whether the tolerance is on each entry. The integrand then gives the absolute ones.
    is_each: bool,
    point_budget: Option<u64>,
    time_budget: Option<f64>,
    method: Option<String>,
    copies: Option<u64>,
    is_expensive: bool,
    check_symmetry: bool,
    checkpoint: Option<Vec<u8>>,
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
    checkpoint: Vec<u8>,
}

/// The mean of `integrand`, which maps a flat array of rows to a flat array of values. It is an
/// `Integrand` of the package, which also knows the shape of the values and of the points.
#[pyfunction]
pub(crate) fn integrate<'py>(
    space: &Space,
    integrand: &Bound<'py, PyAny>,
    options: Options,
) -> PyResult<Mean<'py>> {
    let (py, space, integrator) = (integrand.py(), space.0.clone(), options.integrator()?);
    let stored = options.checkpoint.as_deref().map(Checkpoint::from_bytes);
    let mut checkpoint = stored.transpose().map_err(error::points)?.unwrap_or_default();

    // Each entry's absolute tolerance, which is known once the values' shape is.
    let absolute = Arc::new(OnceLock::<Vec<f64>>::new());
    let learn = || -> PyResult<()> {
        if options.is_each && absolute.get().is_none() {
            let known = integrand.call_method0("absolute_tolerances")?;
            if let Some(known) = known.extract::<Option<PyReadonlyArray1<'_, f64>>>()? {
                let known = known.to_vec()?;
                absolute.get_or_init(|| known);
            }
        }
        Ok(())
    };
    learn()?;
    let (shared, each) = (Arc::clone(&absolute), options.tolerance.filter(|_| options.is_each));
    let work = move |caller: &Caller<_>| {
        let bounds = |values: &[f64], bounds: &mut [f64]| {
            if let (Some(absolute), Some((_, relative))) = (shared.get(), each) {
                entry_bounds(absolute, relative, values, bounds);
            }
        };
        let integrator = if each.is_some() { integrator.with_bounds(&bounds) } else { integrator };
        let mean = integrator.resume_batches(&mut checkpoint, &space, |rows| caller.ask(rows));
        mean.map(|mean| (mean, checkpoint.to_bytes()))
    };
    let answer = |rows: Vec<f64>| {
        let values = integrand.call1((rows.into_pyarray(py),))?;
        learn()?;
        Ok(values.extract::<PyReadonlyArray1<'_, f64>>()?.to_vec()?)
    };
    let (mean, checkpoint) = match call::serve(py, options.workers, work, answer)? {
        Ok(outcome) => outcome,
        Err(IntegrationError::Integrator(Error::NotFiniteAt { value, point })) => {
            let error = integrand.call_method1("not_finite", (value, point.into_pyarray(py)))?;
            return Err(PyErr::from_value(error));
        }
        Err(IntegrationError::Integrator(error)) => return Err(evaluation_error(integrand, error)),
        Err(IntegrationError::Integrand(stopped)) => return Err(error::value(stopped)),
    };
    Ok(Mean {
        value: mean.value.into_pyarray(py),
        error: mean.error.into_pyarray(py),
        points: mean.points,
        stop: haarseq::measure::stop_key(mean.stop),
        doubtful: mean.is_doubtful,
        scheme: mean.scheme.map(|s| (s.kind.to_string(), s.copies, s.points_per_copy)),
        checkpoint,
    })
}

/// Writes each component's bound. The two parts of a complex entry share that of its modulus.
fn entry_bounds(absolute: &[f64], relative: f64, values: &[f64], bounds: &mut [f64]) {
    let parts = (values.len() / absolute.len().max(1)).max(1);
    for ((absolute, entry), bounds) in
        absolute.iter().zip(values.chunks(parts)).zip(bounds.chunks_mut(parts))
    {
        let size = entry.iter().fold(0.0, |size: f64, part| size.hypot(*part));
        bounds.fill(absolute.max(relative * size) / (parts as f64).sqrt());
    }
}

impl Options {
    fn integrator(&self) -> PyResult<Integrator<'static>> {
        let norm = |(absolute, relative)| Tolerance::Norm { absolute, relative };
        let mut integrator = Integrator::new()
            .with_point_in_errors()
            .with_seed(self.seed)
            .with_tolerance(self.tolerance.map_or(Tolerance::None, norm))
            .with_cost(if self.is_expensive { Cost::Dear } else { Cost::Cheap });
        if !self.check_symmetry {
            integrator = integrator.without_symmetry_check();
        }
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
