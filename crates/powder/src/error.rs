/// The largest magnitude of a position, intensity, edge or width. Interpolation can overshoot it,
/// and must not overflow.
const LARGEST: f64 = 1e280;

/// Why there is no spectrum.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are too few edges for one bin, or too many.
    #[error("the number of edges is {count}, and must be from 2 to {most}")]
    EdgeCount {
        /// The number given.
        count: usize,
        /// The most that is allowed.
        most: usize,
    },

    /// An edge is NaN, infinite or huge.
    #[error("edge {index} is {edge:?}, and must be finite and within ±{LARGEST:e}")]
    Edge {
        /// Its index, from 0.
        index: usize,
        /// Its value.
        edge: f64,
    },

    /// The edges do not increase.
    #[error("the edges must rise, but edge {index} is {edge:?} and the one before is {before:?}")]
    EdgeOrder {
        /// The index of the first that does not, from 0.
        index: usize,
        /// Its value.
        edge: f64,
        /// That of the edge before it.
        before: f64,
    },

    /// The width is negative, NaN, infinite, huge or tiny.
    #[error("the width is {width:?}, and must be 0 or from {:e} to {LARGEST:e}", 1.0 / LARGEST)]
    Width {
        /// The width given.
        width: f64,
    },

    /// Very many bins are each wider than the broadening, which would take gigabytes to resolve.
    #[error("a width of {width:?} is too narrow for {bins} bins: use fewer bins, or a width of 0")]
    TooNarrow {
        /// The width given.
        width: f64,
        /// The number of bins.
        bins: usize,
    },

    /// The resolution is not positive.
    #[error("the resolution is {degrees} degrees, and must be positive")]
    Resolution {
        /// The resolution given.
        degrees: f64,
    },

    /// The tolerance is on each bin, which an empty bin could never meet.
    #[error("a spectrum's tolerance is on the norm of its bins: use `Tolerance::Norm`")]
    ToleranceOnEachBin,

    /// The function gave a position that is NaN, infinite or huge.
    #[error(
        "the position of line {line} is {position:?} at the direction {direction:?}, \
         and must be finite and within ±{LARGEST:e}"
    )]
    Position {
        /// The line's index, from 0.
        line: usize,
        /// Its position.
        position: f64,
        /// Where the function gave it.
        direction: [f64; 3],
    },

    /// The function gave an intensity that is NaN, infinite or huge.
    #[error(
        "the intensity of line {line} is {intensity:?} at the direction {direction:?}, \
         and must be finite and within ±{LARGEST:e}"
    )]
    Intensity {
        /// The line's index, from 0.
        line: usize,
        /// Its intensity.
        intensity: f64,
        /// Where the function gave it.
        direction: [f64; 3],
    },

    /// The function gave no lines.
    #[error("the function gave no lines, and must give at least one for each direction")]
    NoLines,

    /// The number of lines is not the same at all directions.
    #[error(
        "the number of lines changed from {expected} to {found}: keep it the same, \
         and give a line that is absent an intensity of 0"
    )]
    LineCount {
        /// The number now.
        found: usize,
        /// The number at the first direction.
        expected: usize,
    },

    /// The function did not give the same number of lines for each direction of a batch.
    #[error(
        "the function gave {lines} lines for {directions} directions, and must give the same \
         number for each"
    )]
    BatchLength {
        /// The number of lines.
        lines: usize,
        /// The number of directions.
        directions: usize,
    },

    /// A tolerance or budget is out of range, the function lacks the symmetry, or the work was
    /// cancelled.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}

impl Error {
    pub(crate) fn is_in_range(value: f64) -> bool {
        value.abs() <= LARGEST
    }
}
