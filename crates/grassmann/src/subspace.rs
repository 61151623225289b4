use nalgebra::{DMatrix, DVector};
use orthoseq::toolkit::matrix::multiply;

use crate::Error;

/// A linear subspace of Rⁿ.
///
/// It holds one orthonormal basis, which `==` ignores: subspaces are equal when
/// their [`distance`](Self::distance) is at most 10⁻¹⁰.
///
/// ```
/// use grassmann::Subspace;
/// use grassmann::nalgebra::DMatrix;
///
/// let floor = Subspace::span(&DMatrix::from_row_slice(3, 2, &[1.0, 3.0, 2.0, 4.0, 0.0, 0.0]))?;
/// let up = Subspace::span(&DMatrix::from_row_slice(3, 1, &[0.0, 0.0, -5.0]))?;
/// assert_eq!(floor.complement()?, up);
/// assert_eq!(floor.principal_angles(&up)?[0], std::f64::consts::FRAC_PI_2);
/// # Ok::<(), grassmann::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subspace {
    pub(crate) basis: DMatrix<f64>,
}

const EQUAL_WITHIN: f64 = 1e-10;

/// The largest n for which an n × n matrix is formed.
const LARGEST_SQUARE: usize = 1 << 13;

impl Subspace {
    /// The span of the columns of a matrix.
    ///
    /// # Errors
    ///
    /// If there are no rows or more columns than rows, an entry is not finite, or a
    /// column is within 10⁻¹² radians of the span of those before it.
    pub fn span(columns: &DMatrix<f64>) -> Result<Self, Error> {
        orthoseq::Stiefel::new(columns.nrows(), columns.ncols())?;
        Error::check_finite(columns.as_slice(), columns.nrows())?;
        let mut basis = columns.clone();
        for column in 0..basis.ncols() {
            let v = basis.column(column) / basis.column(column).amax().max(f64::MIN_POSITIVE);
            let earlier = basis.columns(0, column);
            let reject = |v: &DVector<f64>| v - earlier * earlier.tr_mul(v);
            // The second pass removes what rounding leaves of the first.
            let unit = reject(&reject(&v)).try_normalize(1e-12 * v.norm());
            basis.set_column(column, &unit.ok_or(Error::Dependent { column })?);
        }
        Ok(Self { basis })
    }

    /// *n*.
    pub fn ambient_dimension(&self) -> usize {
        self.basis.nrows()
    }

    /// The subspace's own dimension, *k*.
    pub fn rank(&self) -> usize {
        self.basis.ncols()
    }

    /// An orthonormal basis, as the columns of an *n* × *k* matrix.
    pub fn basis(&self) -> &DMatrix<f64> {
        &self.basis
    }

    /// The *n* × *n* matrix of the orthogonal projection onto the subspace.
    ///
    /// # Errors
    ///
    /// If *n* is past 8192, where the matrix takes 512 MB.
    pub fn projector(&self) -> Result<DMatrix<f64>, Error> {
        self.check_square()?;
        Ok(multiply(&self.basis, &self.basis.transpose()))
    }

    /// The orthogonal complement, in O(*n*²*k*) time and O(*n*²) memory.
    ///
    /// # Errors
    ///
    /// If *n* is past 8192.
    pub fn complement(&self) -> Result<Self, Error> {
        self.check_square()?;
        let (n, k) = self.basis.shape();
        let mut axes = DMatrix::identity(n, n);
        if k > 0 {
            self.basis.clone().qr().q_tr_mul(&mut axes);
        }
        Ok(Self { basis: axes.rows(k, n - k).transpose() })
    }

    fn check_square(&self) -> Result<(), Error> {
        match self.ambient_dimension() {
            n if n > LARGEST_SQUARE => {
                Err(orthoseq::Error::Size { n, limit: LARGEST_SQUARE }.into())
            }
            _ => Ok(()),
        }
    }

    /// The principal angles to another subspace, ascending from 0 to π/2. There are as
    /// many as the smaller rank. Small angles are as accurate as large ones.
    ///
    /// # Errors
    ///
    /// If the ambient dimensions differ.
    pub fn principal_angles(&self, other: &Self) -> Result<DVector<f64>, Error> {
        let (inside, outside) = self.split(other)?;
        if inside.is_empty() {
            return Ok(DVector::zeros(0));
        }
        let (cosines, sines) = (inside.singular_values(), outside.singular_values());
        let angles =
            cosines.iter().zip(sines.iter().rev()).map(|(&cos, &sin)| libm::atan2(sin, cos));
        Ok(DVector::from_iterator(cosines.len(), angles))
    }

    /// The chordal distance ‖*P* − *Q*‖/√2 between the projectors, in the Frobenius norm.
    /// For equal ranks it is the norm of the sines of the principal angles.
    ///
    /// # Errors
    ///
    /// If the ambient dimensions differ.
    pub fn distance(&self, other: &Self) -> Result<f64, Error> {
        let (_, outside) = self.split(other)?;
        Ok((outside.norm_squared() + self.rank().abs_diff(other.rank()) as f64 / 2.0).sqrt())
    }

    /// The smaller subspace's basis: its coordinates in the larger, and what is left.
    fn split(&self, other: &Self) -> Result<(DMatrix<f64>, DMatrix<f64>), Error> {
        let (left, right) = (self.ambient_dimension(), other.ambient_dimension());
        if left != right {
            return Err(Error::AmbientMismatch { left, right });
        }
        let (small, large) = if self.rank() < other.rank() { (self, other) } else { (other, self) };
        let inside = large.basis.tr_mul(&small.basis);
        let outside = &small.basis - multiply(&large.basis, &inside);
        Ok((inside, outside))
    }
}

impl PartialEq for Subspace {
    fn eq(&self, other: &Self) -> bool {
        self.distance(other).is_ok_and(|distance| distance <= EQUAL_WITHIN)
    }
}
