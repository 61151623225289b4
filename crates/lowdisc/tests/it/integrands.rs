//! Integrands that fail, keep scratch space, take batches, have peaks, or bring their own points.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use lowdisc::nalgebra::{Complex, DVector, Matrix2};
use lowdisc::{
    Cube, Design, Error, Estimate, Halton, IntegrationError, Integrator, Method, PointKind, Sobol,
    Space, Stop, Tolerance,
};

use crate::on_threads;

fn square() -> Cube {
    Cube::new(2).unwrap()
}

#[test]
fn an_integrands_own_error_comes_back() {
    let root = |x: &DVector<f64>| if x[0] < 0.99 { Ok([x[1].sqrt()]) } else { Err(x[0]) };
    let failed = Integrator::new().try_integrate(&square(), root);
    assert!(matches!(failed, Err(IntegrationError::Integrand(0.99..))));
    let fine = Integrator::new().try_integrate(&square(), |x| root(&(x * 0.9))).unwrap();
    assert_eq!(fine, square().integrate(|x| [(x[1] * 0.9).sqrt()]).unwrap());
    let ours = Integrator::new().try_integrate(&square(), |_| Ok::<_, ()>(f64::NAN));
    assert!(matches!(ours, Err(IntegrationError::Integrator(Error::NotFinite { .. }))));
}

#[test]
fn scratch_space_is_made_once_for_each_thread() {
    let made = AtomicUsize::new(0);
    let scratch = || vec![made.fetch_add(1, Relaxed) as f64];
    let integrand = |scratch: &mut Vec<f64>, x: &DVector<f64>| {
        scratch[0] = x.sum();
        scratch[0]
    };
    let by = Integrator::new().with_count(100_000);
    let estimate = on_threads(3, || by.integrate_with(&square(), scratch, integrand));
    assert_eq!(estimate, by.integrate(&square(), |x| x.sum()));
    assert!((1..=3).contains(&made.into_inner()));
}

#[test]
fn batches_are_large_and_on_this_thread_and_change_no_bit() {
    let (by, mut sizes) = (Integrator::new().with_count(50_000), Vec::new());
    let here = std::rc::Rc::new(std::thread::current().id());
    let estimate = by.integrate_batches(&square(), |rows| {
        sizes.push(rows.len() / 2);
        let values = rows.chunks(2).flat_map(|x| [x[0], x[0] * x[1]]).collect();
        if *here == std::thread::current().id() { Ok(values) } else { Err("another thread") }
    });
    assert_eq!(estimate.unwrap(), by.integrate(&square(), |x| vec![x[0], x[0] * x[1]]).unwrap());
    assert!(sizes.len() < 10 && sizes.iter().all(|&size| size >= 256), "{sizes:?}");
    let ragged = by.integrate_batches(&square(), |rows| Ok::<_, ()>(vec![0.5; rows.len() / 2 + 1]));
    assert!(matches!(ragged, Err(IntegrationError::Integrator(Error::DimensionMismatch { .. }))));
}

#[test]
fn the_default_stops_promptly_when_a_component_is_zero() {
    let wave = square().integrate(|x| Complex::new(0.0, x[0] - x[1]).exp()).unwrap();
    let tensor = square().integrate(|x| Matrix2::new(x[0], 0.0, x[0] - x[1], x[1])).unwrap();
    let bins = |x: &DVector<f64>| {
        (0..10).map(|i| f64::from((x.sum() * 4.0) as i32 == i)).collect::<Vec<_>>()
    };
    let spectrum = square().integrate(bins).unwrap();
    assert_eq!([wave.stop, tensor.stop, spectrum.stop], [Stop::Tolerance; 3]);
    assert!(wave.points.max(tensor.points) <= 2048 && spectrum.points <= 1 << 20);
    assert!(spectrum.value[9] == 0.0 && spectrum.error[9] > 0.0);

    let each =
        Integrator::new().with_tolerance(Tolerance::Relative(1e-3)).with_point_budget(20_000);
    assert_eq!(each.integrate(&square(), |x| [x[0], 0.0]).unwrap().stop, Stop::PointBudget);
    let neither = each.with_tolerance(Tolerance::Norm { absolute: 0.0, relative: 0.0 });
    assert!(matches!(neither.integrate(&square(), |x| x[0]), Err(Error::Tolerance { .. })));
}

#[test]
fn a_peak_is_doubted_until_it_is_resolved_at_any_scale() {
    for scale in [1.0, 1e-200, 1e200] {
        let peak = |x: &DVector<f64>| scale * (-4000.0 * x.add_scalar(-0.4).norm_squared()).exp();
        let loose = Integrator::new().with_tolerance(Tolerance::Absolute(0.1 * scale));
        let early = loose.with_point_budget(1024).integrate(&square(), peak).unwrap();
        assert!(early.is_doubtful && early.stop == Stop::PointBudget, "{early:?}");
        assert!(early.to_string().ends_with("(doubtful)"));
        let late = loose.integrate(&square(), peak).unwrap();
        assert!(!late.is_doubtful && late.stop == Stop::Tolerance, "{late:?}");
        assert!((late.value / scale * 4000.0 / std::f64::consts::PI - 1.0).abs() < 0.3);
    }
}

#[test]
fn complex_and_vector_estimates_print_each_component() {
    fn text<V: lowdisc::Value>(value: V, error: V) -> String {
        Estimate::new(value, error, 512, Stop::Tolerance).to_string()
    }
    assert_eq!(
        text(Complex::new(1.0, -2.0), Complex::new(0.1, 0.02)),
        "(1.00 ± 0.10) + (-2.000 ± 0.020)i"
    );
    assert_eq!(text(vec![1.0, 2.0], vec![0.5, 0.0]), "[1.00 ± 0.50, 2]");
    let matrix = Matrix2::new(1.0, 2.0, 3.0, 4.0);
    assert_eq!(text((matrix, 5.0), (matrix * 0.0, 0.0)), "([[1, 2], [3, 4]], 5)");
}

#[test]
fn ones_own_design_and_number_of_copies_are_used() {
    let f = |x: &DVector<f64>| x.norm();
    let sobol = Design::from_source(&square(), |seed| Sobol::new(2, seed));
    let by = Integrator::new().with_copies(10).with_count(1280);
    let (own, named) = (by.with_design(&sobol), by.with_method(Method::Sobol));
    let (own, named) =
        (own.integrate(&square(), f).unwrap(), named.integrate(&square(), f).unwrap());
    assert_eq!((own.value, own.error), (named.value, named.error));
    let scheme = own.scheme.unwrap();
    assert_eq!((scheme.kind, scheme.copies, scheme.points_per_copy), (PointKind::Design, 10, 128));

    // A design that ends gets more replicates.
    let short = square().design(Method::Lattice, 55).unwrap();
    let by = Integrator::new().with_tolerance(Tolerance::Absolute(2e-4));
    let estimate = by.with_design(&short).integrate(&square(), |x| (x[0] - x[1]).abs()).unwrap();
    assert!(
        estimate.stop == Stop::Tolerance && estimate.scheme.unwrap().copies > 16,
        "{estimate:?}"
    );
    assert!((estimate.value - 1.0 / 3.0).abs() < 4e-4);

    let shifted = Design::shifted(&square(), Halton::new(2).unwrap());
    assert!(
        (by.with_design(&shifted).integrate(&square(), |x| x[0]).unwrap().value - 0.5).abs() < 4e-4
    );
}

#[test]
fn points_that_give_no_error_bar_are_refused() {
    let refusal = |by: Integrator<'_>| by.integrate(&square(), |x| x[0]).unwrap_err();
    let fixed = Design::from_source(&square(), |_| Halton::new(2));
    assert_eq!(refusal(Integrator::new().with_design(&fixed)), Error::NotRandomised);
    let gauss = square().rule_of_degree(5, 0).unwrap();
    assert_eq!(refusal(Integrator::new().with_rule(&gauss)), Error::NotRandomised);
    let other = Cube::new(3).unwrap().design(Method::Sobol, 0).unwrap();
    assert!(matches!(
        refusal(Integrator::new().with_design(&other)),
        Error::DimensionMismatch { .. }
    ));
    assert!(matches!(refusal(Integrator::new().with_copies(1)), Error::Copies { .. }));
}
