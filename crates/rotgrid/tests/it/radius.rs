use rotgrid::Domain::{Directions, Lines, Rotations};
use rotgrid::Euler;

use crate::support::{Images, assert_near, dot, of, random_points, unit};

#[test]
fn regular_polytopes_have_their_closed_forms() {
    let (golden, rotated) = ((1.0 + 5f64.sqrt()) / 2.0, unit(&[1.0, 2.0, 3.0, 4.0]));
    for (domain, group, point, radians) in [
        (Rotations, "D2", &rotated[..], 2.0 * 0.5f64.acos()),
        (Rotations, "T", &rotated, 2.0 * 0.5f64.sqrt().acos()),
        (Rotations, "O", &rotated, ((2.0 * 2f64.sqrt() - 1.0) / 4.0).acos()),
        (Rotations, "I", &rotated, 2.0 * (golden * golden / 8f64.sqrt()).acos()),
        (Directions, "T", &unit(&[1.0; 3]), (1.0f64 / 3.0).acos()),
        (Directions, "O", &[0.0, 1.0, 0.0], 2f64.sqrt().atan()),
        (Lines, "T", &unit(&[1.0; 3]), 2f64.sqrt().atan()),
        (Lines, "I", &unit(&[0.0, 1.0, golden]), (3.0 - 5f64.sqrt()).atan()),
    ] {
        let radius = of(domain, group).covering_radius_degrees(point).unwrap();
        assert_near(radius, radians.to_degrees(), 1e-10);
    }
}

#[test]
fn a_hole_may_be_a_hemisphere_or_more() {
    let at = |polar: f64, azimuth: f64| {
        let ((s, c), (y, x)) = (polar.to_radians().sin_cos(), azimuth.to_radians().sin_cos());
        [s * x, s * y, c]
    };
    for (points, degrees) in [
        (vec![at(10.0, 20.0)], 180.0),
        (vec![at(10.0, 20.0); 3], 180.0),
        (vec![at(10.0, 0.0), at(50.0, 0.0)], 160.0),
        (vec![at(0.0, 0.0), at(180.0, 0.0)], 90.0),
        (vec![at(90.0, 0.0), at(90.0, 20.0), at(90.0, 100.0)], 130.0),
        (vec![at(90.0, 0.0), at(90.0, 120.0), at(90.0, 240.0)], 90.0),
        (vec![at(30.0, 0.0), at(30.0, 100.0), at(30.0, 200.0)], 150.0),
        (vec![at(30.0, 0.0), at(30.0, 100.0), at(30.0, 200.0), at(5.0, 0.0)], 150.0),
        (vec![at(40.0, 0.0), at(40.0, 180.0), at(5.0, 90.0), at(5.0, 270.0)], 140.0),
    ] {
        let radius = of(Directions, "C1").covering_radius_degrees(points.as_flattened());
        assert_near(radius.unwrap(), degrees, 1e-10);
    }
    assert_eq!(of(Lines, "C5").covering_radius_degrees(&[0.6, 0.8, 0.0]), Ok(90.0));
    assert_eq!(of(Rotations, "C7").covering_radius_degrees(&[0.5; 4]), Ok(180.0));
}

/// The largest empty cap through three of the images, found by trying them all.
#[test]
fn random_sets_agree_with_every_triple() {
    for (seed, (group, count)) in (0..).zip([("C1", 40), ("C3", 12), ("D2", 10), ("O", 2)]) {
        let points: Vec<f64> = random_points(3, seed).take(count).flatten().collect();
        let images = Images::new(of(Directions, group), &points);
        let mut largest: f64 = 0.0;
        for (a, b) in images.points.iter().flat_map(|a| images.points.iter().map(move |b| (a, b))) {
            for c in images.points.iter().filter(|&c| a != b && c != a && c != b) {
                let term = |j: usize, k: usize| (b[j] - a[j]) * (c[k] - a[k]);
                let normal = [(1, 2), (2, 0), (0, 1)].map(|(j, k)| term(j, k) - term(k, j));
                largest = largest.max(images.nearest(&unit(&normal)).1);
            }
        }
        assert_near(of(Directions, group).covering_radius_degrees(&points).unwrap(), largest, 1e-9);
    }
}

#[test]
fn a_symmetry_gives_what_its_images_give() {
    for (domain, group) in [(Rotations, "C5"), (Rotations, "O"), (Lines, "D3"), (Directions, "I")] {
        let len = domain.point_len();
        let points: Vec<f64> = random_points(len, 5).take(150).flatten().collect();
        let images = Images::new(of(domain, group), &points).points;
        let images: Vec<f64> = images.iter().flat_map(|image| &image[..len]).copied().collect();
        let whole = of(domain, "C1").covering_radius_degrees(&images).unwrap();
        assert_near(of(domain, group).covering_radius_degrees(&points).unwrap(), whole, 1e-9);
    }
}

#[test]
fn one_hole_is_found_among_many_patches() {
    // Nothing is within 5° of the centre, and three points are just that far.
    let (sin, cos) = 5f64.to_radians().sin_cos();
    let rim = [0.0f64, 2.0, 4.0].map(|angle| vec![cos, sin * angle.cos(), sin * angle.sin()]);
    let outside = random_points(3, 0).filter(|point| dot(point, &[1.0, 0.0, 0.0]) < cos);
    let points: Vec<f64> = outside.take(40_000).chain(rim).flatten().collect();
    assert_near(of(Directions, "C1").covering_radius_degrees(&points).unwrap(), 5.0, 1e-9);
}

#[test]
fn a_product_grid_of_angles_has_repeats_and_many_points_on_each_cap() {
    let steps = |count: u32| (0..count).map(|step| 30.0 * f64::from(step));
    let angles =
        steps(12).flat_map(|a| steps(7).flat_map(move |b| steps(12).map(move |c| [a, b, c])));
    let points: Vec<f64> = angles.flat_map(|angles| Euler::ZYZ.quaternion(angles)).collect();
    let radius = of(Rotations, "C1").covering_radius_degrees(&points).unwrap();
    let sampled = Images::new(of(Rotations, "C1"), &points).farthest(50_000);
    assert!(sampled <= radius && radius < 1.03 * sampled, "{sampled}, {radius}");
}
