//! The integrator's options reach every estimate.

use std::f64::consts::PI;
use std::{sync::Mutex, time::Duration};

use intgeo::{BallUnion, Estimate, Integrator, Method, Stop};

use super::shapes::*;

/// One estimate of each kind, with its exact value.
fn estimates(integrator: &Integrator<'_>) -> [(Estimate, f64); 5] {
    let block = mesh(&cube([0.0; 3], 100.0));
    let needle = mesh(&cuboid([0.0; 3], [1.0, 1e-6, 1e-6]));
    let balls = BallUnion::new(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0], &[1.0; 2], 3).unwrap();
    [
        (block.mean_shadow(integrator).unwrap(), 15e3),
        (block.shadow_along(&[1.0; 3], integrator).unwrap(), 1e4 * 3f64.sqrt()),
        (block.crofton_surface_area(integrator).unwrap(), 6e4),
        (needle.mean_shadow(integrator).unwrap(), needle.surface_area() / 4.0),
        (balls.volume(integrator).unwrap(), 2.25 * PI),
    ]
}

#[test]
fn every_method_finds_the_value() {
    use Method::*;
    for method in [Sobol, Halton, Lattice, Random, Veech, Convolution, ThueMorse] {
        for (estimate, exact) in estimates(&Integrator::new().with_method(method).with_count(8192))
        {
            assert_eq!((estimate.points, estimate.stop), (8192, Stop::PointBudget));
            assert!(estimate.error < 0.1 * exact, "{method:?}: {estimate}");
            assert!(
                (estimate.value - exact).abs() < 2.0 * estimate.error,
                "{method:?}: {estimate}"
            );
        }
    }
}

#[test]
fn the_seed_decides_the_bits() {
    let run = |seed| estimates(&Integrator::new().with_count(1000).with_seed(seed));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}

#[test]
fn progress_is_in_the_callers_units() {
    let seen = Mutex::new(Vec::new());
    let record = |progress: &intgeo::lowdisc::Progress<'_>| {
        seen.lock().unwrap().push(progress.value.to_vec())
    };
    for (estimate, _) in estimates(&Integrator::new().with_count(256).with_progress(&record)) {
        assert!(seen.lock().unwrap().contains(&vec![estimate.value]));
    }
}

#[test]
fn a_spent_time_budget_still_gives_an_estimate() {
    for (estimate, _) in estimates(&Integrator::new().with_time_budget(Duration::ZERO)) {
        assert_eq!((estimate.points, estimate.stop), (16, Stop::TimeBudget));
        assert!(estimate.value > 0.0 && estimate.error > 0.0);
    }
}
