use std::{array::from_fn, fmt, marker::PhantomData};

use lowdisc::{Capabilities, Design, Method, Metric, Space};
use nalgebra::{Quaternion, Rotation, SMatrix, UnitQuaternion};
use pointgroup::quaternion::from_matrix;

use super::forward::forward_metric;
use crate::Error;
use crate::frame::Frames;

/// A space whose elements have a fixed-size type, and so need no allocation.
///
/// The method `fixed` of each space makes one. Its points and rows are the same.
///
/// ```
/// use orthoseq::nalgebra::Matrix3;
/// use orthoseq::{Orthogonal, Space};
///
/// let group = Orthogonal::new(3)?;
/// let matrix: Matrix3<f64> = group.fixed()?.sobol(0)?.get(7)?;
/// assert_eq!(matrix, group.sobol(0)?.get(7)?);
/// # Ok::<(), orthoseq::Error>(())
/// ```
pub struct Fixed<S, T>(pub(crate) S, PhantomData<fn() -> T>);

impl<S, T: FixedRotation> Fixed<S, T> {
    pub(crate) fn new(space: S, Frames { n, k, .. }: Frames) -> Result<Self, Error> {
        if T::SHAPE == (n, k) {
            Ok(Self(space, PhantomData))
        } else {
            Err(Error::Shape { space: (n, k), fixed: T::SHAPE })
        }
    }
}

impl<S: Space, T: FixedRotation> Space for Fixed<S, T> {
    type Element = T;

    #[inline]
    fn element(&self, row: &[f64]) -> T {
        T::from_row(row)
    }

    lowdisc::forward_map!(0);

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        self.0.design(method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}

impl<S: Metric, T: FixedRotation> Metric for Fixed<S, T> {
    forward_metric!();
}

impl<S: Clone, T> Clone for Fixed<S, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<S: Copy, T> Copy for Fixed<S, T> {}

impl<S: fmt::Debug, T> fmt::Debug for Fixed<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fixed").field(&self.0).finish()
    }
}

/// A fixed-size type that can hold a rotation: a [`FixedMatrix`], a `Rotation`, or a
/// `UnitQuaternion`. It is sealed.
pub trait FixedRotation: sealed::FromRow + 'static {}

/// A fixed-size matrix or vector of `f64`. It is sealed.
pub trait FixedMatrix: FixedRotation {}

impl<T: sealed::FromRow + 'static> FixedRotation for T {}

impl<const R: usize, const C: usize> FixedMatrix for SMatrix<f64, R, C> {}

mod sealed {
    pub trait FromRow {
        const SHAPE: (usize, usize);
        fn from_row(row: &[f64]) -> Self;
    }
}

impl<const R: usize, const C: usize> sealed::FromRow for SMatrix<f64, R, C> {
    const SHAPE: (usize, usize) = (R, C);

    #[inline]
    fn from_row(row: &[f64]) -> Self {
        let row = &row[..R * C];
        Self::from_fn(|i, j| row[i * C + j])
    }
}

impl<const N: usize> sealed::FromRow for Rotation<f64, N> {
    const SHAPE: (usize, usize) = (N, N);

    #[inline]
    fn from_row(row: &[f64]) -> Self {
        Self::from_matrix_unchecked(sealed::FromRow::from_row(row))
    }
}

impl sealed::FromRow for UnitQuaternion<f64> {
    const SHAPE: (usize, usize) = (3, 3);

    #[inline]
    fn from_row(row: &[f64]) -> Self {
        let [x, y, z, w] = from_matrix(&from_fn(|i| from_fn(|j| row[3 * i + j])));
        Self::new_unchecked(Quaternion::new(w, x, y, z))
    }
}
