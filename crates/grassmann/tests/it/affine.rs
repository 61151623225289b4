use std::f64::consts::PI;

use grassmann::nalgebra::DVector;
use grassmann::{AffineGrassmann, Error, Flat, Method, Space};

use crate::{defect, score};

fn flats(n: usize, k: usize, radius: f64) -> Result<AffineGrassmann, Error> {
    AffineGrassmann::new(k, DVector::from_element(n, 10.0), radius)
}

#[test]
fn the_measure_is_the_volume_of_a_ball() {
    let volumes = [8.0 * PI * PI / 15.0, PI * PI / 2.0, 4.0 * PI / 3.0, PI, 2.0, 1.0];
    for (k, volume) in volumes.into_iter().enumerate() {
        let exact = volume * 3f64.powi(5 - k as i32);
        assert!((flats(5, k, 3.0).unwrap().measure() / exact - 1.0).abs() < 1e-15);
    }
    // ln(π¹⁰⁰⁰·11²⁰⁰⁰/1000!), whose factors overflow if they are taken in order.
    let exact = (1..=1000).map(|i| (PI * 121.0 / f64::from(i)).ln()).sum::<f64>();
    assert!((flats(2000, 0, 11.0).unwrap().measure().ln() - exact).abs() < 1e-9);
}

#[test]
fn flats_meet_a_smaller_ball_anywhere_in_proportion_to_its_measure() {
    for (n, k) in [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (4, 2), (5, 2), (5, 3), (3, 3)] {
        let centre = DVector::from_element(n, 10.0);
        let inner = centre.add_scalar(0.7 / (n as f64).sqrt());
        // In O(1) and O(2), `veech` is a map of Halton points.
        let veech = (n <= 2).then_some(Method::Veech);
        for method in [Method::Sobol, Method::Random, Method::ThueMorse].into_iter().chain(veech) {
            let drawn: Vec<_> =
                flats(n, k, 2.0).unwrap().sample(method, 8192, 0).unwrap().collect();
            for flat in &drawn[..100] {
                assert!(defect(flat.direction().basis()) < 1e-14);
                let reach = (flat.point() - &centre).norm();
                assert!(reach <= 2.0 && (flat.distance_to(&centre).unwrap() - reach).abs() < 1e-13);
            }
            let hits = |at: &DVector<f64>| {
                let hit = |flat: &Flat| f64::from(flat.distance_to(at).unwrap() < 1.3);
                score(&drawn, hit, 0.65f64.powi((n - k) as i32))
            };
            assert!(hits(&inner) < 4.0, "A({n},{k}) by {method}");
            // A ball that sticks out is met too seldom.
            assert!(k == n || hits(&centre.add_scalar(2.0)) > 4.0);
        }
    }
}

#[test]
fn distances_hold_at_any_scale() {
    for radius in [1e-200, 1.0, 1e200] {
        let lines = AffineGrassmann::new(1, DVector::zeros(2), radius).unwrap();
        let line = lines.map(&[0.3, 0.75]).unwrap();
        assert!((line.distance_to(lines.centre()).unwrap() / lines.radius() - 0.5).abs() < 1e-15);
    }
}

#[test]
fn bad_balls_are_named() {
    for radius in [0.0, -1.0, f64::INFINITY, 1e200, 1e-200] {
        assert_eq!(flats(3, 1, radius), Err(Error::Radius { radius }));
    }
    assert!(
        flats(3, 1, f64::NAN).is_err() && flats(3, 4, 1.0).is_err() && flats(0, 0, 1.0).is_err()
    );
    let nowhere = AffineGrassmann::new(1, DVector::from_vec(vec![0.0, f64::NAN]), 1.0);
    assert!(matches!(nowhere, Err(Error::NotFinite { row: 1, .. })));
    let refused = flats(8192, 4096, 1.0).map(|_| ()).unwrap_err();
    assert!(matches!(refused, Error::Frames(_)));
    assert!(flats(2000, 1, 11.0).unwrap().sample(Method::Veech, 1, 0).is_err());
}
