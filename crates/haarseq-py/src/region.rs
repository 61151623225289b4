//! A part of a space, for a grid or for the covering radius of anyone's points.

use haarseq::rotgrid::{self, GridSpace};
use haarseq::{SpaceName, orientation};
use pyo3::prelude::*;

use crate::error;
use crate::symmetry::Symmetry;

/// A ball's centre and its radius in degrees, or no centre and the largest tilt.
#[derive(FromPyObject)]
pub(crate) struct Region(Option<Vec<f64>>, f64);

impl Region {
    pub(crate) fn of(&self, space: GridSpace) -> PyResult<rotgrid::Region> {
        let region = match &self.0 {
            Some(centre) => rotgrid::Region::ball(space.domain(), centre, self.1),
            None => rotgrid::Region::tilt(self.1),
        };
        region.and_then(|region| region.check_within(space).map(|()| region)).map_err(error::value)
    }
}

/// The named space with a symmetry, if it has grids and regions.
pub(crate) fn grid_space(name: Option<SpaceName>, symmetry: &Symmetry) -> PyResult<GridSpace> {
    let domain = name.and_then(orientation::domain).ok_or_else(|| {
        error::value(
            "regions and grids are for SpecialOrthogonal(3), Sphere(3) and Grassmann(3, 1)",
        )
    })?;
    Ok(GridSpace::new(domain, symmetry.point_group()?))
}
