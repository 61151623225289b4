use groupopt::lowdisc::Cube;
use groupopt::nalgebra::{DMatrix, Matrix3};
use groupopt::orthoseq::{Fixed, SpecialOrthogonal};
use groupopt::{Minimizer, Minimum, Space, Stop};

pub(crate) fn so3() -> Fixed<SpecialOrthogonal, Matrix3<f64>> {
    SpecialOrthogonal::new(3).unwrap().fixed().unwrap()
}

/// A random element, from a stream that no search uses.
pub(crate) fn random<S: Space>(space: &S, seed: u64) -> S::Element {
    space.random(!seed).unwrap().get(0).unwrap()
}

/// A matrix of standard normal numbers.
pub(crate) fn normal(rows: usize, columns: usize, seed: u64) -> DMatrix<f64> {
    let uniform = random(&Cube::new(2 * rows * columns).unwrap(), seed);
    let entry = |u: &[f64]| (-2.0 * u[0].ln()).sqrt() * (std::f64::consts::TAU * u[1]).cos();
    DMatrix::from_iterator(rows, columns, uniform.as_slice().chunks(2).map(entry))
}

/// Runs the default search, and checks that it converges to `expected`.
#[track_caller]
pub(crate) fn assert_finds<S: Space>(
    space: &S,
    function: impl Fn(&S::Element) -> f64 + Sync,
    expected: f64,
    seed: u64,
) -> Minimum<S::Element> {
    let best = Minimizer::new().with_seed(seed).minimize(space, &function).unwrap();
    assert!((best.value - expected).abs() < 1e-9, "seed {seed}: {} is not {expected}", best.value);
    assert_eq!((best.stop, function(&best.x)), (Stop::Tolerance, best.value));
    best
}
