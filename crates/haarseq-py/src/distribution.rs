//! Distributions, from their parameters.

use haarseq::orientdist::nalgebra::{DVector, Matrix3, Rotation3};
use haarseq::orientdist::{CallError, Centre, Radial};
use haarseq::{AnyProduct, Density, Family};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error;
use crate::function::values_at;
use crate::space::Space;

/// The distribution of a family that some numbers define. `n` is the length of a unit vector.
#[pyfunction]
pub(crate) fn distribution(
    family: &str,
    n: usize,
    numbers: PyReadonlyArray1<'_, f64>,
) -> PyResult<Space> {
    let family = match family {
        "vmf" => Family::VonMisesFisher,
        "bingham" => Family::Bingham(n),
        "fisher" => Family::MatrixFisher,
        "direction" => Family::AboutDirection(n),
        "rotation" => Family::AboutRotation,
        _ => return Err(error::value(format_args!("{family} is no distribution"))),
    };
    let density = Density::new(family, numbers.as_slice()?);
    let density = density.ok_or_else(|| error::value("the distribution has too few numbers"))?;
    AnyProduct::new(density.into()).map(Space).map_err(|refusal| error::value(refusal.cause))
}

/// The table of a radial distribution. `density` maps an array of angles to its values.
#[pyfunction]
pub(crate) fn radial_table<'py>(
    centre: Vec<f64>,
    is_rotation: bool,
    within: f64,
    density: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    fn table(centre: &impl Centre, within: f64, density: &Bound<'_, PyAny>) -> PyResult<Vec<f64>> {
        match Radial::from_batches(centre, within, |angles| values_at(density, angles.to_vec())) {
            Ok(radial) => Ok(radial.table()),
            Err(CallError::Function(error)) => Err(error),
            Err(CallError::Library(error)) => Err(error::value(error)),
        }
    }
    let table = if is_rotation {
        table(&Rotation3::from_matrix_unchecked(Matrix3::from_row_slice(&centre)), within, density)
    } else {
        table(&DVector::from(centre), within, density)
    };
    Ok(table?.into_pyarray(density.py()))
}
