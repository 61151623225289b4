//! Complex matrix arithmetic in a fixed order, so that the bits are the same on
//! every processor and with every release of nalgebra.

use nalgebra::{DMatrix, DVector};
use orthoseq::toolkit::matrix::orthonormalize;

use crate::Complex64;
use crate::family::{Determinant, Member};

pub(crate) type Matrix = DMatrix<Complex64>;

/// The vector whose row has the real and imaginary part of each entry in turn.
pub(crate) fn vector(row: &[f64]) -> DVector<Complex64> {
    DVector::from_fn(row.len() / 2, |i, _| Complex64::new(row[2 * i], row[2 * i + 1]))
}

/// Overwrites a square matrix from its row.
pub(crate) fn read(matrix: &mut Matrix, row: &[f64]) {
    let (n, (entries, _)) = (matrix.nrows(), row.as_chunks());
    for (j, column) in matrix.as_mut_slice().chunks_exact_mut(n).enumerate() {
        for (entry, row) in column.iter_mut().zip(entries.chunks_exact(n)) {
            let [re, im] = row[j];
            *entry = Complex64::new(re, im);
        }
    }
}

pub(crate) fn write(matrix: &Matrix, row: &mut [f64]) {
    let n = matrix.nrows();
    for (i, entry) in row.as_chunks_mut().0.iter_mut().enumerate() {
        let Complex64 { re, im } = matrix[(i / n, i % n)];
        *entry = [re, im];
    }
}

pub(crate) fn multiply(a: &Matrix, b: &Matrix) -> Matrix {
    let n = a.nrows();
    let mut product = Matrix::zeros(n, b.ncols());
    for (b, product) in b.as_slice().chunks_exact(n).zip(product.as_mut_slice().chunks_exact_mut(n))
    {
        for (a, &factor) in a.as_slice().chunks_exact(n).zip(b) {
            add_multiple(product, factor, a);
        }
    }
    product
}

pub(crate) fn add_multiple(sum: &mut [Complex64], factor: Complex64, terms: &[Complex64]) {
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// By elimination on columns, with the largest pivot of each row.
pub(crate) fn determinant(g: &Matrix) -> Complex64 {
    let (n, mut g, mut determinant) = (g.nrows(), g.clone(), Complex64::ONE);
    for i in 0..n {
        let size = |j: &usize| g[(i, *j)].norm_sqr();
        let best = (i..n).max_by(|j, k| size(j).total_cmp(&size(k))).unwrap_or(i);
        g.swap_columns(i, best);
        let pivot = g[(i, i)];
        determinant *= if best == i { pivot } else { -pivot };
        if pivot == Complex64::ZERO {
            break;
        }
        let (own, later) = g.as_mut_slice()[i * n..].split_at_mut(n);
        for column in later.chunks_exact_mut(n) {
            let factor = -column[i] / pivot;
            add_multiple(&mut column[i..], factor, &own[i..]);
        }
    }
    determinant
}

/// G*G − I.
fn gram_defect(g: &Matrix) -> Matrix {
    multiply(&g.adjoint(), g) - Matrix::identity(g.nrows(), g.nrows())
}

/// The largest of |G*G − I| and, in SU(n), |det G − 1|. NaN counts as infinite.
pub(crate) fn drift(group: Member, g: &Matrix) -> f64 {
    if g.shape() != (group.n, group.n) {
        return f64::INFINITY;
    }
    let excess = (group.determinant == Determinant::One).then(|| determinant(g) - 1.0);
    let square = |z: &Complex64| z.norm_sqr().min(f64::INFINITY);
    gram_defect(g).iter().chain(&excess).map(square).fold(0.0, f64::max).sqrt()
}

/// One Newton step towards the nearest unitary matrix, which squares the drift. In
/// SU(n) the last column then takes up what is wrong with the determinant.
pub(crate) fn renormalize(group: Member, g: &mut Matrix) {
    let step = multiply(g, &gram_defect(g));
    g.zip_apply(&step, |entry, step| *entry -= step * 0.5);
    fix_determinant(group, g);
}

fn fix_determinant(group: Member, g: &mut Matrix) {
    if group.determinant == Determinant::One {
        let determinant = determinant(g);
        g.column_mut(group.n - 1).apply(|entry| *entry /= determinant);
    }
}

/// Moves G along the tangent part of a shift Z, and back to the group. That part is
/// G times the skew-Hermitian part of G*Z, less its trace in SU(n).
pub(crate) fn displace(group: Member, g: &Matrix, z: &Matrix) -> Matrix {
    let (n, overlap) = (group.n, multiply(&g.adjoint(), z));
    let mut step = (&overlap - overlap.adjoint()).scale(0.5);
    let spin = if group.determinant == Determinant::One { step.trace().im / n as f64 } else { 0.0 };
    (0..n).for_each(|i| step[(i, i)] += Complex64::new(1.0, -spin));

    let mut moved = multiply(g, &step);
    orthonormalize(moved.as_mut_slice(), n);
    fix_determinant(group, &mut moved);
    moved
}
