//! A trait object for a [`Homogeneous`] space, so that the balancing and its SIMD loops are compiled
//! once and not again for each type of space.

use crate::{Homogeneous, Metric, Space};

/// A homogeneous space of any type.
pub(super) type DynHomogeneous = dyn Geometry;

/// The methods of [`Homogeneous`] and its supertraits that the balancing calls.
pub(super) trait Geometry: Sync {
    fn element_len(&self) -> usize;
    fn embedding_len(&self) -> usize;
    fn embed_row(&self, row: &[f64], image: &mut [f64]);
    fn manifold_dimension(&self) -> usize;
    fn cosine_moments(&self, highest: usize) -> Vec<f64>;
    fn displace(&self, row: &mut [f64], shift: &[f64]);
}

impl<S: Homogeneous> Geometry for S {
    fn element_len(&self) -> usize {
        Space::element_len(self)
    }

    fn embedding_len(&self) -> usize {
        Metric::embedding_len(self)
    }

    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        Metric::embed_row(self, row, image);
    }

    fn manifold_dimension(&self) -> usize {
        Homogeneous::manifold_dimension(self)
    }

    fn cosine_moments(&self, highest: usize) -> Vec<f64> {
        Homogeneous::cosine_moments(self, highest)
    }

    fn displace(&self, row: &mut [f64], shift: &[f64]) {
        Homogeneous::displace(self, row, shift);
    }
}
