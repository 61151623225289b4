//! How often the 95% interval holds the truth.

use std::f64::consts::{E, PI};

use lowdisc::nalgebra::DVector;
use lowdisc::{Cube, Integrator, Method, Tolerance};

type Integrand = fn(&DVector<f64>) -> f64;

/// Smooth, kinked and discontinuous, with the integral and a tolerance that takes a few doublings.
const CASES: [(Integrand, f64, f64); 3] = [
    (|x| x.sum().exp(), (E - 1.0) * (E - 1.0), 2e-4),
    (|x| (x[0] - x[1]).abs(), 1.0 / 3.0, 1e-3),
    (|x| f64::from(x.norm() < 1.0), PI / 4.0, 5e-3),
];

fn covered(
    integrator: Integrator<'_>,
    f: impl Fn(&DVector<f64>) -> f64 + Sync,
    exact: f64,
) -> usize {
    let square = Cube::new(2).unwrap();
    let estimate = |seed| integrator.with_seed(seed).integrate(&square, &f).unwrap();
    crate::on_threads(1, || (0..400).filter(|&seed| estimate(seed).contains(exact)).count())
}

#[test]
fn nine_intervals_in_ten_hold_the_truth() {
    for (f, exact, tolerance) in CASES {
        for integrator in [
            Integrator::new().with_count(1024),
            Integrator::new().with_count(1000).with_method(Method::Halton),
            Integrator::new().with_count(1000).with_method(Method::Lattice),
            Integrator::new().with_count(1000).with_method(Method::Random),
            Integrator::new().with_tolerance(Tolerance::Relative(tolerance)),
        ] {
            let covered = covered(integrator, f, exact);
            assert!(covered >= 360, "{covered} of 400 on {exact} by {integrator:?}");
        }
    }
}

#[test]
fn a_slightly_biased_sampler_fails() {
    for (f, exact, _) in CASES {
        let biased = |x: &DVector<f64>| f(&x.map(|u| u.powf(1.05)));
        assert!(covered(Integrator::new().with_count(1024), biased, exact) < 360);
    }
}
