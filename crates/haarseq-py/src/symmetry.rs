//! A symmetry, and the error for a function that lacks it.

use haarseq::Invariance;
use haarseq::pointgroup;
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error;

/// A point group on one side, or a global phase.
#[pyclass(frozen, from_py_object, module = "haarseq._core")]
#[derive(Clone)]
pub(crate) struct Symmetry(pub(crate) Invariance);

#[derive(FromPyObject)]
enum Given<'py> {
    Name(String),
    /// Nine entries for each.
    Matrices(PyReadonlyArray1<'py, f64>),
}

#[pymethods]
impl Symmetry {
    #[new]
    fn new(given: Given<'_>, side: &str) -> PyResult<Self> {
        let symmetry = match given {
            Given::Name(name) => error::parse(&name)?,
            Given::Matrices(entries) => {
                let matrices = entries.as_slice()?.as_chunks().0.as_chunks().0;
                let group = pointgroup::Symmetry::from_matrices(matrices);
                Invariance::Point(group.map_err(error::value)?)
            }
        };
        Ok(Self(symmetry.with_side(error::parse(side)?)))
    }
}

impl Symmetry {
    /// The point group, for a call that takes no phase.
    pub(crate) fn point_group(&self) -> PyResult<pointgroup::Symmetry> {
        match self.0 {
            Invariance::Point(group) => Ok(group),
            _ => Err(error::value("this call takes a point group as its symmetry, and no phase")),
        }
    }
}

/// The exception for an error in evaluating `function`, which is a `Function` of the package. A
/// false symmetry shows its two points in the shape that the user's function got them.
pub(crate) fn evaluation_error(
    function: &Bound<'_, PyAny>,
    error: haarseq::lowdisc::Error,
) -> PyErr {
    let haarseq::lowdisc::Error::FalseSymmetry { point, image, values } = error else {
        return error::points(error);
    };
    let rows = [point, image].map(|row| row.into_pyarray(function.py()));
    function.call_method1("false_symmetry", (rows, values)).map_or_else(|e| e, PyErr::from_value)
}
