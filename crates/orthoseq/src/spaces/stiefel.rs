use groupseq::SubgroupAlgorithm;
use lowdisc::Generator;

use super::fixed::{Fixed, FixedMatrix};
use super::forward::frame_space;
use crate::frame::{Frames, Signs};
use crate::{Error, group};

/// The Stiefel manifold of *k* orthonormal vectors in Rⁿ, as the columns of an
/// *n* × *k* matrix, with the measure that rotations keep.
///
/// A point costs O(*nk*²), and no *n* × *n* matrix is formed. The exceptions are
/// `veech`, `convolution` and `thue-morse`, which take the first columns of
/// [`Orthogonal`](crate::Orthogonal) and share its limits. Distances are Frobenius norms.
///
/// ```
/// use orthoseq::{Space, Stiefel};
///
/// let frame = Stiefel::new(1000, 3)?.sobol(0)?.get(12_345)?;
/// assert_eq!(frame.shape(), (1000, 3));
/// assert!(frame.is_orthogonal(1e-12));
/// # Ok::<(), orthoseq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stiefel(Frames);

frame_space!(Stiefel);

impl Stiefel {
    /// The frames of `k` vectors in `n` dimensions.
    ///
    /// # Errors
    ///
    /// If `n` is 0, `k` is above `n`, or `n * k` is past 2²⁵.
    pub fn new(n: usize, k: usize) -> Result<Self, Error> {
        Frames::new(n, k, Signs::Both).map(Self)
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.0.n
    }

    /// *k*.
    pub const fn rank(&self) -> usize {
        self.0.k
    }

    /// The same space, with elements of a fixed-size type such as `Matrix3x2<f64>`.
    ///
    /// # Errors
    ///
    /// If the type is not *n* × *k*.
    pub fn fixed<T: FixedMatrix>(self) -> Result<Fixed<Self, T>, Error> {
        Fixed::new(self, self.0)
    }

    /// The first columns of [`Orthogonal::paper`](crate::Orthogonal::paper), for the
    /// `grassmann` crate.
    #[doc(hidden)]
    pub fn paper_rows(
        &self,
        algorithm: &SubgroupAlgorithm,
    ) -> Result<Box<dyn Generator>, lowdisc::Error> {
        group::published(self.0, algorithm)
    }
}
