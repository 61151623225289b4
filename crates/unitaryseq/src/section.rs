//! The section of U(n) and SU(n): a matrix with a given first column.

use crate::Complex64;
use crate::family::Determinant;
use crate::matrix::{self, Matrix};

/// Multiplies g = diag(1, h) on the left by the section, in O(n²). With x = (x₁, t)
/// and σ the phase of x₁, or 1 if that is 0,
///
/// ```text
///        ⎡ x₁   −σ·t*                ⎤
/// φ(x) = ⎣ t    I − t·t*/(1 + |x₁|) ⎦.
/// ```
///
/// Its determinant is σ, so SU(n) divides the second column by σ.
pub(crate) fn apply_section(x: &[Complex64], determinant: Determinant, g: &mut Matrix) {
    let (n, tail) = (x.len(), &x[1..]);
    let (modulus, phase) = polar(x[0]);
    if determinant == Determinant::One && n > 1 {
        g.row_mut(1).apply(|entry| *entry *= phase.conj());
    }
    g.column_mut(0).copy_from_slice(x);
    for column in g.as_mut_slice().chunks_exact_mut(n).skip(1) {
        let dot: Complex64 = tail.iter().zip(&column[1..]).map(|(t, h)| t.conj() * h).sum();
        column[0] = -phase * dot;
        matrix::add_multiple(&mut column[1..], -dot / (1.0 + modulus), tail);
    }
}

/// The modulus and phase, scaled so that no square underflows.
fn polar(z: Complex64) -> (f64, Complex64) {
    let scale = z.re.abs().max(z.im.abs());
    if scale == 0.0 {
        return (0.0, Complex64::ONE);
    }
    let norm = (z / scale).norm_sqr().sqrt();
    (scale * norm, z / scale / norm)
}
