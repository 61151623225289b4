//! A space with a group of rotations in its standard axes.

use std::ops::ControlFlow;

use crate::{Domain, Error, Grid, GridSpace, PointGroup, Size};

/// The rotations, directions or lines of an object whose symmetry is a [`PointGroup`].
///
/// Each method is that of [`GridSpace`], which also takes reflections, other axes and either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Orientations {
    /// The space.
    pub domain: Domain,
    /// The object's group.
    pub symmetry: PointGroup,
}

impl From<Orientations> for GridSpace {
    fn from(Orientations { domain, symmetry }: Orientations) -> Self {
        Self::new(domain, symmetry.into())
    }
}

impl Orientations {
    /// The space `domain`, with the group `symmetry`.
    #[must_use]
    pub const fn new(domain: Domain, symmetry: PointGroup) -> Self {
        Self { domain, symmetry }
    }

    /// [`GridSpace::grid`].
    pub fn grid(self, size: Size) -> Result<Grid, Error> {
        GridSpace::from(self).grid(size)
    }

    /// [`GridSpace::grid_with_progress`].
    pub fn grid_with_progress(
        self,
        size: Size,
        progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Grid, Error> {
        GridSpace::from(self).grid_with_progress(size, progress)
    }

    /// [`GridSpace::covering_radius_degrees`].
    pub fn covering_radius_degrees(self, points: &[f64]) -> Result<f64, Error> {
        GridSpace::from(self).covering_radius_degrees(points)
    }

    /// [`GridSpace::covering_radius_degrees_with_progress`].
    pub fn covering_radius_degrees_with_progress(
        self,
        points: &[f64],
        progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<f64, Error> {
        GridSpace::from(self).covering_radius_degrees_with_progress(points, progress)
    }

    /// [`GridSpace::fold`].
    pub fn fold(self, points: &[f64]) -> Result<Vec<f64>, Error> {
        GridSpace::from(self).fold(points)
    }

    /// [`GridSpace::thickness`].
    #[must_use]
    pub fn thickness(self, count: usize, radius_degrees: f64) -> f64 {
        GridSpace::from(self).thickness(count, radius_degrees)
    }
}
