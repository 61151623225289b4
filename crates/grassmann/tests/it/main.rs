//! Linear and affine subspaces, through the public API.

mod affine;
mod linear;
mod lines;
mod subspace;

use grassmann::nalgebra::DMatrix;

/// The largest entry of |XᵀX − I|.
fn defect(x: &DMatrix<f64>) -> f64 {
    assert!(x.iter().all(|entry| entry.is_finite()));
    (x.tr_mul(x) - DMatrix::identity(x.ncols(), x.ncols())).amax()
}

/// A mean's error, in standard errors of as many random points.
fn score<T>(points: &[T], f: impl Fn(&T) -> f64, exact: f64) -> f64 {
    let errors: Vec<_> = points.iter().map(|point| f(point) - exact).collect();
    errors.iter().sum::<f64>().abs() / errors.iter().map(|e| e * e).sum::<f64>().sqrt().max(1e-9)
}
