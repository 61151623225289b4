/// Why a shape could not be made or measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A shape has no points, triangles or balls.
    #[error("the shape is empty")]
    Empty,

    /// A coordinate is NaN or infinite.
    #[error("coordinate {axis} of point {index} is {value}, and must be finite")]
    NotFinite {
        /// The point's position, from 0.
        index: usize,
        /// The coordinate's position, from 0.
        axis: usize,
        /// Its value.
        value: f64,
    },

    /// A radius is negative or not finite.
    #[error("radius {index} is {radius}, and must be finite and at least 0")]
    Radius {
        /// The ball's or axis's position, from 0.
        index: usize,
        /// Its radius.
        radius: f64,
    },

    /// A triangle names a vertex that does not exist.
    #[error("triangle {triangle} has the vertex {vertex}, and there are only {count}")]
    VertexIndex {
        /// The triangle's position, from 0.
        triangle: usize,
        /// The index that it holds.
        vertex: usize,
        /// The number of vertices.
        count: usize,
    },

    /// A vector or a list has the wrong length.
    #[error("found a length of {found} where {expected} was expected")]
    Length {
        /// The length found.
        found: usize,
        /// The length expected.
        expected: usize,
    },

    /// A direction is zero or not finite.
    #[error("a direction must be finite and not zero")]
    Direction,

    /// A shape has more parts than can be measured.
    #[error("the shape has {count} parts, and the limit is {limit}")]
    TooLarge {
        /// The number of points, triangles or balls.
        count: usize,
        /// The most that there may be.
        limit: usize,
    },

    /// A measure is too large or too small for `f64`.
    #[error("a measure of degree {degree} at the scale {scale:e} is outside the range of f64")]
    Range {
        /// The power of length that the measure is.
        degree: usize,
        /// The size of the shape.
        scale: f64,
    },

    /// Subspaces could not be made.
    #[error(transparent)]
    Subspaces(#[from] grassmann::Error),

    /// Points or an integral could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}
