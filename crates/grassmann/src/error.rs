/// Why a space, a subspace or points could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    #[error("the coordinate in row {row}, column {column} is {value}, and must be finite")]
    NotFinite {
        /// Its row, from 0.
        row: usize,
        /// Its column, from 0.
        column: usize,
        /// Its value.
        value: f64,
    },

    /// Vectors that should be a basis are linearly dependent, to rounding.
    #[error("column {column} is in the span of the columns before it")]
    Dependent {
        /// The first such column, from 0.
        column: usize,
    },

    /// Two things lie in spaces of different dimensions.
    #[error("the ambient dimensions are {left} and {right}, and must be equal")]
    AmbientMismatch {
        /// That of the first.
        left: usize,
        /// That of the second.
        right: usize,
    },

    /// A ball's radius is not positive, or the ball's measure is not an `f64`.
    #[error("the radius is {radius:e}: it must be positive, with a measure that fits in f64")]
    Radius {
        /// The radius given.
        radius: f64,
    },

    /// The sizes *n* and *k* are out of range.
    #[error(transparent)]
    Frames(#[from] orthoseq::Error),

    /// Points could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}

impl Error {
    pub(crate) fn check_finite(values: &[f64], rows: usize) -> Result<(), Self> {
        match values.iter().position(|value| !value.is_finite()) {
            Some(i) => Err(Self::NotFinite { row: i % rows, column: i / rows, value: values[i] }),
            None => Ok(()),
        }
    }
}
