//! The crate's error.

/// Why a name was not understood, or a grid could not be built or measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no [`PointGroup`](crate::PointGroup).
    #[error(
        "unknown group {name:?}; the groups are Cn and Dn with n from 1 to {most}, T, O and I, or \
         by their Hermann–Mauguin names n, n22 (n even), n2 (n odd), 23, 432 and 532, such as 6, \
         622 and 32"
    )]
    UnknownGroup {
        /// The text given.
        name: String,
        /// The largest *n* of C*n* and D*n*.
        most: usize,
    },
    /// The text names no [`Euler`](crate::Euler) convention.
    #[error("{}", pointgroup::Error::UnknownConvention { name: name.clone() })]
    UnknownConvention {
        /// The text given.
        name: String,
    },
    /// The resolution is zero, negative, infinite or NaN.
    #[error(
        "the resolution is {degrees}°; it must be positive and finite, and the finest that fits \
         in the limit of {limit} points is {finest}°"
    )]
    BadResolution {
        /// The resolution given.
        degrees: f64,
        /// The most points that a grid may have.
        limit: usize,
        /// The finest resolution that is accepted.
        finest: f64,
    },
    /// The resolution needs too many points.
    #[error(
        "a resolution of {degrees:?}° needs about {count:.1e} points, and the limit is {limit}; \
         the finest that fits is {finest}°"
    )]
    TooFine {
        /// The resolution given.
        degrees: f64,
        /// An estimate of the points that it needs.
        count: f64,
        /// The most points that a grid may have.
        limit: usize,
        /// The finest resolution that is accepted.
        finest: f64,
    },
    /// There are no points, or too many.
    #[error("the number of points is {count}; it must be from 1 to {limit}")]
    Count {
        /// The number given.
        count: usize,
        /// The most that are accepted.
        limit: usize,
    },
    /// The coordinates do not divide into whole points.
    #[error("{len} coordinates do not divide into points of {point_len}")]
    Ragged {
        /// The length of the slice.
        len: usize,
        /// The coordinates of one point.
        point_len: usize,
    },
    /// A point is not a unit vector or unit quaternion.
    #[error("point {index} (from 0) has length {length}; it must be within {tolerance:e} of 1")]
    NotUnit {
        /// The index of the point.
        index: usize,
        /// Its length.
        length: f64,
        /// How far from 1 the length may be.
        tolerance: f64,
    },
    /// The convex hull that gives the covering radius outgrew its memory.
    #[error("the covering radius is out of reach: {0}")]
    Hull(polyhull::Error),
    /// The convex hull did not confirm a grid that the search found. That is a bug in this crate.
    #[error("the grid for {degrees}° has a covering radius of {radius}°; please report this bug")]
    Unverified {
        /// The resolution given.
        degrees: f64,
        /// The covering radius from the hull.
        radius: f64,
    },
    /// The progress callback asked to stop, or the thread's [`Limit`](worklimit::Limit) ended.
    #[error("the work was cancelled")]
    Cancelled,
    /// The resolution is so fine that rounding would spoil it.
    #[error("the resolution is {degrees:?}°, and the finest is {finest}°")]
    BelowFinest {
        /// The resolution given.
        degrees: f64,
        /// The finest that is accepted.
        finest: f64,
    },
    /// A [`Region`](crate::Region) is empty, or its angle is too large or NaN.
    #[error("the region's angle is {degrees}°; it must be above 0° and at most {most}°")]
    RegionSize {
        /// The angle given.
        degrees: f64,
        /// The angle at which the region is the whole space.
        most: f64,
    },
    /// A ball's centre has the wrong number of coordinates.
    #[error("the centre has {len} coordinates, and must have {expected}")]
    CentreShape {
        /// The number given.
        len: usize,
        /// The coordinates of one point.
        expected: usize,
    },
    /// A ball's centre is not a unit vector or unit quaternion.
    #[error("the centre has length {length}; it must be within {tolerance:e} of 1")]
    CentreNotUnit {
        /// Its length.
        length: f64,
        /// How far from 1 the length may be.
        tolerance: f64,
    },
    /// A ball's centre is a matrix that is no rotation.
    #[error(
        "the centre is no rotation matrix: it must be orthogonal with determinant 1, to within \
         {tolerance:e}"
    )]
    CentreNotRotation {
        /// How far an entry may be from a rotation's.
        tolerance: f64,
    },
    /// A region belongs to another domain, such as a cone of tilts that is used for directions.
    #[error("the region is a part of another space; a cone of tilts is for rotations only")]
    RegionDomain,
    /// A region was given together with a symmetry.
    #[error("a region cannot be combined with a symmetry; leave one of them out")]
    RegionSymmetry,
    /// An in-plane grid was asked of directions or lines.
    #[error("in-plane steps are for rotations, not for directions or lines")]
    InPlaneDomain,
    /// An in-plane grid was asked for with a symmetry on the left.
    #[error(
        "in-plane steps multiply on the left, so the symmetry must be on the right; for the other \
         way round, transpose that grid"
    )]
    InPlaneSide,
}
