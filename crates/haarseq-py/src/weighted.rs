//! The mean of a Python function under a weight that is another.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use haarseq::lowdisc::{Cost, Tolerance};
use haarseq::orientdist::{CallError, Error, WeightedIntegrator};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::function::{bad_value, evaluation_error, values_at};
use crate::integrate::{EntryBounds, Mean, Options, duration};
use crate::space::Space;

/// The mean of `integrand` under `log_weight`, the logarithm of the mean weight with its error, and whether
/// modes were sought. The two are an `Integrand` and a `LogWeight` of the package.
#[pyfunction]
pub(crate) fn integrate_weighted<'py>(
    space: &Space,
    integrand: &Bound<'py, PyAny>,
    log_weight: &Bound<'py, PyAny>,
    options: Options,
    resolution: Option<f64>,
    log_tolerance: f64,
) -> PyResult<(Mean<'py>, (f64, f64), bool)> {
    let (py, space, integrator) = (integrand.py(), space.0.clone(), integrator(&options)?);
    let integrator = resolution.map_or(integrator, |degrees| integrator.with_resolution(degrees));
    // The work waits for each answer, so one flag can say which function it has asked for.
    let (entries, is_weight) = (EntryBounds::new(&options), Arc::new(AtomicBool::new(false)));
    let (shared, asks_weight) = (entries.clone(), Arc::clone(&is_weight));
    let work = move |caller: &Caller<_>| {
        let ask = |rows: &[f64], is_weight| {
            asks_weight.store(is_weight, SeqCst);
            caller.ask(rows)
        };
        let bounds = |values: &[f64], bounds: &mut [f64]| shared.write(values, bounds);
        let integrator = if shared.is_used() {
            integrator.with_bounds(&bounds, log_tolerance)
        } else {
            integrator
        };
        integrator.integrate_batches(&space, |rows| ask(rows, false), |rows| ask(rows, true))
    };
    let answer = |rows: Vec<f64>| {
        let values = values_at(if is_weight.load(SeqCst) { log_weight } else { integrand }, rows)?;
        entries.learn(integrand).map(|()| values)
    };
    match call::serve(py, options.workers, work, answer)? {
        Ok(found) => {
            let log = (found.log_normalizer.value, found.log_normalizer.error);
            Ok((Mean::new(py, found.mean, Vec::new()), log, found.has_searched))
        }
        Err(CallError::Library(Error::Weight { value, point })) => {
            Err(bad_value(log_weight, value, point))
        }
        Err(CallError::Library(Error::Points(error))) => Err(evaluation_error(integrand, error)),
        Err(error) => Err(error::value(error)),
    }
}

fn integrator(options: &Options) -> PyResult<WeightedIntegrator<'static>> {
    let norm = |(absolute, relative)| Tolerance::Norm { absolute, relative };
    let mut integrator = WeightedIntegrator::new()
        .with_seed(options.seed)
        .with_tolerance(options.tolerance.map_or(Tolerance::None, norm))
        .with_cost(if options.is_expensive { Cost::Dear } else { Cost::Cheap });
    if let Some(points) = options.point_budget {
        integrator = integrator.with_point_budget(points);
    }
    if let Some(seconds) = options.time_budget {
        integrator = integrator.with_time_budget(duration(seconds));
    }
    if let Some(method) = &options.method {
        integrator = integrator.with_method(error::parse(method)?);
    }
    if !options.check_symmetry {
        integrator = integrator.without_symmetry_check();
    }
    Ok(options.copies.map_or(integrator, |copies| integrator.with_copies(copies)))
}
