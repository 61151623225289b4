use lowdisc::lanes::{Tile, run_scalar, run_tiles};
use lowdisc::{Design, Method, Space};
use orthoseq::Stiefel;

use crate::echelon::Echelon;
use crate::planes::Planes;
use crate::{Error, Subspace, lattice};

/// The Grassmannian G(*n*, *k*) of *k*-dimensional subspaces of Rⁿ, with the measure
/// that rotations keep.
///
/// The map takes about *k*(*n* − *k*) cube coordinates, and a point costs
/// O(*nk*·min(*k*, *n* − *k*)). The subspace is uniform but its basis is not: for
/// uniform bases use [`Stiefel`]. `veech`, `convolution` and `thue-morse` take the
/// span of that space's frames, as the paper does, and share its limits. Distances are
/// those of [`Subspace::distance`].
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
    /// If `n` is 0, `k` is above `n`, or `n * k` is past 2²⁰.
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

    pub(crate) const fn sizes(&self) -> (usize, usize) {
        (self.ambient_dimension(), self.rank())
    }

    fn echelon(&self) -> Echelon {
        let (n, k) = self.sizes();
        Echelon { n, k, has_offset: false }
    }

    pub(crate) fn direct_design(&self, method: Method) -> Result<Design, lowdisc::Error> {
        let (n, k) = self.sizes();
        let member = |n: usize| Echelon { n, k: k.min(n), has_offset: false }.cube_dimension();
        Design::direct_in_family(self, method, n, member)
    }
}

impl Space for Grassmann {
    type Element = Subspace;

    fn cube_dimension(&self) -> usize {
        self.echelon().cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.frames.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        match self.sizes() {
            (4, 2) => run_scalar(&Planes, cube, row),
            _ => run_scalar(&self.echelon(), cube, row),
        }
    }

    fn element(&self, row: &[f64]) -> Subspace {
        Subspace { basis: self.frames.element(row) }
    }

    fn set_element(&self, element: &mut Subspace, row: &[f64]) {
        self.frames.set_element(&mut element.basis, row);
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        match self.sizes() {
            (4, 2) => run_tiles(&Planes, groups, cube, rows, scratch),
            _ => run_tiles(&self.echelon(), groups, cube, rows, scratch),
        }
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        match method {
            Method::Lattice => lattice::design(*self, count),
            Method::Sobol | Method::Halton | Method::Random => self.direct_design(method),
            _ => self.frames.design(method, count),
        }
    }
}
