//! The shape of a space's points in an array.

use super::name::SpaceName;

/// How one point is laid out in a row of numbers, and so in a file or an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// This many coordinates.
    Vector(usize),
    /// A matrix with this many rows and columns, row by row.
    Matrix(usize, usize),
    /// A square matrix, each entry a real part and then an imaginary part.
    ComplexMatrix(usize),
    /// *x*, *y*, *z*, *w*.
    Quaternion,
    /// This many coordinates, each a real part and then an imaginary part.
    ComplexVector(usize),
}

impl Layout {
    /// The layout of the rows of a space.
    pub const fn of(name: SpaceName) -> Self {
        match name {
            SpaceName::Cube(n) | SpaceName::Sphere(n) => Self::Vector(n),
            SpaceName::ComplexSphere(n) => Self::ComplexVector(n),
            SpaceName::Orthogonal(n) | SpaceName::SpecialOrthogonal(n) => Self::Matrix(n, n),
            SpaceName::Unitary(n) | SpaceName::SpecialUnitary(n) => Self::ComplexMatrix(n),
            SpaceName::Stiefel(n, k) | SpaceName::Grassmann(n, k) => Self::Matrix(n, k),
        }
    }

    /// The array's axes after the first.
    pub fn axes(self) -> Vec<usize> {
        match self {
            Self::Vector(n) | Self::ComplexVector(n) => vec![n],
            Self::Matrix(n, k) => vec![n, k],
            Self::ComplexMatrix(n) => vec![n, n],
            Self::Quaternion => vec![4],
        }
    }

    /// Whether each entry is a pair of `f64` values.
    pub const fn is_complex(self) -> bool {
        matches!(self, Self::ComplexMatrix(_) | Self::ComplexVector(_))
    }

    /// The number of `f64` values.
    #[expect(clippy::len_without_is_empty, reason = "a layout is no collection")]
    pub fn len(self) -> usize {
        self.axes().iter().product::<usize>() * if self.is_complex() { 2 } else { 1 }
    }
}
