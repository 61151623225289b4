use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lowdisc::nalgebra::{DVector, Matrix2};
use lowdisc::{
    Cube, Design, Error, Estimate, Integrator, Method, Rank1Lattice, Space, Stop, Tolerance,
    derive_seed,
};

use crate::on_threads;

fn square() -> Cube {
    Cube::new(2).unwrap()
}

#[test]
fn the_estimate_is_the_mean_and_students_interval_of_sixteen_sequences() {
    let f = |x: &DVector<f64>| x[0].sin() * x[1];
    let mean = |r| {
        square().sobol(derive_seed(7, r)).unwrap().take(100).map(|x| f(&x)).sum::<f64>() / 100.0
    };
    let means = DVector::from_iterator(16, (0..16).map(mean));
    let estimate = Integrator::new().with_seed(7).with_count(1600).integrate(&square(), f).unwrap();
    assert!((estimate.value - means.mean()).abs() < 1e-15);
    // The stopping factor is 1.08, and the allowance for skew at most 2.5 standard errors.
    let widening = estimate.error / (2.131_450 * (means.variance() / 15.0).sqrt());
    assert!((1.08..=1.08 + 2.5 / 2.131_450).contains(&widening), "{widening}");
    assert_eq!((estimate.points, estimate.stop), (1600, Stop::PointBudget));
}

#[test]
fn every_evaluation_is_new_and_counted() {
    for integrator in [
        Integrator::new().with_tolerance(Tolerance::Absolute(1e-5)),
        Integrator::new().with_count(1001),
        Integrator::new().with_count(2),
        Integrator::new().with_method(Method::Lattice).with_tolerance(Tolerance::Relative(1e-6)),
    ] {
        let seen = Mutex::new(Vec::new());
        let record = |x: &DVector<f64>| {
            seen.lock().unwrap().push([x[0].to_bits(), x[1].to_bits()]);
            x.product()
        };
        let estimate = integrator.integrate(&square(), record).unwrap();
        let seen = seen.into_inner().unwrap();
        assert_eq!(seen.len() as u64, estimate.points);
        assert_eq!(seen.iter().collect::<BTreeSet<_>>().len(), seen.len());
    }
}

#[test]
fn threads_do_not_change_a_bit() {
    for method in [Method::Sobol, Method::Lattice] {
        let integrator = Integrator::new().with_method(method).with_count(200_000);
        let run = |threads| on_threads(threads, || integrator.integrate(&square(), |x| x.norm()));
        assert_eq!(run(1), run(2));
        assert_eq!(run(1), run(19));
    }
}

#[test]
fn values_keep_their_shape() {
    let estimate =
        square().integrate(|x| (Matrix2::new(x[0], 2.0, 3.0 * x[1], 4.0), vec![x[0]; 3]));
    let (matrix, list) = estimate.unwrap().value;
    assert!((matrix - Matrix2::new(0.5, 2.0, 1.5, 4.0)).amax() < 2e-3);
    assert_eq!(list, [matrix[(0, 0)]; 3]);
    let ragged = square().integrate(|x| vec![1.0; 1 + usize::from(x[0] < 0.5)]);
    assert!(matches!(ragged, Err(Error::DimensionMismatch { .. })));
}

#[test]
fn blocks_of_rows_give_the_same_estimate() {
    let integrator = Integrator::new();
    let products = |rows: &[f64], values: &mut [f64]| {
        values.iter_mut().zip(rows.chunks(2)).for_each(|(value, x)| *value = x[0] * x[1]);
    };
    let by_rows = integrator.integrate_rows(&square(), 1, || products).unwrap();
    assert_eq!(by_rows, integrator.integrate(&square(), |x| vec![x[0] * x[1]]).unwrap());
}

#[test]
fn progress_rises_to_the_result() {
    let reports = Mutex::new(Vec::new());
    let record = |p: &lowdisc::Progress<'_>| reports.lock().unwrap().push((p.points, p.value[0]));
    let estimate = Integrator::new().with_progress(&record).integrate(&square(), |x| x[0]).unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports.len() > 3 && reports.is_sorted_by_key(|report| report.0));
    assert_eq!(reports.last(), Some(&(estimate.points, estimate.value)));
}

#[test]
fn a_tolerance_out_of_reach_ends_at_a_budget() {
    let short = Integrator::new().with_point_budget(50_000);
    let tight = short.with_tolerance(Tolerance::Absolute(1e-300)).integrate(&square(), |x| x[0]);
    assert_eq!(tight.map(|e| (e.stop, e.points)), Ok((Stop::PointBudget, 50_000)));
    for zero in [|x: &DVector<f64>| x[0] - x[1], |_: &DVector<f64>| 0.0] {
        assert_eq!(short.integrate(&square(), zero).unwrap().stop, Stop::PointBudget);
    }
    for method in [Method::Sobol, Method::Lattice] {
        let hurried = short.with_method(method).with_time_budget(Duration::ZERO);
        let estimate = hurried.integrate(&square(), |x| x[0]).unwrap();
        assert_eq!((estimate.stop, estimate.points), (Stop::TimeBudget, 16));
        assert!(estimate.contains(0.5));
    }
}

#[test]
fn bad_tolerances_and_budgets_are_refused() {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let either = Tolerance::Either { absolute: 1.0, relative: bad };
        for tolerance in [Tolerance::Absolute(bad), Tolerance::Relative(bad), either] {
            let result = Integrator::new().with_tolerance(tolerance).integrate(&square(), |x| x[0]);
            assert!(matches!(result, Err(Error::Tolerance { .. })));
        }
    }
    let one = Integrator::new().with_count(1).integrate(&square(), |x| x[0]);
    assert!(matches!(one, Err(Error::CountLimit { count: 1, least: 2, .. })));
}

#[test]
fn a_value_that_is_not_finite_names_its_point() {
    for bad in [f64::NAN, f64::NEG_INFINITY] {
        let f = |x: &DVector<f64>| [1.0, if x[0] > 0.998 { bad } else { x[1] }];
        let Err(Error::NotFinite { index, seed, .. }) =
            Integrator::new().with_count(10_000).integrate(&square(), f)
        else {
            panic!("{bad} was accepted");
        };
        let point: Vec<_> = square().sobol(seed).unwrap().get(index).unwrap().data.into();
        assert!(point[0] > 0.998);
        let told =
            Integrator::new().with_count(10_000).with_point_in_errors().integrate(&square(), f);
        assert!(
            matches!(told, Err(Error::NotFiniteAt { point: own, .. }) if own[0] > 0.998 && own.len() == 2)
        );
    }
    assert_eq!(square().integrate(|x| f64::MAX * x[0]), Err(Error::Overflow));
}

#[test]
fn a_precision_sets_the_decimals_and_cuts_nothing() {
    let estimate = Estimate::new(2207.5, 1.3, 512, Stop::Tolerance);
    assert_eq!(format!("{estimate:.2}"), "2207.50 ± 1.30");
    assert_eq!(format!("{estimate:*>12.0}"), "****2208 ± 1");
    assert_eq!(format!("{estimate:^14}|"), " 2207.5 ± 1.3 |");
    assert_eq!(format!("{:.2}", estimate.scaled(1e-3)), "2.21 ± 0.01");
    assert_eq!(format!("{:.1}", estimate.scaled(1e9)), "(2.2 ± 0.1)e12");
    assert_eq!(format!("{:.1}", Estimate::exact(1234.56)), "1234.6");
}

#[test]
fn an_event_that_no_point_has_met_is_not_certified() {
    let rare = |x: &DVector<f64>| f64::from(x[0] + x[1] < 1e-3);
    let mass = 0.5e-6;
    for method in [Method::Sobol, Method::Lattice] {
        let by = |budget, bound| {
            let integrator = Integrator::new().with_method(method).with_point_budget(budget);
            integrator.with_tolerance(Tolerance::Absolute(bound))
        };
        for (budget, bound) in [(64, 1e-3), (64, 0.5), (20_000, 1e-7)] {
            let estimate = by(budget, bound).integrate(&square(), rare).unwrap();
            assert!(estimate.stop == Stop::PointBudget && estimate.contains(mass), "{estimate:?}");
        }
        let others = by(64, 1e-2).integrate(&square(), |x| [1.0 - rare(x), rare(x), x[0] * 1e-3]);
        let others = others.unwrap();
        assert!(others.stop == Stop::PointBudget && others.error[0].min(others.error[1]) > mass);
    }
}

/// A square whose larger sets take long to start building, and which notes those that it ends.
#[derive(Clone)]
struct Slow(Arc<Mutex<Vec<u64>>>, Cube);

impl Space for Slow {
    type Element = f64;

    lowdisc::forward_map!(1);

    fn element(&self, row: &[f64]) -> f64 {
        row[0]
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        if count > 1 {
            std::thread::sleep(Duration::from_millis(250));
            Rank1Lattice::new(2, count)?;
        }
        self.0.lock().unwrap().push(count);
        self.1.design(method, count)
    }
}

#[test]
fn a_set_is_not_built_past_the_time_budget() {
    let space = Slow(Arc::default(), square());
    let hurried = Integrator::new().with_time_budget(Duration::from_millis(200));
    let estimate = hurried.with_method(Method::Lattice).integrate(&space, |&x| x).unwrap();
    assert_eq!((estimate.stop, estimate.points), (Stop::TimeBudget, 16));
    assert_eq!(*space.0.lock().unwrap(), [1]);
    // The deadline ends with the integration.
    assert!(space.lattice(4, 0).is_ok());
}
