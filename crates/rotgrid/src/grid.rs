//! A finished grid.

/// Points in one fundamental zone or in a [`Region`](crate::Region), with their covering radius and
/// their weights.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub(crate) points: Vec<f64>,
    pub(crate) weights: Vec<f64>,
    pub(crate) count: usize,
    pub(crate) radius_degrees: f64,
    pub(crate) in_plane_steps: Option<usize>,
}

impl Grid {
    /// The number of points, which is at least 1.
    #[must_use]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The points, one after another, with [`Domain::point_len`](crate::Domain::point_len) coordinates each.
    #[must_use]
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// For each point, the share of the space that is nearer to it or its images than to any
    /// other. They are positive, and sum to 1. A region's grid has none.
    #[must_use]
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The farthest that anything is from the grid and its images, in degrees. It is exact for
    /// [`GridSpace::grid`](crate::GridSpace::grid), and an upper bound for the other kinds.
    #[must_use]
    pub fn covering_radius_degrees(&self) -> f64 {
        self.radius_degrees
    }

    /// The number of in-plane angles for each view, if it is an [in-plane
    /// grid](crate::GridSpace::in_plane_grid).
    #[must_use]
    pub fn in_plane_steps(&self) -> Option<usize> {
        self.in_plane_steps
    }
}
