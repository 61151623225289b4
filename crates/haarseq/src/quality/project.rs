//! Putting rounded points back on their space.

use lowdisc::nalgebra::{Complex, DMatrix};

use crate::{Layout, SpaceName};

/// Moves a row that is near a sphere, group or space of frames to the nearest point there.
pub(super) fn project(space: SpaceName, row: &mut [f64]) {
    // Real entries are held as complex ones too. That also keeps nalgebra's product from its
    // kernels for `f64`, whose bits depend on the processor.
    let (n, k, parts) = match (space, Layout::of(space)) {
        (SpaceName::Sphere(n), _) => (n, 1, 1),
        (_, Layout::ComplexVector(n)) => (n, 1, 2),
        (_, Layout::Matrix(n, k)) => (n, k, 1),
        (_, Layout::ComplexMatrix(n)) => (n, n, 2),
        _ => return,
    };
    let entry = |parts: &[f64]| Complex::new(parts[0], parts.get(1).copied().unwrap_or(0.0));
    let mut x = DMatrix::from_row_iterator(n, k, row.chunks_exact(parts).map(entry));
    // The Newton–Schulz step X ← X·(3I − X*X)/2 leads to the polar factor, and squares the defect.
    for _ in 0..5 {
        let step = DMatrix::identity(k, k).scale(1.5) - x.ad_mul(&x).scale(0.5);
        x *= step;
    }
    if let SpaceName::SpecialUnitary(n) = space {
        let determinant = x.determinant();
        let (sin, cos) = libm::sincos(libm::atan2(determinant.im, determinant.re) / n as f64);
        x *= Complex::new(cos, -sin);
    }
    for (entry, value) in row.chunks_exact_mut(parts).zip(&x.transpose()) {
        entry.copy_from_slice(&[value.re, value.im][..parts]);
    }
}
