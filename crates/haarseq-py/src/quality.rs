//! The evenness of anyone's points.

use haarseq::quality::Points;
use haarseq::{AnySpace, orientation};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::pool::Workers;
use crate::region::{Region, grid_space};
use crate::symmetry::Symmetry;
use crate::{call, error};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options<'py> {
    quaternions: bool,
    /// `None` if the caller has not said.
    scalar_first: Option<bool>,
    weights: Option<PyReadonlyArray1<'py, f64>>,
    symmetry: Symmetry,
    region: Option<Region>,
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
    let (py, mut rows) = (rows.py(), rows.to_vec()?);
    let space = AnySpace::new(error::parse(name)?).map_err(error::value)?;
    let mut own = haarseq::quality::Options::default();
    own.quaternions = options.quaternions;
    own.weights = options.weights.map(|weights| weights.to_vec()).transpose()?;
    own.group = Some(options.symmetry.point_group()?);
    if let Some(region) = options.region {
        own.region = Some(region.of(grid_space(Some(space.name()), &options.symmetry)?)?);
    }
    own.count = options.count;
    if options.scalar_first == Some(true) {
        rows.chunks_exact_mut(4).for_each(|quaternion| quaternion.rotate_left(1));
    }
    let is_in_doubt = own.quaternions
        && options.scalar_first.is_none()
        && own.depends_on_scalar_place()
        && !orientation::shows_scalar_last(rows.as_chunks().0);
    let doubt = "quaternions are read as x, y, z, w, which matters with a symmetry or a region; \
                 pass scalar_first=True for w, x, y, z, or False to confirm";
    let mut warnings = Vec::from_iter(is_in_doubt.then(|| doubt.to_owned()));
    let json = call::run(py, options.workers, move || {
        let points = Points::new(&space, rows, own)?;
        let report = points.measure()?;
        warnings.extend_from_slice(points.warnings());
        Ok(report.to_json(None, &warnings))
    })?;
    json.map_err(error::quality)
}
