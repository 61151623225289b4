//! A smooth map of the manifold onto itself that concentrates uniform points on one mode.
//!
//! It is X ↦ span(A·X), where A is an orthogonal matrix times a diagonal one. The image of a
//! uniform X has the angular central Gaussian distribution, whose density is |det
//! A|⁻ᵏ·det(YᵀY)^(−n/2) at X, for Y = A⁻¹X. Its tails fall only as a power, so it remains a safe
//! proposal if the peak is wider than was measured.
//!
//! On a sphere that map would concentrate points on the antipode too. There a conformal map is
//! applied first, which multiplies tan(θ/2) by the largest scale, and A only narrows the other
//! axes.

use nalgebra::DMatrix;
use orthoseq::toolkit::matrix::multiply;

use crate::numerics::{Eigen, dot, largest, root};
use crate::weighted::geometry::{Geometry, orthonormalize, span};
use crate::weighted::mode::Mode;

/// The alternations between the two Kronecker factors. The fit need only be rough, since its error
/// costs points and causes no bias.
const KRONECKER_ITERATIONS: usize = 4;

/// The least ratio of two variances of one component. An eigenvalue below it is rounding.
const LEAST_RATIO: f64 = 1e-15;

#[derive(Clone, Debug)]
pub(super) struct Linear {
    /// A, and the transpose of its inverse.
    forward: DMatrix<f64>,
    backward: DMatrix<f64>,
    log_determinant: f64,
    /// The factor of the conformal map.
    zoom: Option<f64>,
}

impl Linear {
    pub(super) fn new(geometry: &Geometry, mode: &Mode) -> Self {
        let (n, k, mut scales) = (geometry.n, geometry.k, scales(geometry, &mode.widths));
        let zoom = geometry.is_sphere().then(|| largest(scales.iter().copied()));
        if let Some(zoom) = zoom {
            // Across a ridge the linear map does all the narrowing, so it needs the larger widening
            // that `scales` gives to lines.
            let widening = 1.0 + 5.0 * (3.0 / geometry.dimension().max(3) as f64).powi(3);
            let linear =
                |ratio: f64| ratio * (widening / (1.0 + (widening - 1.0) * ratio * ratio)).sqrt();
            scales.iter_mut().for_each(|scale| *scale = linear(*scale / zoom));
        }
        let (outer, inner) = kronecker_factors(&mode.axes, &scales, (n - k, k));

        // The map multiplies the local coordinates Z by the roots of these factors, on either side.
        let mut rotation = DMatrix::zeros(n, n);
        rotation.view_mut((0, 0), (k, k)).copy_from(&inner.vectors);
        rotation.view_mut((k, k), (n - k, n - k)).copy_from(&outer.vectors);
        let first = inner.values.iter().map(|value| value.sqrt().recip());
        let diagonal: Vec<_> = first.chain(outer.values.iter().map(|value| value.sqrt())).collect();
        let frame = multiply(&mode.frame, &rotation);
        Self {
            forward: DMatrix::from_fn(n, n, |i, j| frame[(i, j)] * diagonal[j]),
            backward: DMatrix::from_fn(n, n, |i, j| frame[(i, j)] / diagonal[j]),
            log_determinant: diagonal.iter().map(|&x| libm::log(x)).sum(),
            zoom,
        }
    }

    pub(super) fn map(&self, basis: &[f64]) -> Vec<f64> {
        let Some(zoom) = self.zoom else { return span(&self.forward, basis) };
        let (near, far) = half_chords(basis);
        let mut point: Vec<_> = basis.iter().map(|x| 2.0 * zoom * x).collect();
        point[0] = far - zoom * zoom * near;
        span(&self.forward, &point)
    }

    /// `work` is scratch space.
    pub(super) fn log_density(&self, basis: &[f64], work: &mut Vec<f64>) -> f64 {
        let n = self.forward.nrows();
        work.clear();
        for column in basis.chunks_exact(n) {
            work.extend(self.backward.as_slice().chunks_exact(n).map(|axis| dot(axis, column)));
        }
        let linear =
            (basis.len() / n) as f64 * self.log_determinant + n as f64 * orthonormalize(work, n);
        let conformal = self.zoom.map_or(0.0, |zoom| {
            let (near, far) = half_chords(work);
            (n - 1) as f64 * libm::log(2.0 * zoom / (zoom * zoom * far + near))
        });
        conformal - linear
    }
}

/// 1 − x₀ and 1 + x₀ for a unit vector, without cancellation.
fn half_chords(x: &[f64]) -> (f64, f64) {
    let larger = 1.0 + x[0].abs();
    let smaller = dot(&x[1..], &x[1..]) / larger;
    if x[0] > 0.0 { (smaller, larger) } else { (larger, smaller) }
}

/// The factor by which to shrink each axis of a peak that has these standard deviations.
///
/// The factors are those of the tightest envelopes for rejection sampling: Wood's for von
/// Mises–Fisher, and Kent, Ganeiber and Mardia's for Bingham. They are computed for a peak whose
/// variance is `widening` times larger. The ratio of the weight to the proposal then falls to 0
/// more smoothly, and on SO(3) a quadrature rule needs a tenth of the points. The widening is the
/// best for a Gaussian peak on S² and SO(3). It tends to 1 in many dimensions, where smoothness
/// gains nothing and the ratio should be as constant as possible.
fn scales(geometry: &Geometry, widths: &[f64]) -> Vec<f64> {
    let (d, rank) = (widths.len() as f64, geometry.k.min(geometry.n - geometry.k));
    let widening = 1.0 + if geometry.is_sphere() { 3.0 / d } else { (9.0 / d.max(3.0)).powi(2) };
    let curvatures = || widths.iter().map(|width| (widening * width * width).recip());
    if geometry.is_sphere() {
        return curvatures().map(|h| (d / (2.0 * h + libm::hypot(2.0 * h, d))).sqrt()).collect();
    }
    // For lines b solves 1/b + Σ 1/(b + hᵢ) = 1. The coordinates of a uniform subspace are smaller than
    // those of a line by the root of its rank.
    let excess = |b: f64| {
        let terms = || curvatures().chain([0.0]).map(|h| (b + h).recip());
        (1.0 - terms().sum::<f64>(), terms().map(|term| term * term).sum())
    };
    let b = if rank == 1 { root([1.0, d + 1.0], 1.0, excess) } else { rank as f64 };
    curvatures().map(|h| (b / (b + h)).sqrt()).collect()
}

/// The covariances of the rows and of the columns of a matrix, whose Kronecker product is nearest to
/// the covariance with these axes and standard deviations. Each is estimated in turn from the other, as
/// for the matrix normal distribution.
fn kronecker_factors(
    axes: &DMatrix<f64>,
    scales: &[f64],
    (rows, columns): (usize, usize),
) -> (Eigen, Eigen) {
    let shaped =
        |(axis, &scale): (&[f64], &f64)| DMatrix::from_column_slice(rows, columns, axis) * scale;
    let parts: Vec<_> =
        axes.as_slice().chunks_exact(rows * columns).zip(scales).map(shaped).collect();
    let transposed: Vec<_> = parts.iter().map(DMatrix::transpose).collect();
    let estimate = |parts: &[DMatrix<f64>], other: &Eigen| {
        let (size, count) = parts[0].shape();
        let whiten = |i, j: usize| other.vectors[(i, j)] / (count as f64 * other.values[j]).sqrt();
        let (whiten, mut sum) =
            (DMatrix::from_fn(count, count, whiten), DMatrix::zeros(size, size));
        for white in parts.iter().map(|part| multiply(part, &whiten)) {
            sum += multiply(&white, &white.transpose());
        }
        let mut eigen = Eigen::new(sum);
        let least = LEAST_RATIO * eigen.values[0];
        eigen.values.iter_mut().for_each(|value| *value = value.max(least));
        eigen
    };
    let mut inner = Eigen::new(DMatrix::identity(columns, columns));
    let mut outer = estimate(&parts, &inner);
    // With one column the first estimate is exact.
    for _ in 0..if columns == 1 { 0 } else { KRONECKER_ITERATIONS } {
        inner = estimate(&transposed, &outer);
        outer = estimate(&parts, &inner);
    }
    (outer, inner)
}
