//! Budgets, threads and errors.

use std::convert::Infallible;
use std::time::Duration;

use groupopt::lowdisc::worklimit::Limit;
use groupopt::nalgebra::Matrix3;
use groupopt::orthoseq::{Sphere, Stiefel};
use groupopt::{CallError, Error, Minimizer, Space, Stop, lowdisc};

use super::support::so3;

fn bumpy(r: &Matrix3<f64>) -> f64 {
    r.map(|x| (5.0 * x + 1.0).sin().abs()).sum()
}

#[test]
fn threads_and_batches_give_the_same_bits_and_seeds_do_not() {
    let search = Minimizer::new().with_keep(3).with_seed(5);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| search.minimize(&so3(), bumpy)).unwrap()
    };
    let mut count = 0;
    let batches = search.minimize_batches(&so3(), |rows| {
        count += rows.len() as u64 / 9;
        Ok::<_, Infallible>(rows.chunks(9).map(|row| bumpy(&so3().element(row))).collect())
    });
    assert_eq!((on(1), on(3).points), (on(3), count));
    assert_eq!(batches.unwrap(), on(1));
    assert_ne!(search.with_seed(6).minimize(&so3(), bumpy).unwrap(), on(1));
}

#[test]
fn a_budget_is_kept_and_gives_the_lowest_point_that_was_seen() {
    for budget in [1, 2, 7, 50, 400, 1500] {
        let (mut count, mut lowest) = (0, f64::INFINITY);
        let best = Minimizer::new().with_point_budget(budget).minimize_batches(&so3(), |rows| {
            let values: Vec<_> = rows.chunks(9).map(|row| bumpy(&so3().element(row))).collect();
            (count, lowest) =
                (count + values.len() as u64, values.iter().copied().fold(lowest, f64::min));
            Ok::<_, Infallible>(values)
        });
        let best = best.unwrap();
        assert_eq!((best.points, best.value, best.stop), (count, lowest, Stop::PointBudget));
        assert!(count <= budget);
    }
    let late = Minimizer::new().with_time_budget(Duration::ZERO).minimize(&so3(), bumpy).unwrap();
    assert_eq!((late.points, late.stop), (1, Stop::TimeBudget));
}

#[test]
fn many_similar_minima_need_a_second_round_and_a_budget_that_forbids_it_says_so() {
    let rippled =
        |r: &Matrix3<f64>| r.iter().zip(0..).map(|(x, i)| (9.0 * x + f64::from(i)).sin()).sum();
    let search = Minimizer::new();
    let (free, held) = (search, search.with_point_budget(2000));
    let [free, held] = [free, held].map(|search| search.minimize(&so3(), rippled).unwrap());
    assert!(free.points > 3000 && free.stop == Stop::Tolerance);
    assert_eq!(held.stop, Stop::PointBudget);
}

#[test]
fn a_generous_budget_ends_once_nothing_improves() {
    let sphere = Sphere::new(5).unwrap();
    let usual = Minimizer::new().minimize(&sphere, |x| x[0]).unwrap();
    let best = Minimizer::new().with_point_budget(u64::MAX).minimize(&sphere, |x| x[0]).unwrap();
    assert!(
        best.stop == Stop::Tolerance
            && (4 * usual.points..40 * usual.points).contains(&best.points)
    );
}

#[test]
fn a_result_prints_its_value_and_any_budget_that_cut_it_short() {
    let search = Minimizer::new();
    assert_eq!(format!("{:.3}", search.minimize(&so3(), |r| r.trace()).unwrap()), "-1.000");
    let short = search.with_point_budget(5).minimize(&so3(), |_| 2.5).unwrap();
    assert_eq!(short.to_string(), "2.5 (point budget spent)");
}

#[test]
fn cancelling_ends_the_search() {
    let (limit, canceller) = Limit::NONE.cancellable();
    let search = || {
        Minimizer::new().minimize_batches(&so3(), |rows| {
            canceller.cancel();
            Ok::<_, Infallible>(rows.iter().step_by(9).copied().collect())
        })
    };
    assert_eq!(limit.scope(search).unwrap().stop, Stop::TimeBudget);
    assert_eq!(limit.scope(search), Err(Error::Points(lowdisc::Error::OutOfTime).into()));
}

#[test]
fn bad_values_are_errors_and_a_small_allowed_region_is_not() {
    let search = Minimizer::new();
    for bad in [f64::NAN, f64::NEG_INFINITY] {
        // Only a descent comes this near to the minimum.
        let error =
            search.minimize(&so3(), |r| if r.trace() > 3.0 - 1e-6 { bad } else { -r.trace() });
        assert!(
            matches!(error, Err(Error::BadValue { point, .. }) if so3().element(&point).trace() > 3.0 - 1e-6)
        );
    }
    for search in [search, search.with_point_budget(u64::MAX)] {
        let error = search.minimize(&so3(), |_| f64::INFINITY);
        assert!(matches!(error, Err(Error::AllForbidden { .. })));
    }
    let small =
        search.minimize(&so3(), |r| if r.trace() > 2.96 { -r.trace() } else { f64::INFINITY });
    assert!(small.unwrap().value < -3.0 + 1e-12);

    assert_eq!(search.minimize_batches(&so3(), |_| Err("no")), Err(CallError::Function("no")));
    let failing = |r: &Matrix3<f64>| if r.trace() > 2.9 { Err("no") } else { Ok(-r.trace()) };
    assert_eq!(search.try_minimize(&so3(), failing), Err(CallError::Function("no")));
    let too_many = search.minimize_batches(&so3(), |rows| Ok::<_, Infallible>(rows.to_vec()));
    assert!(matches!(too_many, Err(CallError::Library(Error::Points(_)))));
}

#[test]
fn bad_options_are_refused_before_any_evaluation() {
    let error = |search: Minimizer| search.minimize(&so3(), |_| unreachable!()).unwrap_err();
    let search = Minimizer::new();
    assert!(matches!(error(search.with_keep(0)), Error::Keep { .. }));
    assert!(matches!(error(search.with_point_budget(0)), Error::Points(_)));
    assert!(matches!(error(search.with_resolution(f64::NAN)), Error::Resolution { .. }));
    assert!(matches!(error(search.with_resolution(1e-300)), Error::TooFine { .. }));
    let Error::TooFine { finest, .. } = error(search.with_resolution(5.0).with_point_budget(3000))
    else {
        panic!()
    };
    assert!(search.with_resolution(finest).with_point_budget(3000).minimize(&so3(), bumpy).is_ok());
    assert!(matches!(
        search.minimize(&Sphere::new(502).unwrap(), |x| x[0]),
        Err(Error::Dimension { .. })
    ));
    assert_eq!(search.minimize(&Stiefel::new(3, 0).unwrap(), |_| 0.0), Err(Error::NoEntries));
}
