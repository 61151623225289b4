//! The eigenvalues of a symmetric matrix, by Jacobi's rotations.
//!
//! They define seeded points, so they must not change with a release of nalgebra. The method also
//! keeps the small eigenvalues of a graded matrix accurate.

use nalgebra::DMatrix;

/// The convergence is quadratic, and about ten sweeps are enough for any size.
const MOST_SWEEPS: usize = 40;

#[derive(Clone, Debug)]
pub(crate) struct Eigen {
    /// From the largest.
    pub(crate) values: Vec<f64>,
    /// Orthonormal columns.
    pub(crate) vectors: DMatrix<f64>,
}

impl Eigen {
    pub(crate) fn new(mut matrix: DMatrix<f64>) -> Self {
        let n = matrix.nrows();
        let mut vectors = DMatrix::identity(n, n);
        for _ in 0..MOST_SWEEPS {
            let mut is_diagonal = true;
            for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
                let (first, second, off) = (matrix[(p, p)], matrix[(q, q)], matrix[(p, q)]);
                if off.abs() <= f64::EPSILON / 4.0 * first.abs().sqrt() * second.abs().sqrt() {
                    continue;
                }
                is_diagonal = false;
                let cotangent = (second - first) / (2.0 * off);
                let tangent = cotangent.signum() / (cotangent.abs() + libm::hypot(cotangent, 1.0));
                rotate_columns(&mut vectors, (p, q), tangent);
                rotate_columns(&mut matrix, (p, q), tangent);
                (matrix[(p, p)], matrix[(q, q)]) = (first - tangent * off, second + tangent * off);
                (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
                for i in 0..n {
                    (matrix[(p, i)], matrix[(q, i)]) = (matrix[(i, p)], matrix[(i, q)]);
                }
            }
            if is_diagonal {
                break;
            }
        }
        let mut order: Vec<_> = (0..n).collect();
        order.sort_by(|&i, &j| matrix[(j, j)].total_cmp(&matrix[(i, i)]));
        let values = order.iter().map(|&i| matrix[(i, i)]).collect();
        Self { values, vectors: vectors.select_columns(&order) }
    }
}

/// Rotates column `p` and the later column `q` by the angle of this tangent.
fn rotate_columns(matrix: &mut DMatrix<f64>, (p, q): (usize, usize), tangent: f64) {
    let (n, cos) = (matrix.nrows(), (1.0 + tangent * tangent).sqrt().recip());
    let (sin, (earlier, later)) = (tangent * cos, matrix.as_mut_slice().split_at_mut(q * n));
    for (a, b) in earlier[p * n..][..n].iter_mut().zip(later) {
        (*a, *b) = (cos * *a - sin * *b, sin * *a + cos * *b);
    }
}
