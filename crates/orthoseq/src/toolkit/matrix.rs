//! Matrix arithmetic with the same bits on every processor, which nalgebra's
//! product does not have.

use nalgebra::{ComplexField, DMatrix};

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

/// Writes the product of row-major matrices, of which `b` and `product` have `columns` columns.
pub(crate) fn multiply_rows(a: &[f64], b: &[f64], columns: usize, product: &mut [f64]) {
    if columns == 1 {
        for (a, product) in a.chunks_exact(b.len()).zip(product) {
            *product = dot(a, b);
        }
        return;
    }
    product.fill(0.0);
    for (a, product) in a.chunks_exact(b.len() / columns).zip(product.chunks_exact_mut(columns)) {
        for (factor, b) in a.iter().zip(b.chunks_exact(columns)) {
            product.iter_mut().zip(b).for_each(|(sum, b)| *sum += factor * b);
        }
    }
}

/// The product, with each entry summed in order and with no fused multiply-add.
pub fn multiply(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    let mut product = DMatrix::zeros(a.nrows(), b.ncols());
    if a.is_empty() {
        return product;
    }
    // By columns, a matrix is its transpose by rows.
    multiply_rows(b.as_slice(), a.as_slice(), a.nrows(), product.as_mut_slice());
    product
}

/// XᵀX − I.
fn gram_defect(x: &DMatrix<f64>) -> DMatrix<f64> {
    multiply(&x.transpose(), x) - DMatrix::identity(x.ncols(), x.ncols())
}

/// The largest entry of |XᵀX − I|, or infinity if one is NaN.
pub(crate) fn drift(x: &DMatrix<f64>) -> f64 {
    if x.is_empty() {
        return 0.0;
    }
    let size = |entry: &f64| if entry.is_nan() { f64::INFINITY } else { entry.abs() };
    gram_defect(x).iter().map(size).fold(0.0, f64::max)
}

/// One Newton step towards the nearest orthogonal matrix, which squares the drift.
pub(crate) fn renormalize(x: &mut DMatrix<f64>) {
    *x -= multiply(x, &gram_defect(x)) * 0.5;
}

/// Moves a row-major frame X of `k` columns along the tangent part of a shift Z, which is
/// Z − X·(XᵀZ + ZᵀX)/2, and makes it orthonormal again.
pub(crate) fn displace(x: &mut [f64], z: &[f64], k: usize) {
    if k == 1 {
        let along = dot(x, z);
        x.iter_mut().zip(z).for_each(|(x, z)| *x += z - along * *x);
        let scale = dot(x, x).sqrt().recip();
        return x.iter_mut().for_each(|x| *x *= scale);
    }
    // By columns these are Xᵀ and Zᵀ.
    let n = x.len() / k;
    let (frame, shift) = (DMatrix::from_column_slice(k, n, x), DMatrix::from_column_slice(k, n, z));
    let overlap = multiply(&shift, &frame.transpose());
    let normal = multiply(&((overlap.transpose() + overlap) * 0.5), &frame);
    let mut moved = (frame + shift - normal).transpose();
    orthonormalize(moved.as_mut_slice(), n);
    x.copy_from_slice(moved.transpose().as_slice());
}

/// Modified Gram–Schmidt on real or complex columns of length `n`, which are nearly orthonormal.
pub fn orthonormalize<T: ComplexField<RealField = f64> + Copy>(columns: &mut [T], n: usize) {
    let dot =
        |a: &[T], b: &[T]| a.iter().zip(b).fold(T::zero(), |sum, (a, &b)| sum + a.conjugate() * b);
    for start in (0..columns.len()).step_by(n) {
        let (earlier, column) = columns[..start + n].split_at_mut(start);
        for earlier in earlier.chunks_exact(n) {
            let along = dot(earlier, column);
            column.iter_mut().zip(earlier).for_each(|(x, &e)| *x -= along * e);
        }
        let scale = dot(column, column).real().sqrt().recip();
        column.iter_mut().for_each(|x| *x = x.scale(scale));
    }
}
