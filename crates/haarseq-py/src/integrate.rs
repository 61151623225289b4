//! The mean of a Python function.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use haarseq::lowdisc::{Checkpoint, Cost, Estimate, IntegrationError, Integrator, Stop, Tolerance};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::function::{evaluation_error, values_at};
use crate::pool::Workers;
use crate::space::Space;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    /// The absolute and the relative one, or `None` to spend the whole budget.
    pub(crate) tolerance: Option<(f64, f64)>,
    /// Whether the tolerance is on each entry. The integrand then gives the absolute ones.
    is_each: bool,
    pub(crate) point_budget: Option<u64>,
    pub(crate) time_budget: Option<f64>,
    pub(crate) method: Option<String>,
    pub(crate) copies: Option<u64>,
    pub(crate) is_expensive: bool,
    pub(crate) check_symmetry: bool,
    checkpoint: Option<Vec<u8>>,
    pub(crate) seed: u64,
    pub(crate) workers: Workers,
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

    let entries = EntryBounds::new(&options);
    entries.learn(integrand)?;
    let shared = entries.clone();
    let work = move |caller: &Caller<_>| {
        let bounds = |values: &[f64], bounds: &mut [f64]| shared.write(values, bounds);
        let integrator =
            if shared.is_used() { integrator.with_bounds(&bounds) } else { integrator };
        let mean = integrator.resume_batches(&mut checkpoint, &space, |rows| caller.ask(rows));
        mean.map(|mean| (mean, checkpoint.to_bytes()))
    };
    let answer = |rows: Vec<f64>| {
        let values = values_at(integrand, rows)?;
        entries.learn(integrand).map(|()| values)
    };
    match call::serve(py, options.workers, work, answer)? {
        Ok((mean, checkpoint)) => Ok(Mean::new(py, mean, checkpoint)),
        Err(IntegrationError::Integrator(error)) => Err(evaluation_error(integrand, error)),
        Err(IntegrationError::Integrand(stopped)) => Err(error::value(stopped)),
    }
}

impl<'py> Mean<'py> {
    pub(crate) fn new(py: Python<'py>, mean: Estimate<Vec<f64>>, checkpoint: Vec<u8>) -> Self {
        Self {
            value: mean.value.into_pyarray(py),
            error: mean.error.into_pyarray(py),
            points: mean.points,
            stop: haarseq::measure::stop_key(mean.stop),
            doubtful: mean.is_doubtful,
            scheme: mean.scheme.map(|s| (s.kind.to_string(), s.copies, s.points_per_copy)),
            checkpoint,
        }
    }
}

/// A tolerance on each entry, which the work and its caller share.
#[derive(Clone)]
pub(crate) struct EntryBounds {
    /// It is `None` if the tolerance is not on each entry.
    relative: Option<f64>,
    /// Each entry's absolute tolerance, which is known once the values' shape is.
    absolute: Arc<OnceLock<Vec<f64>>>,
}

impl EntryBounds {
    pub(crate) fn new(options: &Options) -> Self {
        let each = options.tolerance.filter(|_| options.is_each);
        Self { relative: each.map(|(_, relative)| relative), absolute: Arc::default() }
    }

    pub(crate) const fn is_used(&self) -> bool {
        self.relative.is_some()
    }

    /// Asks the integrand for the absolute tolerances, until it knows them.
    pub(crate) fn learn(&self, integrand: &Bound<'_, PyAny>) -> PyResult<()> {
        if self.is_used() && self.absolute.get().is_none() {
            let known = integrand.call_method0("absolute_tolerances")?;
            if let Some(known) = known.extract::<Option<PyReadonlyArray1<'_, f64>>>()? {
                let known = known.to_vec()?;
                self.absolute.get_or_init(|| known);
            }
        }
        Ok(())
    }

    /// Writes each component's bound. The two parts of a complex entry share that of its modulus.
    pub(crate) fn write(&self, values: &[f64], bounds: &mut [f64]) {
        let (Some(absolute), Some(relative)) = (self.absolute.get(), self.relative) else { return };
        let parts = (values.len() / absolute.len().max(1)).max(1);
        for ((absolute, entry), bounds) in
            absolute.iter().zip(values.chunks(parts)).zip(bounds.chunks_mut(parts))
        {
            let size = entry.iter().fold(0.0, |size: f64, part| size.hypot(*part));
            bounds.fill(absolute.max(relative * size) / (parts as f64).sqrt());
        }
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
