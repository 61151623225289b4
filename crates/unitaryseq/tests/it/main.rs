//! The unitary groups and complex spheres, against closed forms and the law suite.

mod broken;
mod distance;
mod haar;
mod limits;
mod pins;

use unitaryseq::nalgebra::DMatrix;
use unitaryseq::{Complex64, ComplexSphere, Method, Space, SpecialUnitary, Unitary};

type Matrix = DMatrix<Complex64>;

fn u(n: usize) -> Unitary {
    Unitary::new(n).unwrap()
}

fn su(n: usize) -> SpecialUnitary {
    SpecialUnitary::new(n).unwrap()
}

fn sphere(n: usize) -> ComplexSphere {
    ComplexSphere::new(n).unwrap()
}

fn rows(space: &impl Space, method: Method, count: usize) -> Vec<f64> {
    let mut rows = vec![0.0; count * space.element_len()];
    space.sample(method, count as u64, 1).unwrap().fill(0, &mut rows).unwrap();
    rows
}

/// Checks with nalgebra's own product and determinant.
#[track_caller]
fn assert_in_group(g: &Matrix, is_special: bool) {
    let gram = g.ad_mul(g) - Matrix::identity(g.nrows(), g.nrows());
    assert!(gram.iter().all(|entry| entry.norm_sqr() < 1e-26), "{:e}", gram.camax());
    assert!(!is_special || (g.determinant() - 1.0).norm_sqr() < 1e-26, "{}", g.determinant());
}
