//! Matrix arithmetic with the same bits on every processor, which nalgebra's
//! product does not have.

use nalgebra::DMatrix;

/// Writes the product of row-major matrices, of which `b` and `product` have `columns` columns.
pub(crate) fn multiply_rows(a: &[f64], b: &[f64], columns: usize, product: &mut [f64]) {
    product.fill(0.0);
    for (a, product) in a.chunks_exact(b.len() / columns).zip(product.chunks_exact_mut(columns)) {
        for (factor, b) in a.iter().zip(b.chunks_exact(columns)) {
            product.iter_mut().zip(b).for_each(|(sum, b)| *sum += factor * b);
        }
    }
}

pub(crate) fn multiply(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    let mut product = DMatrix::zeros(a.nrows(), b.ncols());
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
