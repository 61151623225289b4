//! The integrator's automatic choice, on the spaces that give it one.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use grassmann::Grassmann;
use lowdisc::{Cost, Error, Integrator, Method, PointKind, Rule, Space, Stop, Tolerance};
use nalgebra::{DMatrix, DVector};
use orthoseq::{Orthogonal, SpecialOrthogonal, Sphere};

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn relative(tolerance: f64) -> Integrator<'static> {
    Integrator::new().with_tolerance(Tolerance::Relative(tolerance))
}

fn s2() -> Sphere {
    Sphere::new(3).unwrap()
}

/// A height along no axis of the map.
fn height(x: &DVector<f64>) -> f64 {
    x.iter().sum::<f64>() / (x.len() as f64).sqrt()
}

#[test]
fn each_kind_of_integrand_gets_the_points_that_suit_it() {
    let kind = |estimate: Result<lowdisc::Estimate, Error>, most| {
        let estimate = estimate.unwrap();
        assert!(estimate.stop == Stop::Tolerance && estimate.points < most, "{estimate:?}");
        estimate.scheme.unwrap().kind
    };
    assert_eq!(kind(relative(1e-10).integrate(&s2(), |x| height(x).exp()), 3000), PointKind::Rule);
    let high = Sphere::new(100).unwrap();
    assert_eq!(kind(relative(2e-2).integrate(&high, |x| height(x).abs()), 3000), PointKind::Orbits);
    // Sobol points stratify the sphere's last coordinate, which a rotated rule does not.
    let aligned = relative(1e-5).integrate(&s2(), |x| f64::from(x[2] > 0.3));
    assert_eq!(kind(aligned, 1 << 22), PointKind::Method(Method::Sobol));
    let expensive = Integrator::new().with_cost(Cost::Dear).with_count(800);
    let scheme =
        expensive.integrate(&Sphere::new(12).unwrap(), |x| height(x).abs()).unwrap().scheme;
    assert_eq!(scheme.unwrap().kind, PointKind::Method(Method::Lattice));
}

#[test]
fn neither_threads_nor_batches_nor_the_clock_change_a_bit() {
    fn check<S: Space>(space: S, by: Integrator<'_>) {
        let (len, f) = (space.element_len(), |row: &[f64]| (row[0] + row[2]).abs());
        let by_rows = |by: Integrator<'_>| {
            let fill = |rows: &[f64], values: &mut [f64]| {
                values.iter_mut().zip(rows.chunks(len)).for_each(|(value, row)| *value = f(row));
            };
            by.integrate_rows(&space, 1, || fill).unwrap()
        };
        let alone = on_threads(1, || by_rows(by));
        assert_eq!(alone, on_threads(7, || by_rows(by)));
        assert_eq!(alone, by_rows(by.with_time_budget(Duration::MAX).with_progress(&|_| ())));
        let batches =
            by.integrate_batches(&space, |rows| Ok::<_, ()>(rows.chunks(len).map(f).collect()));
        assert_eq!(alone, batches.unwrap());
    }
    check(SpecialOrthogonal::new(3).unwrap(), relative(1e-4));
    check(Grassmann::new(9, 2).unwrap(), relative(5e-3));
}

#[test]
fn every_budget_is_kept_and_spent() {
    fn check<S: Space>(space: S) {
        for budget in [2, 17, 63, 64, 65, 100, 256, 1000, 1024, 1500, 5000, 30_011] {
            for by in [
                Integrator::new().with_count(budget),
                relative(1e-300).with_point_budget(budget).with_copies(6),
            ] {
                let calls = AtomicU64::new(0);
                let count = |rows: &[f64], values: &mut [f64]| {
                    calls.fetch_add(values.len() as u64, Relaxed);
                    values
                        .iter_mut()
                        .zip(rows.chunks(space.element_len()))
                        .for_each(|(v, row)| *v = row[0].abs());
                };
                let estimate = by.integrate_rows(&space, 1, || count).unwrap();
                let found = (estimate.stop, estimate.points, calls.into_inner());
                assert_eq!(found, (Stop::PointBudget, budget, budget), "{by:?}");
            }
        }
        let hurried =
            Integrator::new().with_time_budget(Duration::ZERO).integrate(&space, |_| 1.0).unwrap();
        assert_eq!((hurried.stop, hurried.points), (Stop::TimeBudget, 16));
    }
    check(s2());
    check(Sphere::new(2).unwrap());
    let signs = Integrator::new()
        .with_count(1000)
        .integrate(&Orthogonal::new(1).unwrap(), |q| q[0])
        .unwrap();
    assert_eq!((signs.value, signs.points), (0.0, 1000));
    check(Orthogonal::new(4).unwrap());
    check(Sphere::new(20).unwrap());
    check(Orthogonal::new(6).unwrap());
}

/// How many of 200 intervals hold the truth, and how many are doubtful.
fn coverage<S: Space>(
    space: &S,
    by: Integrator<'_>,
    f: impl Fn(&S::Element) -> f64 + Sync,
    exact: f64,
) -> [usize; 2] {
    let estimates = on_threads(1, || {
        (0..200).map(|seed| by.with_seed(seed).integrate(space, &f).unwrap()).collect::<Vec<_>>()
    });
    let held = estimates.iter().filter(|e| !e.is_doubtful && e.contains(exact)).count();
    [held, estimates.iter().filter(|e| e.is_doubtful).count()]
}

#[test]
fn intervals_hold_on_skewed_errors_and_not_on_a_biased_sampler() {
    type Case = (fn(f64) -> f64, f64, f64);
    let cases: [Case; 5] = [
        (|z| (10.0 * z).exp(), 10f64.sinh() / 10.0, 1e-6),
        (|z| (z - 0.3).abs(), 0.545, 2e-4),
        (|z| f64::from(z > 0.3), 0.35, 1e-2),
        (|z| (1.0 - z).max(0.0).sqrt(), 8f64.sqrt() / 3.0, 5e-5),
        (|z| -((1.0 - z) / 2.0).ln(), 1.0, 3e-3),
    ];
    for (f, exact, tolerance) in cases {
        let [held, _] = coverage(&s2(), relative(tolerance), |x| f(height(x)), exact);
        assert!(held >= 182, "{held} of 200 on {exact}");
        let warped = |x: &DVector<f64>| f(height(x) + 3.0 * tolerance * (1.0 - height(x).powi(2)));
        assert!(coverage(&s2(), relative(tolerance), warped, exact)[0] < 182, "{exact}");
    }
}

#[test]
fn an_unresolved_peak_is_doubtful_or_right() {
    // e⁻²⁰·(I₀(20) − I₁(20)), by the trapezoid rule over the angle of rotation.
    let term = |i| {
        let cosine = (std::f64::consts::TAU * f64::from(i) / 128.0).cos();
        (20.0 * (cosine - 1.0)).exp() * (1.0 - cosine) / 128.0
    };
    let (exact, so3) = ((0..128).map(term).sum(), SpecialOrthogonal::new(3).unwrap());
    let peak = |r: &DMatrix<f64>| (10.0 * (r.trace() - 3.0)).exp();
    for budget in [64, 1024, 12_000] {
        let [held, doubtful] =
            coverage(&so3, Integrator::new().with_point_budget(budget), peak, exact);
        assert!(10 * held >= 9 * (200 - doubtful), "{budget}: {held} and {doubtful}");
        assert_eq!(doubtful < 100, budget == 12_000, "{budget}: {doubtful}");
    }
}

#[test]
fn a_rare_event_is_not_certified_by_a_rule() {
    let rare = Integrator::new().with_tolerance(Tolerance::Absolute(1e-3)).with_point_budget(64);
    let estimate = rare.integrate(&s2(), |x| f64::from(height(x) > 0.9999)).unwrap();
    assert!(estimate.stop == Stop::PointBudget && estimate.is_doubtful && estimate.contains(5e-5));
}

#[test]
fn ones_own_rule_is_checked_turned_and_repeated() {
    let axes = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    let rule = Rule::new(&s2(), &axes, &[1.0 / 3.0; 3], 0).unwrap();
    let estimate = relative(1e-2).with_rule(&rule).integrate(&s2(), |x| x[0].abs()).unwrap();
    assert!(
        estimate.stop == Stop::Tolerance && (estimate.value - 0.5).abs() < 1e-2,
        "{estimate:?}"
    );
    assert_eq!(estimate.scheme.unwrap().points_per_copy, 3);

    assert!(matches!(Rule::new(&s2(), &axes, &[0.3; 3], 0), Err(Error::WeightSum { .. })));
    assert!(matches!(Rule::new(&s2(), &[0.5; 3], &[1.0], 0), Err(Error::OffManifold { .. })));
    assert!(matches!(Rule::new(&s2(), &axes, &[1.0], 0), Err(Error::DimensionMismatch { .. })));
    let elsewhere = relative(1e-3).with_rule(&rule).integrate(&Sphere::new(4).unwrap(), |x| x[0]);
    assert!(matches!(elsewhere, Err(Error::DimensionMismatch { .. })));
}
