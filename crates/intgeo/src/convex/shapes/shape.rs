//! What the formulas ask of every kind of body.

use worklimit::Limit;

use crate::Error;
use crate::convex::linear::norm;

/// How a subspace names a projection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::convex) enum Side {
    /// The shadow lies in the subspace.
    Onto,
    /// The shadow lies in its complement.
    Along,
}

impl Side {
    /// The rank of the subspaces that name shadows of this order, and the converse.
    pub(in crate::convex) fn rank(self, n: usize, order: usize) -> usize {
        match self {
            Self::Onto => order,
            Self::Along => n - order,
        }
    }
}

/// A shape whose V_j is a sum, which can be sampled where it has too many terms.
pub(in crate::convex) trait Sum: Sync {
    /// A function on the j-dimensional unit cube whose mean is V_j.
    fn draw(&self, cube: &[f64]) -> f64;
}

/// Orders run from 1 to the rank. Shadows are of lower order than the rank.
pub(in crate::convex) trait Shape: Send + Sync {
    fn rank(&self) -> usize;

    /// V_order, if it has a formula that can be summed in time.
    fn closed_form(&self, order: usize, limit: &Limit) -> Result<Option<f64>, Error>;

    /// Writes a point of the shape that is furthest in a direction.
    fn support(&self, direction: &[f64], point: &mut [f64]) -> Result<(), Error>;

    /// Writes the volume of a shadow for each basis, which is on the shape's [`side`](Self::side).
    fn shadows(
        &self,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        limit: &Limit,
    ) -> Result<(), Error>;

    fn side(&self, _order: usize) -> Side {
        Side::Onto
    }

    /// A figure that ranks the orders by the cost of a shadow, or `None` if this
    /// order's shadows cannot be sampled.
    fn shadow_cost(&self, order: usize) -> Option<f64>;

    fn as_sum(&self) -> Option<&dyn Sum> {
        None
    }

    /// The number of vertices, if there are any and it is known.
    fn vertex_count(&self) -> Option<usize> {
        None
    }

    /// The centre and radius of a ball that holds the shape.
    fn bounding_ball(&self) -> Result<(Vec<f64>, f64), Error> {
        let (centre, half_sides) = bounding_box(self)?;
        Ok((centre, norm(&half_sides)))
    }
}

/// The centre and half the sides.
pub(super) fn bounding_box(shape: &(impl Shape + ?Sized)) -> Result<(Vec<f64>, Vec<f64>), Error> {
    let n = shape.rank();
    let (mut direction, mut point) = (vec![0.0; n], vec![0.0; n]);
    let range = |axis: usize| {
        let mut ends = [-1.0, 1.0];
        for end in &mut ends {
            direction[axis] = *end;
            shape.support(&direction, &mut point)?;
            *end = point[axis];
        }
        direction[axis] = 0.0;
        Ok((ends[0].midpoint(ends[1]), (ends[1] - ends[0]) / 2.0))
    };
    (0..n).map(range).collect()
}
