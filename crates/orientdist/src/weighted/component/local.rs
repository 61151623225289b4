//! A multivariate Student distribution in the local coordinates about a narrow peak on a
//! Grassmannian.
//!
//! A linear map of a basis can only scale the rows and the columns of a subspace's coordinate
//! matrix. With two or more of each, the matrices that it gives are nearly of rank 1, and miss a
//! Gaussian peak.
//!
//! So here a uniform direction in R^(d+1) is projected stereographically to a vector z, whose
//! density is 2ᵈ/(1 + |z|²)ᵈ divided by the sphere's area. The subspace is the span of frame·(I; Z)
//! for Z = L·z, with any matrix L. In these coordinates the uniform measure has the density det(I +
//! ZᵀZ)^(−n/2) divided by the Grassmannian's volume.

use grassmann::Grassmann;
use lowdisc::Space;
use nalgebra::DMatrix;
use orthoseq::Sphere;
use orthoseq::toolkit::matrix::multiply;

use crate::numerics::{dot, log_sphere_area};
use crate::weighted::geometry::{Geometry, span};
use crate::weighted::mode::Mode;

/// The largest variance along an axis for which this map is used, as a fraction of the uniform
/// measure's variance 1/n. A wider peak or a ridge reaches the boundary of the coordinates, where
/// only a linear map is smooth.
const NARROW: f64 = 0.5;

#[derive(Clone, Debug)]
pub(super) struct Local {
    frame: DMatrix<f64>,
    k: usize,
    /// L, and the transpose of its inverse.
    forward: DMatrix<f64>,
    backward: DMatrix<f64>,
    log_factor: f64,
}

impl Local {
    /// The map for a mode, unless a linear one suits it.
    pub(super) fn new(geometry: &Geometry, mode: &Mode) -> Option<Self> {
        let (n, k, d) = (geometry.n, geometry.k, geometry.dimension());
        if k.min(n - k) == 1 || mode.widths.iter().any(|width| n as f64 * width * width > NARROW) {
            return None;
        }
        // The typical |z| is 1, and the peak's typical point is √d widths from its centre. Adding 3
        // to d widens the proposal as much as on a sphere.
        let scales: Vec<_> =
            mode.widths.iter().map(|width| width * (d as f64 + 3.0).sqrt()).collect();
        let log_determinant: f64 = scales.iter().map(|scale| libm::log(scale / 2.0)).sum();
        Some(Self {
            frame: mode.frame.clone(),
            k,
            forward: DMatrix::from_fn(d, d, |i, j| mode.axes[(i, j)] * scales[j]),
            backward: DMatrix::from_fn(d, d, |i, j| mode.axes[(i, j)] / scales[j]),
            log_factor: geometry.log_volume() - log_sphere_area(d + 1) - log_determinant,
        })
    }

    pub(super) fn map(&self, direction: &[f64]) -> Vec<f64> {
        // The basis is scaled by the projection's denominator, which may be 0.
        let (scale, rest) = ((1.0 + direction[0]).max(f64::EPSILON), &direction[1..]);
        let z = multiply(&self.forward, &DMatrix::from_column_slice(rest.len(), 1, rest));
        let mut local = Vec::new();
        for (j, column) in z.as_slice().chunks_exact(rest.len() / self.k).enumerate() {
            local.extend((0..self.k).map(|i| if i == j { scale } else { 0.0 }));
            local.extend(column);
        }
        span(&self.frame, &local)
    }

    pub(super) fn log_density(&self, basis: &[f64]) -> f64 {
        let (n, k, d) = (self.frame.nrows(), self.k, self.forward.nrows());
        let along =
            |i: usize, j: usize| dot(&self.frame.as_slice()[i * n..][..n], &basis[j * n..][..n]);
        // Z is the lower block times the upper one's inverse, whose determinant is ±det(I + ZᵀZ)^(1/2).
        let upper = DMatrix::from_fn(k, k, along).lu();
        let Some(inverse) = upper.try_inverse() else { return f64::NEG_INFINITY };
        let z = multiply(&DMatrix::from_fn(n - k, k, |i, j| along(k + i, j)), &inverse);
        let square = |axis: &[f64]| dot(axis, z.as_slice()).powi(2);
        let square: f64 = self.backward.as_slice().chunks_exact(d).map(square).sum();
        self.log_factor
            - d as f64 * libm::log1p(square)
            - n as f64 * libm::log(upper.determinant().abs())
    }
}

/// A uniform subspace and then a uniform direction for the [`Local`] maps, both from one point of the cube.
/// They need not be independent, and so each gets the most even coordinates.
#[derive(Clone)]
pub(in crate::weighted) struct WithDirection(
    pub(in crate::weighted) Grassmann,
    pub(in crate::weighted) Sphere,
);

impl Space for WithDirection {
    type Element = ();

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension().max(self.1.cube_dimension())
    }

    fn element_len(&self) -> usize {
        self.0.element_len() + self.1.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        let (subspace, direction) = row.split_at_mut(self.0.element_len());
        self.0.map_row(&cube[..self.0.cube_dimension()], subspace);
        self.1.map_row(&cube[..self.1.cube_dimension()], direction);
    }

    fn element(&self, _: &[f64]) {}
}
