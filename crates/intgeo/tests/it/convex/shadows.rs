use std::f64::consts::PI;

use intgeo::lowdisc::lanes::InstructionSet;
use intgeo::nalgebra::DMatrix;
use intgeo::{ConvexBody, Grassmann, Space, Subspace};
use polyhull::Hull;

use super::support::*;

/// Projects the points, and takes the volume of their exact hull.
fn obvious_shadow(points: &[f64], onto: &Subspace) -> f64 {
    let n = onto.ambient_dimension();
    let image = onto.basis().tr_mul(&DMatrix::from_column_slice(n, points.len() / n, points));
    if onto.rank() == 0 { 1.0 } else { Hull::new(image.as_slice(), onto.rank()).unwrap().volume() }
}

/// Random subspaces, and ones that see faces edge on.
fn subspaces(n: usize, k: usize) -> Vec<Subspace> {
    let spans = [0.0, 1.0, -1.0].map(|next| {
        let entry = |i, j| f64::from(i == j) + next * f64::from(i == j + 1);
        Subspace::span(&DMatrix::from_fn(n, k, entry)).unwrap()
    });
    Grassmann::new(n, k).unwrap().random(1).unwrap().take(4).chain(spans).collect()
}

#[track_caller]
fn assert_shadows_of(body: &ConvexBody, points: &[f64]) {
    let n = body.dimension();
    for onto in (0..=n).flat_map(|k| subspaces(n, k)) {
        let expected = obvious_shadow(points, &onto);
        for found in [body.shadow_onto(&onto), body.shadow_along(&onto.complement().unwrap())] {
            let found = found.unwrap();
            assert!(
                (found - expected).abs() <= 1e-9 * expected + 1e-14,
                "{found}, not {expected}: {onto:?}"
            );
        }
    }
}

#[test]
fn every_route_gives_the_hull_of_the_projection() {
    let rounded = |x: f64| (x * 1e8).round() / 1e8;
    let thin = |(i, x)| if i % 5 == 0 { x * 1e-7 } else { x };
    let cases = [
        (kirkman(), 3),
        (cube(4), 4),
        (cube(6), 6),
        (simplex(7), 7),
        (rotated(&cube(5), 5, 5, 0), 5),
        (rotated(&cube(4), 4, 4, 0).into_iter().map(rounded).collect(), 4),
        (on_sphere(20, 5, 0).into_iter().enumerate().map(thin).collect(), 5),
        (on_sphere(40, 5, 0), 5),
        (rotated(&cube(4), 4, 6, 0), 6),
        (vec![0.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 1.0, 1.0], 3),
        (vec![1.0, 2.0], 2),
    ];
    for (points, n) in cases {
        assert_shadows_of(&polytope(&points, n), &points);
    }
}

#[test]
fn boxes_and_zonotopes_cast_the_shadows_of_their_vertices() {
    let sides = [1.0, 2.0, 0.0, 3.0];
    let corners: Vec<_> = cube(4).iter().zip(sides.iter().cycle()).map(|(x, s)| x * s).collect();
    assert_shadows_of(&ConvexBody::cuboid(&sides).unwrap(), &corners);
    let generators = rotated(&on_sphere(6, 4, 0), 4, 5, 0);
    assert_shadows_of(&ConvexBody::zonotope(&generators, 5).unwrap(), &subset_sums(&generators, 5));
}

#[test]
fn an_ellipsoid_casts_an_ellipse() {
    let (a, b, c) = (1.0, 2.0, 5.0);
    for line in subspaces(3, 1) {
        let u = line.basis();
        let area = PI * (b * c * u[0]).hypot(a * c * u[1]).hypot(a * b * u[2]);
        let found = ConvexBody::ellipsoid(&[a, b, c]).unwrap().shadow_along(&line).unwrap();
        assert_close(&[found], &[area], 1e-14);
    }
}

#[test]
fn a_block_has_the_bits_of_single_calls_on_every_instruction_set() {
    let body = polytope(&rotated(&cube(4), 4, 4, 0), 4);
    for k in 0..=4 {
        let mut sequence = Grassmann::new(4, k).unwrap().sobol(0).unwrap();
        let (mut bases, mut volumes) = (vec![0.0; 4 * k * 301], vec![0.0; 301]);
        sequence.fill(0, &mut bases).unwrap();
        let singly: Vec<_> = sequence.take(301).map(|s| body.shadow_onto(&s).unwrap()).collect();
        for set in InstructionSet::available() {
            set.install(|| body.shadows_onto(k, &bases, &mut volumes)).unwrap();
            assert_eq!(volumes, singly);
        }
    }
}
