//! Integrands on which replicates of one rule agree and are wrong, or waste their points.

use std::f64::consts::PI;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use haarseq::AnyProduct;
use lowdisc::worklimit::Limit;
use lowdisc::{
    Checkpoint, CheckpointError, Cost, Error, Estimate, Integrator, Method, Space, Stop, Tolerance,
};

type Integrand<'a> = &'a (dyn Fn(&[f64]) -> f64 + Sync);

fn space(name: &str) -> AnyProduct {
    AnyProduct::new(name.parse().unwrap()).unwrap()
}

fn relative(tolerance: f64) -> Integrator<'static> {
    Integrator::new().with_tolerance(Tolerance::Relative(tolerance))
}

fn mean(space: &AnyProduct, by: Integrator<'_>, f: Integrand<'_>) -> Estimate {
    by.integrate(space, |row| f(row)).unwrap()
}

fn step(x: f64, edge: f64) -> f64 {
    f64::from(x > edge)
}

/// The real part of a 2 × 2 complex determinant.
fn determinant(u: &[f64]) -> f64 {
    u[0] * u[6] - u[1] * u[7] - u[2] * u[4] + u[3] * u[5]
}

#[test]
fn jumps_get_valid_intervals_on_circles_and_products() {
    let (arc, tip) = (0.3f64.acos() / PI, 0.19f64.sqrt() / PI);
    let own_rule = space("sphere:2").rule(50, 0).unwrap();
    let cases: [(&str, Integrator<'_>, Integrand<'_>, f64); 9] = [
        ("sphere:3+sphere:3", relative(2e-2), &|x| step(x[0], 0.3) * x[5] * x[5], 0.35 / 3.0),
        ("sphere:2+sphere:2", relative(1e-2), &|x| step(x[0], 0.3), arc),
        ("u:2", relative(1e-2), &|u| step(determinant(u), 0.3) + u[0] * u[0], arc + 0.25),
        ("sphere:2", relative(2e-3), &|x| x[0] * step(x[0], 0.9), tip),
        ("sphere:2", relative(1e-3), &|x| step(x[0], 0.3) + x[1] * x[1], arc + 0.5),
        ("sphere:2", relative(1e-2).with_method(Method::Lattice), &|x| x[0] * step(x[0], 0.9), tip),
        ("sphere:2", relative(1e-3).with_method(Method::Sobol), &|x| x[0] * step(x[0], 0.9), tip),
        ("sphere:2", relative(1e-2).with_rule(&own_rule), &|x| step(x[0], 0.3) + x[1], arc),
        (
            "so:3",
            Integrator::new().with_count(120).with_cost(Cost::Dear),
            &|r| step(r[0], 0.3) + r[4],
            0.35,
        ),
    ];
    for (index, (name, by, f, exact)) in cases.into_iter().enumerate() {
        let runs: Vec<_> = (0..100).map(|seed| mean(&space(name), by.with_seed(seed), f)).collect();
        let misses =
            |truth: f64| runs.iter().filter(|run| run.is_doubtful || !run.contains(truth)).count();
        assert!(misses(exact) <= 10 && misses(2.0 * exact) > 90, "case {index}: {}", misses(exact));
        assert!(
            runs.iter().all(|run| (run.value - exact).abs() < 10.0 * run.error),
            "case {index}"
        );
    }
}

#[test]
fn a_feature_that_a_point_has_met_is_not_forgotten() {
    let cases: [(Integrand<'_>, Integrand<'_>, f64); 2] = [
        (&|x| x[0] * x[0], &|x| step(x[2], 0.994), 1.0 / 3.0 + 0.003),
        (&|x| x[0].exp(), &|x| (300.0 * (x[2] - 1.0)).exp(), 1f64.sinh() + 1.0 / 600.0),
    ];
    for (smooth, feature, exact) in cases {
        let is_missed = |seed| {
            let is_met = AtomicBool::new(false);
            let f = |x: &[f64]| {
                is_met.fetch_or(feature(x) > 0.3, Relaxed);
                smooth(x) + feature(x)
            };
            let found = mean(&space("sphere:3"), relative(1e-3).with_seed(seed), &f);
            is_met.into_inner().then_some(!found.is_doubtful && !found.contains(exact))
        };
        let runs: Vec<_> = (0..200).filter_map(is_missed).collect();
        let misses = runs.iter().filter(|&&is_missed| is_missed).count();
        assert!(runs.len() > 100 && 10 * misses <= runs.len(), "{misses} of {}", runs.len());
    }
}

#[test]
fn no_points_are_worse_than_random_ones() {
    const COUNT: u64 = 1500;
    // Each with its mean and its mean square.
    let cases: [(&str, Integrand<'_>, [f64; 2]); 4] = [
        ("so:5", &|r| r[0].abs(), [0.375, 0.2]),
        ("sphere:3+sphere:3+sphere:3", &|x| x[0].abs(), [0.5, 1.0 / 3.0]),
        ("sphere:3+so:3", &|x| x[0].abs(), [0.5, 1.0 / 3.0]),
        ("u:4", &|u| (u[0] * u[0] + u[1] * u[1]).powi(2), [0.1, 1.0 / 35.0]),
    ];
    for (name, f, [exact, square]) in cases {
        let (space, random) = (space(name), ((square - exact * exact) / COUNT as f64).sqrt());
        let ratio = |estimate: &dyn Fn(u64) -> f64| {
            ((0..60).map(|seed| (estimate(seed) - exact).powi(2)).sum::<f64>() / 60.0).sqrt()
                / random
        };
        let by_rule = ratio(&|seed| space.rule(COUNT, seed).unwrap().mean(|row| f(row)).unwrap());
        let automatic = ratio(&|seed| {
            mean(&space, Integrator::new().with_count(COUNT).with_seed(seed), f).value
        });
        assert!(by_rule < 1.1 && automatic < 1.1, "{name}: {by_rule}, {automatic}");
        assert!(20 * space.rule(COUNT, 0).unwrap().point_count() >= 17 * COUNT, "{name}");
    }
}

#[test]
fn the_lattice_of_a_product_is_its_own() {
    for name in ["so:3+so:3+sphere:3", "so:6+sphere:3"] {
        let points = |method| space(name).sample(method, 10, 0).unwrap().collect::<Vec<_>>();
        assert_ne!(points(Method::Lattice), points(Method::Sobol), "{name}");
    }
}

#[test]
fn a_few_expensive_evaluations_all_count() {
    let (so3, f) = (space("so:3"), |r: &[f64]| (r[0] / 2.0).exp());
    let (exact, by) = (2.0 * 0.5f64.sinh(), Integrator::new().with_cost(Cost::Dear));
    let deviation = (1f64.sinh() - exact * exact).sqrt();
    for (count, least_gain) in [(24, 10.0), (48, 50.0), (96, 100.0), (180, 1000.0)] {
        let runs: Vec<_> =
            (0..50).map(|seed| mean(&so3, by.with_count(count).with_seed(seed), &f)).collect();
        let random = deviation / (count as f64).sqrt();
        let error = (runs.iter().map(|run| (run.value - exact).powi(2)).sum::<f64>() / 50.0).sqrt();
        assert!(random > least_gain * error, "{count}: {}", random / error);
        assert!(
            runs.iter()
                .all(|run| run.points == count && run.contains(exact) && run.error < 2.0 * random)
        );
    }
    let loose = mean(&so3, by.with_tolerance(Tolerance::Relative(1e-3)), &f);
    assert!(loose.stop == Stop::Tolerance && loose.points < 256, "{loose:?}");
}

#[test]
fn a_resumed_run_keeps_its_points() {
    let kink = |x: &Vec<f64>| x[0].abs();
    for (name, by, exact, tolerance) in [
        ("sphere:3", Integrator::new(), 0.5, 1e-4),
        ("sphere:3", Integrator::new().with_method(Method::Halton), 0.5, 1e-3),
        ("sphere:5", Integrator::new().with_copies(6), 0.375, 1e-3),
        ("o:7", Integrator::new(), 0.3125, 1e-2),
    ] {
        let (space, to) =
            (space(name), |tolerance| by.with_tolerance(Tolerance::Relative(tolerance)));
        let (mut parts, mut whole, mut covered) = (0, 0, 0);
        for seed in 0..20 {
            let mut checkpoint = Checkpoint::new();
            let rough =
                to(5.0 * tolerance).with_seed(seed).resume(&mut checkpoint, &space, kink).unwrap();
            assert_eq!(Ok(rough), to(5.0 * tolerance).with_seed(seed).integrate(&space, kink));
            let mut checkpoint = Checkpoint::from_bytes(&checkpoint.to_bytes()).unwrap();
            let finer =
                to(tolerance).with_seed(seed).resume(&mut checkpoint, &space, kink).unwrap();
            assert!(finer.stop == Stop::Tolerance && finer.points >= rough.points);
            let again = to(tolerance).resume(&mut checkpoint, &space, kink).unwrap();
            assert_eq!(again.points, finer.points);
            (parts, covered) = (parts + finer.points, covered + u32::from(finer.contains(exact)));
            whole += to(tolerance).with_seed(seed).integrate(&space, kink).unwrap().points;
        }
        assert!(10 * parts <= 13 * whole && covered >= 17, "{name}: {parts}, {whole}, {covered}");
    }
}

#[test]
fn a_resumed_count_is_the_total_and_repeats_no_point() {
    let (sphere, seen) =
        (space("sphere:3"), std::sync::Mutex::new(std::collections::BTreeSet::new()));
    for by in [Integrator::new(), Integrator::new().with_method(Method::Sobol)] {
        let mut checkpoint = Checkpoint::new();
        seen.lock().unwrap().clear();
        for count in [2, 7, 100, 1000, 5003] {
            let record = |x: &Vec<f64>| {
                f64::from(seen.lock().unwrap().insert([x[0].to_bits(), x[1].to_bits()])) * x[0]
            };
            assert_eq!(
                by.with_count(count).resume(&mut checkpoint, &sphere, record).unwrap().points,
                count
            );
            assert_eq!(seen.lock().unwrap().len() as u64, count);
        }
    }
}

#[test]
fn a_checkpoint_serves_only_its_own_run() {
    let (sphere, mut checkpoint) = (space("sphere:3"), Checkpoint::new());
    relative(1e-2).resume(&mut checkpoint, &sphere, |x| x[0].abs()).unwrap();
    let before = checkpoint.clone();
    let refusals = [
        relative(1e-4).resume(&mut checkpoint, &space("cube:3"), |x| x[0]).err(),
        relative(1e-4).resume(&mut checkpoint, &sphere, |x| [x[0], x[1]]).err(),
        relative(1e-4).with_method(Method::Veech).resume(&mut checkpoint, &sphere, |x| x[0]).err(),
    ];
    let causes = [
        CheckpointError::OtherSpace,
        CheckpointError::OtherValue { found: 2, expected: 1 },
        CheckpointError::OtherPoints { earlier: None },
    ];
    assert_eq!(refusals, causes.map(|cause| Some(Error::Checkpoint(cause))));
    assert_eq!(checkpoint, before);

    let bytes = checkpoint.to_bytes();
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 2;
        assert!(
            Checkpoint::from_bytes(&damaged).is_err()
                && Checkpoint::from_bytes(&bytes[..at]).is_err()
        );
    }
}

#[test]
fn a_small_finite_group_is_summed_once() {
    let sum = mean(&space("o:1+o:1+o:1"), relative(1e-3), &|x| x[0] * x[1] + x[2].exp());
    assert_eq!((sum.points, sum.stop), (8, Stop::Tolerance));
    assert!(sum.contains(1f64.cosh()) && sum.error < 1e-14);
    let zero = mean(&space("o:1"), relative(1e-3), &|x| x[0]);
    assert_eq!((zero.value, zero.points, zero.stop), (0.0, 2, Stop::Exact));
}

#[test]
fn one_cancellation_stops_integrals_lattices_hulls_and_grids() {
    let (limit, canceller) = Limit::NONE.cancellable();
    let cancel = |x: &[f64]| {
        canceller.cancel();
        x[0].abs()
    };
    limit.scope(|| {
        let estimate = mean(&space("sphere:3"), relative(1e-300), &cancel);
        assert_eq!((estimate.stop, estimate.points), (Stop::TimeBudget, 16));
        assert_eq!(space("so:4").lattice(3001, 0).err(), Some(Error::OutOfTime));
        let points: Vec<_> = space("sphere:4").sobol(0).unwrap().take(2000).flatten().collect();
        assert_eq!(
            intgeo::polyhull::Hull::new(&points, 4).err(),
            Some(intgeo::polyhull::Error::DeadlinePassed)
        );
        use haarseq::rotgrid::{self, Domain, Orientations, PointGroup, Size};
        let grid =
            Orientations::new(Domain::Rotations, PointGroup::TRIVIAL).grid(Size::Resolution(5.0));
        assert!(matches!(grid, Err(rotgrid::Error::Cancelled)));
    });
}
