use intgeo::{ConvexBody, Error, Formula, Measurer, Missing};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::support::*;

#[test]
fn flat_bodies_are_measured_in_their_own_affine_hull() {
    let square = polytope(&rotated(&cube(2), 2, 3, 0), 3);
    assert_close(&exact(&square), &[1.0, 2.0, 1.0, 0.0], 1e-14);
    let measures = sampled(&polytope(&rotated(&cube(3), 3, 40, 0), 40), Formula::Kubota, 1 << 12);
    assert_eq!((measures.rank(), measures.vertex_count()), (Some(3), Some(8)));
    assert_agree(&measures, &[&[1.0, 3.0, 3.0, 1.0][..], &[0.0; 37]].concat(), 1e-3);
}

#[test]
fn a_point_has_only_its_euler_characteristic() {
    let points = [
        ConvexBody::polytope(&[5.0, 1e300, 5.0, 1e300], 2),
        ConvexBody::ball(0.0, 2),
        ConvexBody::cuboid(&[0.0; 2]),
        ConvexBody::zonotope(&[0.0; 4], 2),
    ];
    for point in points.map(Result::unwrap) {
        for formula in [Formula::Best, Formula::Kubota, Formula::Crofton] {
            assert_agree(&sampled(&point, formula, 16), &[1.0, 0.0, 0.0], 0.0);
        }
    }
}

#[test]
fn a_turned_grid_is_a_cube_however_far_away() {
    let grid: Vec<f64> = (0..27).flat_map(|i| [i % 3, i / 3 % 3, i / 9]).map(f64::from).collect();
    for (seed, offset) in (0..8).zip([0.0, 1e6].into_iter().cycle()) {
        let moved: Vec<_> = rotated(&grid, 3, 3, seed).iter().map(|x| x + offset).collect();
        let body = polytope(&moved, 3);
        assert_close(&exact(&body), &[1.0, 6.0, 12.0, 8.0], 1e-13 + 1e-15 * offset);
        assert_eq!(Measurer::new().measure(&body).unwrap().vertex_count(), Some(8));
    }
}

#[test]
fn a_measure_outside_f64_is_missing_and_the_rest_are_given() {
    for side in [1e20, 1e-20] {
        let points: Vec<_> = simplex(17).iter().map(|x| x * side).collect();
        for body in [polytope(&points, 17), ConvexBody::cuboid(&[side; 17]).unwrap()] {
            assert_eq!(
                body.volume(),
                Err(Error::Missing { order: 17, reason: Missing::OutOfRange })
            );
            assert!(body.intrinsic_volume(14).unwrap().value.is_normal());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn scale_changes_each_order_by_its_power(n in 2..6usize, seed: u64, scale in prop::sample::select(vec![1e20, 1e-20])) {
        let points = on_sphere(n + 4, n, seed);
        let bodies = |scale: f64| {
            let scaled: Vec<_> = points.iter().map(|x| x * scale).collect();
            let moved: Vec<_> = scaled.iter().map(|x| x + 1000.0 * scale).collect();
            let lengths: Vec<_> = scaled[..n].iter().map(|x| x.abs()).collect();
            [
                ConvexBody::polytope(&moved, n),
                ConvexBody::zonotope(&scaled, n),
                ConvexBody::ellipsoid(&lengths),
                ConvexBody::cuboid(&lengths),
            ]
            .map(Result::unwrap)
        };
        for (body, scaled) in bodies(1.0).iter().zip(&bodies(scale)) {
            for formula in [Formula::Best, Formula::Kubota] {
                let [small, large] = [body, scaled].map(|body| sampled(body, formula, 64));
                for order in 0..=n {
                    let [a, b] = [&small, &large].map(|m| m.intrinsic_volume(order).unwrap());
                    let a = a.scaled(scale.powi(order as i32));
                    // An error may be mere rounding, so it is compared on the value's scale.
                    assert_close(&[b.value, b.value + b.error], &[a.value, a.value + a.error], 1e-8);
                }
            }
        }
    }
}
