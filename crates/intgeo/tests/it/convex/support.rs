use intgeo::nalgebra::DMatrix;
use intgeo::{ConvexBody, Estimate, Formula, Integrator, Measurer, Measures, Space, Stop};
use orthoseq::{Orthogonal, Sphere};

pub(super) fn cube(n: usize) -> Vec<f64> {
    (0..n << n).map(|i| ((i / n) >> (i % n) & 1) as f64).collect()
}

pub(super) fn simplex(n: usize) -> Vec<f64> {
    (0..n * (n + 1)).map(|i| f64::from(i / n == i % n)).collect()
}

pub(super) fn kirkman() -> Vec<f64> {
    let seeds = [[9.0, 6.0, 6.0], [12.0, 4.0, 0.0], [0.0, 12.0, 8.0], [6.0, 0.0, 12.0]];
    let signs = cube(3).into_iter().map(|bit| 2.0 * bit - 1.0);
    seeds
        .iter()
        .flat_map(|seed| signs.clone().zip(seed.iter().cycle()).map(|(s, x)| s * x))
        .collect()
}

pub(super) fn on_sphere(count: usize, n: usize, seed: u64) -> Vec<f64> {
    let mut points = vec![0.0; count * n];
    Sphere::new(n).unwrap().random(seed).unwrap().fill(0, &mut points).unwrap();
    points
}

/// The points of Rᵈ, rotated at random in Rⁿ.
pub(super) fn rotated(points: &[f64], d: usize, n: usize, seed: u64) -> Vec<f64> {
    let rotation = Orthogonal::new(n).unwrap().random(seed).unwrap().get(0).unwrap();
    let columns = DMatrix::from_column_slice(d, points.len() / d, points);
    (rotation.columns(0, d) * columns).as_slice().to_vec()
}

/// The sum of each subset of some vectors.
pub(super) fn subset_sums(vectors: &[f64], n: usize) -> Vec<f64> {
    let count = vectors.len() / n;
    let subsets = DMatrix::from_vec(count, 1 << count, cube(count));
    (DMatrix::from_column_slice(n, count, vectors) * subsets).as_slice().to_vec()
}

pub(super) fn polytope(points: &[f64], n: usize) -> ConvexBody {
    ConvexBody::polytope(points, n).unwrap()
}

pub(super) fn sampled(body: &ConvexBody, formula: Formula, count: u64) -> Measures {
    let integrator = Integrator::new().with_count(count);
    Measurer::new().with_formula(formula).with_integrator(integrator).measure(body).unwrap()
}

/// Every V_j, each of which must be a closed form.
#[track_caller]
pub(super) fn exact(body: &ConvexBody) -> Vec<f64> {
    let measures = Measurer::new().measure(body).unwrap();
    let estimates: Vec<_> = measures.intrinsic_volumes().iter().map(|v| v.unwrap()).collect();
    assert!(estimates.iter().all(|v| (v.stop, v.error, v.points) == (Stop::Exact, 0.0, 0)));
    estimates.iter().map(|v| v.value).collect()
}

#[track_caller]
pub(super) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = found.iter().zip(expected).all(|(f, e)| (f - e).abs() <= tolerance * e.abs());
    assert!(is_close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

/// Twice the 95% interval holds the value, and is no wider than `precision` of it.
pub(super) fn agrees(estimate: Estimate, expected: f64, precision: f64) -> bool {
    (estimate.value - expected).abs() <= 2.0 * estimate.error + 1e-11 * expected
        && estimate.error <= precision * expected
}

#[track_caller]
pub(super) fn assert_agree(measures: &Measures, expected: &[f64], precision: f64) {
    assert_eq!(measures.dimension() + 1, expected.len());
    for (order, &expected) in expected.iter().enumerate() {
        let estimate = measures.intrinsic_volume(order).unwrap();
        assert!(agrees(estimate, expected, precision), "V_{order} = {estimate}, not {expected}");
    }
}
