//! What a measurement found, and what it did not.

use crate::convex::constants::flag_coefficient;
use crate::{Estimate, Missing};

/// The measures of a convex body in Rⁿ, from [`Measurer::measure`](crate::Measurer::measure).
///
/// Each is an [`Estimate`], whose `stop` tells whether it is exact and whether it met
/// the tolerance, or the reason that it is [`Missing`]. [`Measurer`](crate::Measurer)
/// has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct Measures {
    pub(super) volumes: Vec<Result<Estimate, Missing>>,
    pub(super) rank: Option<usize>,
    pub(super) vertex_count: Option<usize>,
}

impl Measures {
    /// The dimension *n* of the space that the body lies in.
    pub fn dimension(&self) -> usize {
        self.volumes.len() - 1
    }

    /// The dimension of the body's affine hull, unless time ran out before even that
    /// was known.
    pub const fn rank(&self) -> Option<usize> {
        self.rank
    }

    /// The number of vertices of a [`polytope`](crate::ConvexBody::polytope) whose hull
    /// was built.
    pub const fn vertex_count(&self) -> Option<usize> {
        self.vertex_count
    }

    /// V₀ to V_*n*.
    pub fn intrinsic_volumes(&self) -> &[Result<Estimate, Missing>] {
        &self.volumes
    }

    /// V_`order`, which is 0 above *n*.
    pub fn intrinsic_volume(&self, order: usize) -> Result<Estimate, Missing> {
        self.volumes.get(order).copied().unwrap_or(Ok(Estimate::exact(0.0)))
    }

    /// The mean volume of a projection onto a subspace of dimension `order`. It is
    /// Pausinger's I_(*n*,*k*) for *k* = *n* − `order`.
    pub fn mean_projection(&self, order: usize) -> Result<Estimate, Missing> {
        let n = self.dimension();
        self.multiple(order, flag_coefficient(n, order.min(n)).recip())
    }

    /// The volume, V_*n*.
    pub fn volume(&self) -> Result<Estimate, Missing> {
        self.intrinsic_volume(self.dimension())
    }

    /// The surface area, 2·V_(*n*−1).
    pub fn surface_area(&self) -> Result<Estimate, Missing> {
        self.multiple(self.dimension() - 1, 2.0)
    }

    /// The mean length of a projection onto a line.
    pub fn mean_width(&self) -> Result<Estimate, Missing> {
        self.mean_projection(1)
    }

    /// The mean volume of a projection onto a hyperplane.
    pub fn mean_shadow(&self) -> Result<Estimate, Missing> {
        self.mean_projection(self.dimension() - 1)
    }

    fn multiple(&self, order: usize, factor: f64) -> Result<Estimate, Missing> {
        let volume = self.intrinsic_volume(order)?;
        if volume.value == 0.0 { Ok(volume) } else { in_range(volume.scaled(factor)) }
    }
}

/// Passes on the estimate of a positive measure, unless it has overflowed or underflowed.
pub(super) fn in_range(estimate: Estimate) -> Result<Estimate, Missing> {
    let fits = estimate.value.is_normal() && estimate.error.is_finite();
    if fits { Ok(estimate) } else { Err(Missing::OutOfRange) }
}
