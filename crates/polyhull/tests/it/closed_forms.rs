//! Intrinsic volumes of bodies for which they are known.

use std::f64::consts::PI;

use polyhull::Hull;

use crate::bodies::*;

/// The volume of the unit ball.
fn ball(d: usize) -> f64 {
    if d < 2 { 1.0 + d as f64 } else { ball(d - 2) * 2.0 * PI / d as f64 }
}

/// Checks the mean volumes of projections along 1, 2, … directions, by Kubota's formula.
fn assert_mean_projections(points: &[f64], n: usize, means: &[f64]) {
    let hull = Hull::new(points, n).unwrap();
    for (k, &mean) in (1..).zip(means) {
        let binomial: f64 = (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product();
        let exact = binomial * ball(n) / (ball(k) * ball(n - k)) * mean;
        assert_close(hull.intrinsic_volume(n - k).unwrap(), exact, 1e-13);
    }
}

#[test]
fn simplices_and_cubes_have_their_mean_projections() {
    assert_mean_projections(&simplex(3), 3, &[0.591506350946110, 1.11312749488225]);
    assert_mean_projections(&grid(&[1.0; 3], 2), 3, &[1.5, 1.5]);
    let means = [0.212206590789194, 0.634900179459751, 1.1125229069463];
    assert_mean_projections(&simplex(4), 4, &means);
    let width = 16.0 / (3.0 * PI);
    assert_mean_projections(&grid(&[1.0; 4], 2), 4, &[width, 2.0, width]);
}

#[test]
fn kirkmans_icosahedron() {
    let corners = [[9.0, 6.0, 6.0], [12.0, 4.0, 0.0], [0.0, 12.0, 8.0], [6.0, 0.0, 12.0]];
    let signed = |corner: [f64; 3], signs: usize| {
        [0, 1, 2].map(|k| if signs >> k & 1 == 1 { -corner[k] } else { corner[k] })
    };
    let points: Vec<f64> = (0..32).flat_map(|k| signed(corners[k / 8], k % 8)).collect();
    assert_mean_projections(&points, 3, &[455.246923001126, 25.035267039833]);
    let hull = Hull::new(&points, 3).unwrap();
    assert_close(hull.volume(), 6528.0, 1e-14);
    assert_eq!((hull.vertices().len(), hull.facets().len()), (20, 20));
}

#[test]
fn six_simplex() {
    let exact = [
        1.0,
        3.183599964928,
        3.255989115795,
        1.490743481854,
        0.3334193221032,
        0.0352062072616,
        1.0 / 720.0,
    ];
    assert_volumes(&Hull::new(&simplex(6), 6).unwrap(), &exact, 2e-12);
}

#[test]
fn boxes_have_the_symmetric_polynomials_of_their_sides() {
    let sides = [1.0, 2.0, 3.0, 0.5, 7.0, 0.25, 1.5];
    for d in 1..=sides.len() {
        let upright = grid(&sides[..d], 2);
        for points in [Random::new(1).rotate(&upright, d, d), upright] {
            let hull = Hull::new(&points, d).unwrap();
            assert_volumes(&hull, &box_volumes(&sides[..d]), 1e-12);
            assert_eq!((hull.vertices().len(), hull.facets().len()), (1 << d, 2 * d));
        }
    }
}

#[test]
fn products_of_polygons() {
    let [(a, a_volumes), (b, b_volumes), (c, c_volumes)] = [7, 5, 3].map(polygon);
    let (four, four_volumes) = (product(&a, 2, &b, 2), product_volumes(&a_volumes, &b_volumes));
    let (six, six_volumes) = (product(&four, 4, &c, 2), product_volumes(&four_volumes, &c_volumes));
    for (points, d, volumes, facets) in [(four, 4, four_volumes, 12), (six, 6, six_volumes, 15)] {
        let hull = Hull::new(&Random::new(2).rotate(&points, d, d), d).unwrap();
        assert_volumes(&hull, &volumes, 1e-12);
        assert_eq!(hull.facets().len(), facets);
    }
}

#[test]
fn cross_polytopes() {
    for d in 2..=11 {
        let half = &simplex(d)[d..];
        let points: Vec<f64> = half.iter().copied().chain(half.iter().map(|x| -x)).collect();
        let hull = Hull::new(&points, d).unwrap();
        assert_eq!(hull.facets().len(), 1 << d);
        assert_close(hull.volume(), (1..=d).map(|k| 2.0 / k as f64).product(), 1e-12);
    }
}

#[test]
fn cyclic_polytopes_have_the_most_facets() {
    let n = 20;
    for (d, facets) in [(4, n * (n - 3) / 2), (6, n * (n - 4) * (n - 5) / 6)] {
        let moments = |k| (1..=d).map(move |power| (f64::from(k - 10) / 10.0).powi(power));
        let points: Vec<f64> = (0..n).flat_map(moments).collect();
        assert_eq!(Hull::new(&points, d as usize).unwrap().facets().len(), facets as usize);
    }
}
