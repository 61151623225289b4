//! A symmetry, from its name or its matrices.

use haarseq::Invariance;
use haarseq::pointgroup;
use numpy::PyReadonlyArray1;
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
