//! Why a distribution cannot be made, or a weighted mean has no result.

/// Why a distribution cannot be made, or a weighted mean has no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A concentration is negative, NaN, or so large that doubles cannot resolve the peak.
    #[error("the concentration is {kappa:?}, and must be from 0 to 1e30")]
    Concentration {
        /// The concentration given.
        kappa: f64,
    },

    /// An entry of a matrix is NaN, or so large that doubles cannot resolve the peak.
    #[error("the matrix has the entry {entry:?}, and each must be from -1e30 to 1e30")]
    Entry {
        /// The entry given.
        entry: f64,
    },

    /// A direction is the zero vector, or has a coordinate that is NaN or infinite.
    #[error("the direction has the length {length}, and must be finite and not zero")]
    Direction {
        /// Its length.
        length: f64,
    },

    /// A direction has too few or too many coordinates.
    #[error("a direction needs from 2 to {limit} coordinates, and this one has {n}")]
    Dimension {
        /// The number given.
        n: usize,
        /// The most that it may have.
        limit: usize,
    },

    /// The centre of a distribution of rotations is not a rotation matrix.
    #[error("the centre is no rotation matrix: it is {defect:.1e} from being one")]
    NoRotation {
        /// The largest entry of |RᵀR − I|, or 2 for a reflection.
        defect: f64,
    },

    /// A Bingham matrix is not 2 × 2, 3 × 3 or 4 × 4.
    #[error(
        "the Bingham matrix is {rows} × {columns}, and must be 2 × 2, 3 × 3 or 4 × 4; in more \
         dimensions, integrate on the sphere with x·Ax as the log_weight"
    )]
    BinghamSize {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },

    /// A Bingham matrix differs from its transpose by more than rounding.
    #[error(
        "the Bingham matrix is not symmetric: the entries at ({row}, {column}) and ({column}, {row}) \
         are {} and {}", .entries[0], .entries[1]
    )]
    Asymmetric {
        /// The row of the first entry, from 0.
        row: usize,
        /// Its column.
        column: usize,
        /// That entry, and its mirror image.
        entries: [f64; 2],
    },

    /// The largest angle of a radial distribution is out of range.
    #[error("within is {degrees}°, and must be from 1e-12° to 180°")]
    Within {
        /// The angle given.
        degrees: f64,
    },

    /// A radial density is negative, NaN or infinite.
    #[error("the density is {value} at the angle {angle}, and must be finite and not negative")]
    Density {
        /// What it returned.
        value: f64,
        /// The angle, in radians.
        angle: f64,
    },

    /// A radial density is 0 at every angle that was tried.
    #[error(
        "the density is nowhere positive, at some thousands of angles from 0 to {within} radians"
    )]
    NoMass {
        /// The largest angle, in radians.
        within: f64,
    },

    /// A radial density cannot be tabulated.
    #[error(
        "the density is too rough to integrate to 1e-6 near the angle {angle}: it is noisy, has \
         hundreds of jumps, or has a pole of infinite mass"
    )]
    Rough {
        /// Where the error is largest, in radians.
        angle: f64,
    },

    /// The stored table of a radial distribution is damaged.
    #[error("the stored table of the distribution is damaged")]
    Table,

    /// A log weight is NaN or +∞.
    #[error("the log weight is {value} at the point {point:?}; -inf marks a weight of 0")]
    Weight {
        /// What it returned.
        value: f64,
        /// The point's row.
        point: Vec<f64>,
    },

    /// A log weight was −∞ at every point that was tried.
    #[error(
        "the log weight is -inf at all {points} points that were tried; if it is finite only in a \
         small region, give that region's width as the resolution"
    )]
    NoWeight {
        /// The number of evaluations.
        points: u64,
    },

    /// A resolution was given on a space where the weight's peaks are not searched for.
    #[error(
        "a resolution only applies to the search for a weight's peaks, which takes a sphere, a \
         Grassmannian or SO(3) in up to 200 dimensions"
    )]
    NoSearch,

    /// The search for the weight's peaks failed, for example because the resolution is too fine.
    #[error(transparent)]
    Search(groupopt::Error),

    /// As for [`Integrator::integrate`](lowdisc::Integrator::integrate), or a batch had the wrong
    /// number of values.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}
