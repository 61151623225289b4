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

/// The row of φ(*x*)·diag(1, *h*) in SU(*n*), from the rows of *x* and of *h*.
pub(crate) fn lift(x: &[f64], h: &[f64], row: &mut [f64]) {
    let n = x.len() / 2;
    let entry = |i: usize, j: usize| match (i.checked_sub(1), j.checked_sub(1)) {
        (Some(i), Some(j)) => {
            Complex64::new(h[2 * (i * (n - 1) + j)], h[2 * (i * (n - 1) + j) + 1])
        }
        _ => Complex64::ZERO,
    };
    let mut g = Matrix::from_fn(n, n, entry);
    apply_section(matrix::vector(x).as_slice(), Determinant::One, &mut g);
    matrix::write(&g, row);
}

/// The row of the element of SU(2) with the first column `x`.
pub(crate) fn complete(x: &[f64], row: &mut [f64]) {
    row.copy_from_slice(&[x[0], x[1], -x[2], x[3], x[2], x[3], x[0], -x[1]]);
}
