/// Why a space or its points could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ambient dimension is 0, or an element would not fit in memory.
    #[error("n = {n} is out of range: it must be from 1 to {limit}")]
    Size {
        /// The size asked for.
        n: usize,
        /// The largest, other parameters being equal.
        limit: usize,
    },

    /// There are more orthonormal vectors than dimensions.
    #[error("k = {k} is out of range: it must be at most {limit}")]
    Rank {
        /// The number of vectors asked for.
        k: usize,
        /// The most that there can be: n, unless memory sets a lower limit.
        limit: usize,
    },

    /// A fixed-size type does not have the shape of the space's elements.
    #[error("the elements are {} × {}, and the type is {} × {}", .space.0, .space.1, .fixed.0, .fixed.1)]
    Shape {
        /// The rows and columns of an element.
        space: (usize, usize),
        /// Those of the type.
        fixed: (usize, usize),
    },

    /// A point group was given for a space on which it does not act.
    #[error("a point group acts only on the directions, lines and rotations in three dimensions")]
    NoQuotient,

    /// A sequence in the group could not be built.
    #[error(transparent)]
    Group(#[from] groupseq::Error),

    /// Points could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}
