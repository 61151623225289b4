//! The crate's error, and the checks on input that every entry point shares.

/// Leaves room in a `u32` for the offsets into Quickhull's pool of points.
const MAX_POINTS: usize = 1 << 30;

/// Why a hull or its volume could not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The slice of coordinates is empty.
    #[error("there are no points; a hull needs at least 1")]
    Empty,
    /// The dimension is 0.
    #[error("the dimension is 0; it must be at least 1")]
    ZeroDimension,
    /// The coordinates do not divide into whole points.
    #[error("{len} coordinates do not divide into points of dimension {dimension}")]
    Ragged {
        /// The length of the slice.
        len: usize,
        /// The dimension given.
        dimension: usize,
    },
    /// There are more points than can be indexed.
    #[error("there are {count} points; the limit is {limit}")]
    TooManyPoints {
        /// The number of points given.
        count: usize,
        /// The most that are accepted.
        limit: usize,
    },
    /// A coordinate is infinite or NaN.
    #[error("point {index} has {value} on axis {axis} (both from 0); coordinates must be finite")]
    NotFinite {
        /// The index of the point.
        index: usize,
        /// The index of the coordinate within the point.
        axis: usize,
        /// The coordinate.
        value: f64,
    },
    /// The boundary outgrew the [`Budget`](crate::Budget)'s memory or count of simplices.
    #[error(
        "the hull in {rank} dimensions needs more boundary simplices than the {limit} that its budget allows"
    )]
    TooManySimplices {
        /// The dimension in which the hull was being built.
        rank: usize,
        /// The most simplices that the budget allows there.
        limit: usize,
    },
    /// The [`Budget`](crate::Budget)'s deadline passed, or the thread's
    /// [`Limit`](worklimit::Limit) ended.
    #[error("the deadline passed before the work on the hull was finished")]
    DeadlinePassed,
    /// A length, area or volume is too large for an `f64`.
    #[error(
        "a {order}-dimensional measure of the hull is above the limit of {:.1e}; scale the points down",
        f64::MAX
    )]
    Overflow {
        /// 1 for a length, 2 for an area, and so on.
        order: usize,
    },
}

/// Checks that `points` is a whole, positive number of finite points.
pub(crate) fn validate(points: &[f64], dimension: usize) -> Result<(), Error> {
    let len = points.len();
    if dimension == 0 {
        return Err(Error::ZeroDimension);
    }
    if len == 0 {
        return Err(Error::Empty);
    }
    if !len.is_multiple_of(dimension) {
        return Err(Error::Ragged { len, dimension });
    }
    if len / dimension > MAX_POINTS {
        return Err(Error::TooManyPoints { count: len / dimension, limit: MAX_POINTS });
    }
    match points.iter().position(|x| !x.is_finite()) {
        None => Ok(()),
        Some(at) => {
            Err(Error::NotFinite { index: at / dimension, axis: at % dimension, value: points[at] })
        }
    }
}

/// Passes on a measure of dimension `order` unless it has overflowed.
pub(crate) fn in_range(measure: f64, order: usize) -> Result<f64, Error> {
    if measure.is_finite() { Ok(measure) } else { Err(Error::Overflow { order }) }
}
