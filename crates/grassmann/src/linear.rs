use lowdisc::{Design, Method, Sequence};
use orthoseq::groupseq::SubgroupAlgorithm;
use orthoseq::parts::Kind;
use orthoseq::{Quotient, Stiefel, Symmetry};

use crate::Error;
use crate::echelon::Echelon;

/// The Grassmannian G(*n*, *k*) of *k*-dimensional subspaces of Rⁿ, with the measure
/// that rotations keep.
///
/// The map takes about *k*(*n* − *k*) cube coordinates, and a point costs
/// O(*nk*·min(*k*, *n* − *k*)). The subspace is uniform but its basis is not: for
/// uniform bases use [`Stiefel`]. `veech`, `convolution` and `thue-morse` take the
/// span of that space's frames, as the paper does, and share its limits. Distances are
/// those of [`Subspace::distance`](crate::Subspace::distance).
///
/// ```
/// use grassmann::{Grassmann, Space};
///
/// let plane = Grassmann::new(4, 2)?.sobol(0)?.get(0)?;
/// assert!((plane.projector()?.trace() - 2.0).abs() < 1e-14);
/// # Ok::<(), grassmann::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Grassmann {
    pub(crate) frames: Stiefel,
}

impl Grassmann {
    /// The subspaces of dimension `k` in `n` dimensions.
    ///
    /// # Errors
    ///
    /// If `n` is 0, `k` is above `n`, or `n * k` is past 2²⁵.
    pub fn new(n: usize, k: usize) -> Result<Self, Error> {
        Ok(Self { frames: Stiefel::new(n, k)? })
    }

    /// *n*.
    pub const fn ambient_dimension(&self) -> usize {
        self.frames.ambient_dimension()
    }

    /// *k*.
    pub const fn rank(&self) -> usize {
        self.frames.rank()
    }

    /// Pausinger's sequence exactly as published, from any points and any normal number: the
    /// span of the first *k* columns of [`Orthogonal::paper`](orthoseq::Orthogonal::paper).
    ///
    /// ```
    /// use grassmann::Grassmann;
    /// use grassmann::lowdisc::Halton;
    /// use grassmann::orthoseq::groupseq::SubgroupAlgorithm;
    ///
    /// let plain = SubgroupAlgorithm::new(|level| Ok(Halton::new(level.dimension)?.without_origin()));
    /// let line = Grassmann::new(3, 1)?.paper(&plain)?.get(0)?;
    /// assert!((line.basis()[0] + 0.729_075_757_659).abs() < 1e-12);
    /// # Ok::<(), grassmann::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If *n* is past 256, or a level's source cannot be made.
    pub fn paper(&self, algorithm: &SubgroupAlgorithm) -> Result<Sequence<Self>, Error> {
        Ok(Sequence::new(*self, self.frames.paper_rows(algorithm)?)?)
    }

    /// The lines, where *x* and *k*·*x* are equivalent for each element *k* of a group.
    ///
    /// # Errors
    ///
    /// Unless this is G(3, 1).
    pub fn quotient(self, symmetry: Symmetry) -> Result<Quotient<Self>, Error> {
        let n = if self.rank() == 1 { self.ambient_dimension() } else { 0 };
        Ok(Quotient::new(self, (Kind::Lines, n), symmetry)?)
    }

    pub(crate) const fn sizes(&self) -> (usize, usize) {
        (self.ambient_dimension(), self.rank())
    }

    pub(crate) fn echelon(&self) -> Echelon {
        let (n, k) = self.sizes();
        Echelon { n, k, has_offset: false }
    }

    pub(crate) fn direct_design(&self, method: Method) -> Result<Design, lowdisc::Error> {
        let (n, k) = self.sizes();
        let member = |n: usize| Echelon { n, k: k.min(n), has_offset: false }.cube_dimension();
        Design::direct_in_family(self, method, n, member)
    }
}
