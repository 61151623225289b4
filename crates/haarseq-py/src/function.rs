//! Calling the user's function, through a `Function` of the package.
//!
//! That object knows the shape in which the user gets points, so it also words the errors that
//! show one.

use haarseq::lowdisc::Error;
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error;

/// The flat values of a function at some flat rows.
pub(crate) fn values_at(function: &Bound<'_, PyAny>, rows: Vec<f64>) -> PyResult<Vec<f64>> {
    let values = function.call1((rows.into_pyarray(function.py()),))?;
    Ok(values.extract::<PyReadonlyArray1<'_, f64>>()?.to_vec()?)
}

/// The exception for NaN at a point, or for an infinity that the call does not allow.
pub(crate) fn bad_value(function: &Bound<'_, PyAny>, value: f64, point: Vec<f64>) -> PyErr {
    let made = function.call_method1("bad_value", (value, point.into_pyarray(function.py())));
    made.map_or_else(|error| error, PyErr::from_value)
}

/// The exception for an error that arose while `function` was being evaluated.
pub(crate) fn evaluation_error(function: &Bound<'_, PyAny>, error: Error) -> PyErr {
    match error {
        Error::NotFiniteAt { value, point } => bad_value(function, value, point),
        Error::FalseSymmetry { point, image, values } => {
            let rows = [point, image].map(|row| row.into_pyarray(function.py()));
            let made = function.call_method1("false_symmetry", (rows, values));
            made.map_or_else(|error| error, PyErr::from_value)
        }
        _ => error::points(error),
    }
}
