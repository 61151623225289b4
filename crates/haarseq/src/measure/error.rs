//! Why a shape could not be measured.

use crate::memory::MemoryError;

/// Why a shape could not be measured. Displays as one line.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read. Only this error's message names the file.
    #[error(transparent)]
    Read(#[from] shapeio::Error),
    /// The points, faces or radii are not valid, or a measure of the body is out of range.
    #[error(transparent)]
    Shape(#[from] intgeo::Error),
    /// The shape plainly does not fit in memory.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// An intrinsic volume was asked for that the space does not have.
    #[error("the order {order} must be from 0 to {dimension}, the dimension of the points")]
    Order {
        /// The order asked for.
        order: usize,
        /// The number of coordinates of a point.
        dimension: usize,
    },
    /// An extreme width or the least box was asked for in this many dimensions, which is over 3.
    #[error("the widths and the least box need at most 3 dimensions, and the points have {0}")]
    Extents(usize),
    /// A [`Goal::Tolerance`](super::Goal::Tolerance) is not valid.
    #[error("the tolerance is {0}, and must be positive and finite")]
    Tolerance(f64),
    /// A [`Goal::Count`](super::Goal::Count) is too small to give an interval.
    #[error("the number of points is {0}, and must be at least 2")]
    Count(u64),
}
