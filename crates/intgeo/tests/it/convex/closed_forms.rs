use std::f64::consts::{PI, TAU};

use intgeo::{ConvexBody, Measurer};

use super::support::*;

#[test]
fn the_five_named_bodies_have_their_known_means() {
    let table: [(Vec<f64>, &[f64]); 5] = [
        (simplex(3), &[0.591_506_350_946_110, 1.113_127_494_882_25]),
        (cube(3), &[1.5, 1.5]),
        (kirkman(), &[455.246_923_001_126, 25.035_267_039_833]),
        (simplex(4), &[0.212_206_590_789_194, 0.634_900_179_459_751, 1.112_522_906_946_3]),
        (cube(4), &[16.0 / (3.0 * PI), 2.0, 16.0 / (3.0 * PI)]),
    ];
    for (points, means) in table {
        let n = means.len() + 1;
        let measures = Measurer::new().measure(&polytope(&points, n)).unwrap();
        let found: Vec<_> =
            (1..n).map(|k| measures.mean_projection(n - k).unwrap().value).collect();
        assert_close(&found, means, 1e-12);
    }
}

#[test]
fn each_measure_takes_one_call() {
    let body = polytope(&kirkman(), 3);
    let found = [body.volume(), body.surface_area(), body.mean_shadow(), body.mean_width()];
    let expected = [6528.0, 4.0 * 455.246_923_001_126, 455.246_923_001_126, 25.035_267_039_833];
    assert_close(&found.map(|estimate| estimate.unwrap().value), &expected, 1e-12);
    assert_eq!(Measurer::new().measure(&body).unwrap().vertex_count(), Some(20));
}

#[test]
fn random_polytopes_have_their_known_averages() {
    let cases = [
        (3, 50, 1, 2.78),
        (3, 50, 2, 1.921),
        (3, 150, 1, 3.018),
        (3, 150, 2, 1.974),
        (4, 50, 3, 1.81),
    ];
    for (n, count, k, average) in cases {
        let mean = |seed| {
            let measures = Measurer::new().measure(&polytope(&on_sphere(count, n, seed), n));
            measures.unwrap().mean_projection(n - k).unwrap().value
        };
        assert_close(&[(0..40).map(mean).sum::<f64>() / 40.0], &[average], 5e-3);
    }
}

#[test]
fn a_box_has_the_symmetric_polynomials_of_its_sides() {
    let body = ConvexBody::cuboid(&[1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
    assert_eq!(exact(&body), [1.0, 15.0, 85.0, 225.0, 274.0, 120.0]);
    assert_eq!(exact(&ConvexBody::cuboid(&[2.0, 0.0, 3.0]).unwrap()), [1.0, 5.0, 6.0, 0.0]);
    let cube = exact(&ConvexBody::cuboid(&[1.0; 1000]).unwrap());
    assert_eq!([cube[2], cube[999], cube[1000]], [499_500.0, 1000.0, 1.0]);
}

#[test]
fn a_ball_has_the_coefficients_of_steiners_formula() {
    let volumes = exact(&ConvexBody::ball(2.0, 3).unwrap());
    assert_close(&volumes, &[1.0, 8.0, 8.0 * PI, 32.0 * PI / 3.0], 1e-15);
    for n in [1, 2, 7, 100] {
        let ball = ConvexBody::ball(1.5, n).unwrap();
        let volume =
            PI.powf(n as f64 / 2.0) / libm::tgamma(n as f64 / 2.0 + 1.0) * 1.5f64.powi(n as i32);
        let found =
            [ball.mean_width(), ball.volume(), ball.surface_area()].map(|v| v.unwrap().value);
        assert_close(&found, &[3.0, volume, volume * n as f64 / 1.5], 1e-13);
    }
}

#[test]
fn an_ellipse_has_the_length_of_its_arc() {
    for (a, b) in [(2.0, 1.0), (1.0, 30.0)] {
        let speed = |i: f64| f64::hypot(a * (TAU * i / 4096.0).sin(), b * (TAU * i / 4096.0).cos());
        let perimeter = (0..4096).map(f64::from).map(speed).sum::<f64>() * TAU / 4096.0;
        let volumes = exact(&ConvexBody::ellipsoid(&[a, 0.0, b]).unwrap());
        assert_close(&volumes, &[1.0, perimeter / 2.0, PI * a * b, 0.0], 1e-13);
    }
}

#[test]
fn spheroids_have_their_elementary_formulas() {
    for (long, short) in [(2.0f64, 1.0f64), (10.0, 0.5)] {
        let e = (1.0 - (short / long).powi(2)).sqrt();
        let prolate = ConvexBody::ellipsoid(&[short, long, short]).unwrap();
        let oblate = ConvexBody::ellipsoid(&[long, long, short]).unwrap();
        let found = [
            prolate.surface_area(),
            prolate.mean_width(),
            oblate.surface_area(),
            oblate.mean_width(),
        ];
        let expected = [
            TAU * short * (short + long * e.asin() / e),
            long + short * short / long * e.atanh() / e,
            TAU * (long * long + short * short * e.atanh() / e),
            short + long * e.asin() / e,
        ];
        assert_close(&found.map(|estimate| estimate.unwrap().value), &expected, 1e-13);
    }
}

#[test]
fn ellipsoids_tend_to_their_limits() {
    let needle = exact(&ConvexBody::ellipsoid(&[1e100, 1.0, 1e-100]).unwrap());
    assert_close(&needle, &[1.0, 2e100, PI * 1e100, 4.0 * PI / 3.0], 1e-12);
    for n in [5, 60] {
        let mut axes = vec![1.0; n];
        axes[0] += 1e-15;
        let ball = exact(&ConvexBody::ball(1.0, n).unwrap());
        assert_close(&exact(&ConvexBody::ellipsoid(&axes).unwrap()), &ball, 1e-12);
    }
}

#[test]
fn a_zonotope_is_the_hull_of_its_subset_sums() {
    for (count, d, n) in [(1, 1, 1), (5, 2, 2), (7, 3, 3), (6, 4, 4), (2, 4, 4), (5, 3, 6)] {
        let mut generators = rotated(&on_sphere(count, d, 3), d, n, 4);
        generators.extend_from_within(..n);
        generators.extend(vec![0.0; n]);
        let expected = exact(&polytope(&subset_sums(&generators, n), n));
        assert_close(&exact(&ConvexBody::zonotope(&generators, n).unwrap()), &expected, 1e-11);
    }
}
