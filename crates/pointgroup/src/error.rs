//! The crate's error.

use crate::class::MAX_FOLD;

/// Why a name was not understood, or some matrices do not form a group.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no [`Symmetry`](crate::Symmetry).
    #[error(
        "unknown group {name:?}; the groups are Cn and Dn with n from 1 to {MAX_FOLD}, T, O and I, \
         those with reflections such as C2v, S4, D6h, Td and Oh, the Hermann–Mauguin names such as \
         622, mmm, -3m and m-3m, settings such as 121 and 312, and RELION's I1 to I4"
    )]
    UnknownGroup {
        /// The text given.
        name: String,
    },
    /// The text names no [`Euler`](crate::Euler) convention.
    #[error(
        "unknown convention {name:?}; the intrinsic ones are XYX, XYZ, XZX, XZY, YXY, YXZ, YZX, \
         YZY, ZXY, ZXZ, ZYX and ZYZ, and the same in lower case are extrinsic"
    )]
    UnknownConvention {
        /// The text given.
        name: String,
    },
    /// The text names no [`Side`](crate::Side).
    #[error("unknown side {name:?}; it is left or right")]
    UnknownSide {
        /// The text given.
        name: String,
    },
    /// There are no matrices, or too many.
    #[error("the group has {count} matrices, and must have from 1 to {limit}")]
    Count {
        /// The number given.
        count: usize,
        /// The most that are accepted.
        limit: usize,
    },
    /// A matrix is not orthogonal.
    #[error(
        "matrix {index} (from 0) of the group is not orthogonal: the products of its rows are off by \
         {defect:.1e}; a group in a crystal's own axes must be converted to Cartesian ones"
    )]
    NotOrthogonal {
        /// The index of the matrix.
        index: usize,
        /// The largest entry of *M*·*M*ᵀ − 1.
        defect: f64,
    },
    /// The product of two of the matrices is missing.
    #[error(
        "the matrices are no group: the product of numbers {first} and {second} (from 0) is \
         {degrees:.3}° from the nearest of them; give every element, and not only generators"
    )]
    NotClosed {
        /// The index of the left factor.
        first: usize,
        /// The index of the right factor.
        second: usize,
        /// The angle to the nearest matrix with the product's determinant, or 180 if there is none.
        degrees: f64,
    },
}
