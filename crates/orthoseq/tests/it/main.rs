//! Spheres, groups and frames, through the public API.

mod distribution;
mod evenness;
mod fast_path;
mod lattice;
mod limits;
mod paper;

use orthoseq::nalgebra::DMatrix;
use orthoseq::{Method, Space};

/// The methods whose averages converge at least as fast as random ones.
const UNBIASED: [Method; 4] = [Method::Sobol, Method::Halton, Method::Lattice, Method::Random];

/// The largest entry of |XᵀX − I|, by nalgebra's own product.
fn defect(x: &DMatrix<f64>) -> f64 {
    assert!(x.iter().all(|entry| entry.is_finite()));
    (x.tr_mul(x) - DMatrix::identity(x.ncols(), x.ncols())).amax()
}

fn rows(space: &impl Space, method: Method, count: usize, seed: u64) -> Vec<f64> {
    let mut rows = vec![0.0; count * space.element_len()];
    space.sample(method, count as u64, seed).unwrap().fill(0, &mut rows).unwrap();
    rows
}

fn mean<T>(points: &[T], f: impl Fn(&T) -> f64) -> f64 {
    points.iter().map(f).sum::<f64>() / points.len() as f64
}
