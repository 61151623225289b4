use orientdist::nalgebra::{DMatrix, DVector, Matrix3, Rotation3, Vector3};
use orientdist::{Bingham, MatrixFisher, Method, Space, VonMisesFisher};

/// A unit vector along no axis.
pub(crate) fn direction(n: usize) -> DVector<f64> {
    DVector::from_fn(n, |i, _| (i % 5) as f64 - 1.5).normalize()
}

/// A rotation whose entries are exact decimals, so that pinned values do not depend on a sine.
pub(crate) fn rotation() -> Rotation3<f64> {
    Rotation3::from_matrix_unchecked(Matrix3::new(
        0.36, 0.48, -0.8, -0.8, 0.6, 0.0, 0.48, 0.64, 0.6,
    ))
}

pub(crate) fn von_mises_fisher(n: usize, kappa: f64) -> VonMisesFisher {
    VonMisesFisher::new(&direction(n), kappa).unwrap()
}

/// The symmetric matrix with these eigenvalues, and the columns of a reflection as its axes.
pub(crate) fn symmetric(values: &[f64]) -> DMatrix<f64> {
    let (n, v) = (values.len(), direction(values.len()));
    let axes = DMatrix::identity(n, n) - 2.0 * &v * v.transpose();
    &axes * DMatrix::from_diagonal(&DVector::from_column_slice(values)) * &axes
}

pub(crate) fn bingham(values: &[f64]) -> Bingham {
    Bingham::new(&symmetric(values)).unwrap()
}

/// A matrix with these signed singular values.
pub(crate) fn fisher_matrix(values: [f64; 3]) -> Matrix3<f64> {
    let right = Rotation3::from_euler_angles(0.3, -1.0, 2.0);
    rotation() * Matrix3::from_diagonal(&Vector3::from(values)) * right
}

pub(crate) fn fisher(values: [f64; 3]) -> MatrixFisher {
    MatrixFisher::new(&fisher_matrix(values)).unwrap()
}

/// The mean over Sobol points.
pub(crate) fn sampled<S: Space>(
    space: &S,
    count: u64,
    seed: u64,
    f: impl Fn(&S::Element) -> f64,
) -> f64 {
    space.sample(Method::Sobol, count, seed).unwrap().map(|x| f(&x)).sum::<f64>() / count as f64
}

pub(crate) fn exact<S: Space>(space: &S, degree: u32, f: impl Fn(&S::Element) -> f64) -> f64 {
    space.rule_of_degree(degree, 1).unwrap().mean(f).unwrap()
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} for {expected}, past {tolerance:e}");
}
