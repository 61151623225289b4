//! Search grids.

use haarseq::orientation;
use haarseq::rotgrid::{Domain, GridSpace, Size};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::pool::Workers;
use crate::space::Space;
use crate::symmetry::Symmetry;
use crate::{call, error};

type Flat<'py> = Bound<'py, PyArray1<f64>>;

/// The rows and the weights of a grid. It has at most `count` points, unless a resolution is given.
#[pyfunction]
pub(crate) fn grid<'py>(
    py: Python<'py>,
    space: &Space,
    count: usize,
    resolution: Option<f64>,
    symmetry: &Symmetry,
    workers: Workers,
) -> PyResult<(Flat<'py>, Flat<'py>)> {
    let Some(domain) = space.0.name().single().and_then(orientation::domain) else {
        return Err(error::value(
            "grids are for SpecialOrthogonal(3), Sphere(3) and Grassmann(3, 1)",
        ));
    };
    let orientations = GridSpace::new(domain, symmetry.point_group()?);
    let size = resolution.map_or(Size::Count(count), Size::Resolution);
    let grid = call::run(py, workers, move || {
        orientations.grid(size).map(|grid| {
            let rows = match domain {
                Domain::Rotations => grid
                    .points()
                    .as_chunks()
                    .0
                    .iter()
                    .flat_map(|&q| orientation::matrix(q))
                    .collect(),
                _ => grid.points().to_vec(),
            };
            (rows, grid.weights().to_vec())
        })
    })?;
    let (rows, weights) = grid.map_err(error::value)?;
    Ok((rows.into_pyarray(py), weights.into_pyarray(py)))
}
