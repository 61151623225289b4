use std::sync::Mutex;
use std::time::Duration;

use intgeo::{ConvexBody, Formula, Integrator, Measurer, Missing, Progress};

use super::support::*;

#[test]
fn only_the_chosen_orders_are_measured() {
    let measurer = Measurer::new().with_orders(&[3, 1, 3]);
    let measures = measurer.measure(&polytope(&cube(3), 3)).unwrap();
    let reasons: Vec<_> = measures.intrinsic_volumes().iter().map(|v| v.err()).collect();
    assert_eq!(reasons, [Some(Missing::NotRequested), None, Some(Missing::NotRequested), None]);
    assert_eq!(measures.mean_shadow(), Err(Missing::NotRequested));
}

#[test]
fn a_hull_out_of_reach_leaves_what_projections_give() {
    // The cross-polytope has 2⁴⁰ facets. Its width is twice the largest coordinate.
    let half = &simplex(40)[..40 * 40];
    let points: Vec<_> = half.iter().copied().chain(half.iter().map(|x| -x)).collect();
    let measurer =
        Measurer::new().with_orders(&[1, 39, 40]).with_time_budget(Duration::from_millis(300));
    let measures = measurer.measure(&polytope(&points, 40)).unwrap();
    assert_eq!((measures.rank(), measures.vertex_count()), (Some(40), None));
    assert!(matches!(measures.volume(), Err(Missing::OutOfTime | Missing::TooManyFaces)));
    assert!(matches!(measures.surface_area(), Err(Missing::OutOfTime | Missing::TooManyFaces)));

    let widths = on_sphere(20_000, 40, 0);
    let widths = widths.chunks(40).map(|u| 2.0 * u.iter().fold(0.0, |most, x| x.abs().max(most)));
    let width = measures.mean_width().unwrap();
    assert!((width.value - widths.sum::<f64>() / 20_000.0).abs() < 2.0 * width.error + 0.004);
}

#[test]
fn a_mean_width_needs_no_affine_hull() {
    // The width of 200 unit vectors is the range of 200 coordinates of the direction. Those are
    // nearly normal with variance 1/n, and the mean range of 200 standard normals is 5.4921.
    let n = 22_000;
    let mut points = vec![0.0; 200 * n];
    points.iter_mut().step_by(n + 1).for_each(|x| *x = 1.0);
    let measurer = Measurer::new().with_time_budget(Duration::ZERO);
    let width = measurer.measure(&polytope(&points, n)).unwrap().mean_width().unwrap();
    assert!(agrees(width, 5.4921 / (n as f64).sqrt(), 0.15), "{width}");
}

#[test]
fn no_order_starves_the_others() {
    let endless =
        Integrator::new().with_tolerance(intgeo::Tolerance::None).with_point_budget(u64::MAX);
    let measurer = Measurer::new().with_formula(Formula::Kubota).with_integrator(endless);
    let body = polytope(&cube(5), 5);
    // In the shared pool, other tests' work would use up the time.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let measurer = measurer.with_time_budget(Duration::from_millis(500));
    let measures = pool.install(|| measurer.measure(&body)).unwrap();
    assert!((1..5).all(|order| measures.intrinsic_volume(order).unwrap().stop == intgeo::Stop::TimeBudget));
}

#[test]
fn progress_names_the_order_and_ends_on_the_result() {
    let trace = Mutex::new(Vec::new());
    let record =
        |order, p: &Progress<'_>| trace.lock().unwrap().push((order, p.points, p.value[0]));
    let measurer = Measurer::new().with_formula(Formula::Kubota).with_time_budget(Duration::MAX);
    let measures = measurer.with_progress(&record).measure(&polytope(&kirkman(), 3)).unwrap();
    for order in [1, 2] {
        let own: Vec<_> = trace.lock().unwrap().iter().filter(|s| s.0 == order).copied().collect();
        let result = measures.intrinsic_volume(order).unwrap();
        assert!(own.len() >= 3 && own.is_sorted_by(|a, b| a.1 < b.1), "{own:?}");
        assert_eq!(own.last(), Some(&(order, result.points, result.value)));
    }
}

#[test]
fn flats_that_all_miss_give_no_value() {
    let needle = ConvexBody::cuboid(&[1.0, 1e-6, 1e-6]).unwrap();
    let measures = sampled(&needle, Formula::Crofton, 4096);
    assert_eq!(measures.volume(), Err(Missing::TooFewHits));
    assert!(agrees(measures.mean_width().unwrap(), 0.5, 0.03));
}

#[test]
fn an_order_past_the_methods_limit_is_missing() {
    let measurer = Measurer::new().with_orders(&[1, 200]).with_formula(Formula::Kubota);
    let halton = Integrator::new().with_method(intgeo::Method::Halton);
    let measurer = measurer.with_integrator(halton.with_count(16));
    let measures = measurer.measure(&ConvexBody::ball(4.0, 400).unwrap()).unwrap();
    assert_eq!(measures.intrinsic_volume(200), Err(Missing::MethodLimit));
    assert_close(&[measures.mean_width().unwrap().value], &[8.0], 1e-13);
}
