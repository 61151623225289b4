//! The evenness of anyone's points.

use haarseq::AnySpace;
use haarseq::quality::Points;
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::pool::Workers;
use crate::{call, error};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options<'py> {
    quaternions: bool,
    weights: Option<PyReadonlyArray1<'py, f64>>,
    symmetry: String,
    count: Option<usize>,
    workers: Workers,
}

/// The text of `haarseq quality --json` for these rows.
#[pyfunction]
pub(crate) fn quality(
    name: &str,
    rows: PyReadonlyArray1<'_, f64>,
    options: Options<'_>,
) -> PyResult<String> {
    let (py, rows) = (rows.py(), rows.to_vec()?);
    let space = AnySpace::new(error::parse(name)?).map_err(error::value)?;
    let mut own = haarseq::quality::Options::default();
    own.quaternions = options.quaternions;
    own.weights = options.weights.map(|weights| weights.to_vec()).transpose()?;
    own.symmetry = error::parse(&options.symmetry)?;
    own.count = options.count;
    let json = call::run(py, options.workers, move || {
        let points = Points::new(&space, rows, own)?;
        let report = points.measure()?;
        Ok(report.to_json(None, points.warnings()))
    })?;
    json.map_err(error::quality)
}
