//! Why points could not be measured.

use crate::{MemoryError, SpaceName};

/// Why points could not be measured.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A point is farther from the space than rounding explains. The message leaves it to the
    /// caller to say where the point is.
    #[error("the point is off {manifold} by {defect:.3e}, and the limit is {limit:e}")]
    #[non_exhaustive]
    OffSpace {
        /// The index of the point.
        index: usize,
        /// The space's name, or `the unit quaternions`.
        manifold: String,
        /// How far off it is, as [`Metric::defect`](lowdisc::Metric::defect) has it.
        defect: f64,
        /// The most that is put down to rounding.
        limit: f64,
    },
    /// There are no points, or the numbers do not divide into whole ones.
    #[error("{len} numbers do not make one or more points of {row_len} each")]
    Shape {
        /// The numbers given.
        len: usize,
        /// The numbers in a point.
        row_len: usize,
    },
    /// The weights do not fit the points.
    #[error("there must be one finite weight for each point, and their sum must be positive")]
    Weights,
    /// The space has no quaternions.
    #[error("quaternions are for so:3, not {0}")]
    NoQuaternions(SpaceName),
    /// The space takes no symmetry.
    #[error("a symmetry is for so:3, sphere:3 and grassmann:3,1, not {0}")]
    NoSymmetry(SpaceName),
    /// The space has no regions.
    #[error("a region is for so:3, sphere:3 and grassmann:3,1, not {0}")]
    NoRegion(SpaceName),
    /// The region does not suit the space or its symmetry.
    #[error(transparent)]
    Region(rotgrid::Error),
    /// The progress callback asked to stop.
    #[error("the work was cancelled")]
    Cancelled,
    /// The system refuses the memory.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// The points are too many to compare in pairs.
    #[error(transparent)]
    Pairs(#[from] lowdisc::Error),
    /// The points are too many for their convex hull.
    #[error(transparent)]
    Hull(rotgrid::Error),
}
