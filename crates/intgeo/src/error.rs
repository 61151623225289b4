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

    /// A measure of a mesh or of a union of balls is outside 10^±290.
    #[error(
        "a {order}-dimensional measure is outside the range 1e-290 to 1e290, as the shape's size \
         is about {scale:.0e}: rescale the coordinates"
    )]
    Range {
        /// The power of length that the measure is.
        order: usize,
        /// The size of the shape.
        scale: f64,
    },

    /// Balls are so far apart that rounding their distances would change their measures.
    #[error(
        "the largest radius is {ratio:.0e} of the balls' extent, and must be at least {limit:e}"
    )]
    TooSparse {
        /// The largest radius over the size of the shape.
        ratio: f64,
        /// The least that it may be.
        limit: f64,
    },

    /// A side of a box is negative or not finite.
    #[error("side {index} is {side}, and must be finite and at least 0")]
    Side {
        /// The side's position, from 0.
        index: usize,
        /// Its length.
        side: f64,
    },

    /// A shape's dimension is 0 or too large.
    #[error("the dimension is {dimension}, and must be from 1 to {limit}")]
    Dimension {
        /// The dimension given.
        dimension: usize,
        /// The largest that there may be.
        limit: usize,
    },

    /// Coordinates do not divide into whole points.
    #[error("{len} coordinates do not divide into points of dimension {dimension}")]
    Ragged {
        /// The number of coordinates.
        len: usize,
        /// The dimension given.
        dimension: usize,
    },

    /// An order, or the rank of a subspace, is above the body's dimension.
    #[error("the order is {order}, and must be at most the dimension, {dimension}")]
    Order {
        /// The order given.
        order: usize,
        /// The body's dimension.
        dimension: usize,
    },

    /// A basis is not orthonormal.
    #[error("basis {index} is {defect:.1e} from orthonormal, and the limit is {limit:e}")]
    NotOrthonormal {
        /// The basis's position, from 0.
        index: usize,
        /// An entry of |*B*ᵀ*B* − *I*| that is too large.
        defect: f64,
        /// The most that it may be.
        limit: f64,
    },

    /// A mean over no subspaces was asked for.
    #[error("there are no subspaces, and a mean needs at least 1")]
    NoSubspaces,

    /// A [`Convex`](crate::Convex) returned a volume or a coordinate that cannot be one.
    #[error("the body's `{method}` returned {value}")]
    Implementation {
        /// The name of the trait's method.
        method: &'static str,
        /// What it returned.
        value: f64,
    },

    /// A measure or a shadow could not be had.
    #[error("no measure of order {order}: {reason}")]
    Missing {
        /// The power of length that the measure is.
        order: usize,
        /// Why not.
        reason: Missing,
    },

    /// The points of a polytope were refused.
    #[error(transparent)]
    Hull(#[from] polyhull::Error),

    /// Subspaces could not be made.
    #[error(transparent)]
    Subspaces(#[from] grassmann::Error),

    /// Points or an integral could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}

/// Why a measure has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Missing {
    /// The order was not among those chosen.
    #[error("it was not asked for")]
    NotRequested,
    /// The hull, or the first 16 shadows, could not be finished in time.
    #[error("it needs more time than the budget allows")]
    OutOfTime,
    /// The body or its shadows have too many faces to hold or to sum.
    #[error("the body or its shadows have too many faces")]
    TooManyFaces,
    /// The value is too large or too small for `f64`.
    #[error("it is outside the range of f64")]
    OutOfRange,
    /// The sampling method does not reach the space that this order is drawn from.
    #[error("it is beyond the sampling method")]
    MethodLimit,
    /// Too few of the flats in Crofton's formula met the body to give an interval.
    #[error("too few of the sampled flats met the body")]
    TooFewHits,
    /// A single shadow was asked of a body that has no formula for it.
    #[error("the body has no formula for that shadow")]
    NoFormula,
}

impl Missing {
    pub(crate) fn at(self, order: usize) -> Error {
        Error::Missing { order, reason: self }
    }

    /// A hull's failure, as the reason that a measure is missing if it is one.
    pub(crate) fn explain(error: polyhull::Error, order: usize) -> Error {
        match error {
            polyhull::Error::DeadlinePassed => Self::OutOfTime.at(order),
            polyhull::Error::TooManySimplices { .. } => Self::TooManyFaces.at(order),
            polyhull::Error::Overflow { .. } => Self::OutOfRange.at(order),
            error => error.into(),
        }
    }
}

/// Tells the failure of one order from that of the whole measurement.
pub(crate) fn or_missing<T>(result: Result<T, Error>) -> Result<Result<T, Missing>, Error> {
    match result {
        Err(Error::Missing { reason, .. }) => Ok(Err(reason)),
        result => result.map(Ok),
    }
}
