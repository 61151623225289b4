//! What a space must tell of its geometry, for sets to be measured and improved in it.

use crate::{Error, Space};

/// A homogeneous space with an invariant distance: the Euclidean one, after an
/// embedding. Implementing it gives a space [`PointSet`](crate::PointSet).
pub trait Metric: Space {
    /// How far a row of finite numbers is from being an element, such as the
    /// largest entry of |*XᵀX* − *I*|.
    fn defect(&self, row: &[f64]) -> f64;

    /// The mean distance between two independent random elements. The square of
    /// a discrepancy is only as accurate as this, so aim at 10⁻¹².
    fn mean_distance(&self) -> f64;

    /// The dimension of the Euclidean space. By default a row is its own image.
    fn embedding_len(&self) -> usize {
        self.element_len()
    }

    /// Writes the image of a row. Callers pass slices of the right lengths.
    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        image.copy_from_slice(row);
    }
}

/// A space whose points can be moved, which lets [`Design::balanced`](crate::Design::balanced) build sets in it.
///
/// The images of its [`Metric`] must lie on a sphere about the origin. Below,
/// *cosine* is that of the angle between two images.
pub trait Homogeneous: Metric {
    /// The dimension of the manifold.
    fn manifold_dimension(&self) -> usize;

    /// The means of the powers 0 to `highest` of the cosine between random elements.
    fn cosine_moments(&self, highest: usize) -> Vec<f64>;

    /// Moves an element so that its image moves, to first order, by the part of
    /// `shift` that is tangent to the manifold.
    fn displace(&self, row: &mut [f64], shift: &[f64]);

    /// A uniformly random isometry, as a function from a row to a row.
    ///
    /// # Errors
    ///
    /// If the space is too large to draw one.
    fn motion(
        &self,
        seed: u64,
    ) -> Result<impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static + use<Self>, Error>;
}

/// The integrands that a balanced set is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Functions {
    /// Any.
    All,
    /// Those with one value at opposite images, which then stand for one point.
    Even,
}
