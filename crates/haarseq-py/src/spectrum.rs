//! The spectrum of a Python function.

use haarseq::powder::{CallError, Error, Line, Obstacle, Powder, Tolerance};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::call::{self, Caller};
use crate::error;
use crate::function::{evaluation_error, values_at};
use crate::integrate::duration;
use crate::pool::Workers;
use crate::symmetry::Symmetry;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options<'py> {
    edges: PyReadonlyArray1<'py, f64>,
    width: f64,
    symmetry: Symmetry,
    /// Whether the points are lines through the origin.
    is_even: bool,
    check_symmetry: bool,
    /// The absolute and the relative one.
    tolerance: (f64, f64),
    resolution: Option<f64>,
    point_budget: Option<u64>,
    time_budget: Option<f64>,
    seed: u64,
    workers: Workers,
}

/// Each bin's mass, and the mass and its error on either side of the bins.
#[derive(IntoPyObject)]
pub(crate) struct Binned<'py> {
    value: Bound<'py, PyArray1<f64>>,
    error: Bound<'py, PyArray1<f64>>,
    below: (f64, f64),
    above: (f64, f64),
    points: u64,
    stop: &'static str,
    doubtful: bool,
    obstacle: Option<&'static str>,
}

/// The spectrum of `lines`, which maps a flat array of directions to a flat array of each line's
/// position and intensity in turn. It is a `Lines` of the package.
#[pyfunction]
pub(crate) fn spectrum<'py>(
    lines: &Bound<'py, PyAny>,
    options: Options<'py>,
) -> PyResult<Binned<'py>> {
    let (py, powder, edges) = (lines.py(), options.powder()?, options.edges.to_vec()?);
    let work = move |caller: &Caller<_>| {
        let line = |pair: &[f64]| Line { position: pair[0], intensity: pair[1] };
        powder.spectrum_batches(&edges, |rows| {
            caller.ask(rows).map(|values| values.chunks_exact(2).map(line).collect())
        })
    };
    let answer = |rows| values_at(lines, rows);
    let spectrum =
        call::serve(py, options.workers, work, answer)?.map_err(|error| match error {
            CallError::Library(Error::Points(error)) => evaluation_error(lines, error),
            _ => error::value(error),
        })?;
    let bins = spectrum.bins;
    Ok(Binned {
        value: bins.value.into_pyarray(py),
        error: bins.error.into_pyarray(py),
        below: (spectrum.below.value, spectrum.below.error),
        above: (spectrum.above.value, spectrum.above.error),
        points: bins.points,
        stop: haarseq::measure::stop_key(bins.stop),
        doubtful: bins.is_doubtful,
        obstacle: spectrum.obstacle.map(|obstacle| match obstacle {
            Obstacle::Asymmetry => "asymmetry",
            _ => "precision",
        }),
    })
}

impl Options<'_> {
    fn powder(&self) -> PyResult<Powder> {
        let symmetry = self.symmetry.point_group()?;
        let (absolute, relative) = self.tolerance;
        let powder = Powder::new()
            .with_width(self.width)
            .with_symmetry(if self.is_even { symmetry.with_inversion() } else { symmetry })
            .with_seed(self.seed)
            .with_tolerance(Tolerance::Norm { absolute, relative })
            .with_resolution(self.resolution.unwrap_or(f64::INFINITY))
            .with_time_budget(duration(self.time_budget.unwrap_or(f64::INFINITY)));
        let powder = if self.check_symmetry { powder } else { powder.without_symmetry_check() };
        Ok(self.point_budget.map_or(powder, |points| powder.with_point_budget(points)))
    }
}
