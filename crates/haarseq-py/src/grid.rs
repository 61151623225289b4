//! Search grids.

use haarseq::orientation;
use haarseq::rotgrid::{Domain, Size};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::pool::Workers;
use crate::region::{Region, grid_space};
use crate::space::Space;
use crate::symmetry::Symmetry;
use crate::{call, error};

type Flat<'py> = Bound<'py, PyArray1<f64>>;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    /// The most points, unless there is a resolution.
    count: usize,
    resolution: Option<f64>,
    symmetry: Symmetry,
    region: Option<Region>,
    in_plane: bool,
    workers: Workers,
}

/// The rows and the weights of a grid.
#[pyfunction]
pub(crate) fn grid<'py>(
    py: Python<'py>,
    space: &Space,
    options: Options,
) -> PyResult<(Flat<'py>, Flat<'py>)> {
    let Options { count, resolution, symmetry, region, in_plane, workers } = options;
    let space = grid_space(space.0.name().single(), &symmetry)?;
    let region = region.map(|region| region.of(space)).transpose()?;
    let grid = call::run(py, workers, move || {
        let grid = match (resolution, region) {
            (None, _) => space.grid(Size::Count(count)),
            (Some(degrees), Some(region)) => region.grid(degrees),
            (Some(degrees), None) if in_plane => space.in_plane_grid(degrees),
            (Some(degrees), None) => space.grid(Size::Resolution(degrees)),
        };
        grid.map(|grid| {
            let rows = match space.domain() {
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
