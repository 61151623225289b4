//! Why a search has no result.

/// Why a search has no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The function returned NaN or −∞.
    #[error("the function is {value} at the point {point:?}; +inf marks a forbidden point")]
    BadValue {
        /// What it returned.
        value: f64,
        /// The point's row.
        point: Vec<f64>,
    },

    /// The function was +∞ at every point that was tried.
    #[error(
        "the function is infinite at all {points} points that were tried; if the allowed region is \
         small, give its width as the resolution"
    )]
    AllForbidden {
        /// The number of evaluations.
        points: u64,
    },

    /// The resolution is zero, negative, infinite or NaN.
    #[error("the resolution is {degrees}°, and must be positive and finite")]
    Resolution {
        /// The resolution given.
        degrees: f64,
    },

    /// The scan that a resolution needs does not fit in the point budget, or in memory.
    #[error(
        "a resolution of {degrees}° needs a scan of about {count:.1e} points, and the point budget \
         and the memory allow {limit}; the finest that fits is about {finest:.3}°"
    )]
    TooFine {
        /// The resolution given.
        degrees: f64,
        /// The points that its scan needs.
        count: f64,
        /// The most that a scan may have.
        limit: u64,
        /// The resolution that so many would give.
        finest: f64,
    },

    /// The number of minima to keep is 0 or too large.
    #[error("the number of minima to keep is {keep}, and must be from 1 to {limit}")]
    Keep {
        /// The number given.
        keep: usize,
        /// The most that can be kept.
        limit: usize,
    },

    /// The space is too large for a search without derivatives.
    #[error("the space has {dimension} dimensions, and the limit of the search is {limit}")]
    Dimension {
        /// The dimension of the space's cube.
        dimension: usize,
        /// The largest that is accepted.
        limit: usize,
    },

    /// The space is one point whose row is empty.
    #[error("the space is one point with no entries, so there is nothing to search")]
    NoEntries,

    /// The point budget is 0, the points could not be made, a batch had the wrong number of values,
    /// the function lacks the space's symmetry, or the work was cancelled before there was a result.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}
