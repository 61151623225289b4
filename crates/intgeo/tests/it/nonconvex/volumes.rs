//! Closedness and volumes of meshes.

use intgeo::{Estimate, Integrator};

use super::shapes::*;

fn volume(soup: &[[Point; 3]]) -> Option<Estimate> {
    let mesh = mesh(soup);
    let volume = mesh.volume(&Integrator::new()).unwrap();
    assert_eq!(volume.is_some(), mesh.is_closed());
    volume
}

#[track_caller]
fn assert_volume(parts: &[Soup], exact: f64) {
    for seed in 0..4 {
        let soup = rewound(&parts.concat(), seed);
        assert_exact(volume(&soup).unwrap(), exact);
        let value = volume(&turned(&soup)).unwrap().value;
        assert!((value - exact).abs() < 1e-12 * exact, "{value} against {exact}");
    }
}

#[test]
fn winding_does_not_matter() {
    let signed = torus(20).iter().map(|[a, b, c]| a.dot(&b.cross(c)) / 6.0).sum();
    assert_volume(&[torus(20)], signed);
    assert_volume(&[cube([0.0; 3], 1.0), cube([3.0; 3], 2.0)], 9.0);
}

#[test]
fn nested_surfaces_alternate() {
    let nest = [cube([0.0; 3], 7.0), cube([1.0; 3], 5.0), cube([2.0; 3], 3.0), cube([3.0; 3], 1.0)];
    assert_volume(&nest[..2], 343.0 - 125.0);
    assert_volume(&nest, 343.0 - 125.0 + 27.0 - 1.0);
    assert_volume(&[cube([1.0; 3], 1.0), cube([0.0; 3], 7.0), cube([4.0; 3], 2.0)], 334.0);

    // A cube in the hole of a torus is inside its box, and outside it.
    let ring = volume(&torus(10)).unwrap().value;
    assert_volume(&[torus(10), cube([-0.25; 3], 0.5)], ring + 0.125);
}

#[test]
fn solids_may_touch() {
    let first = cube([0.0; 3], 1.0);
    for low in [[1.0, 1.0, 1.0], [1.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 0.25, 0.5]] {
        assert_volume(&[first.clone(), cube(low, 1.0)], 2.0);
    }
    // The shared face is cut along its other diagonal.
    assert_volume(&[first.clone(), cuboid([1.0, 0.0, 1.0], [-1.0, 1.0, 1.0])], 2.0);
    assert_volume(&[first, cube([0.25, 0.25, 1.0], 0.5)], 1.125);

    let cells = (0..27).filter(|i| i % 2 == 0);
    let board: Vec<_> =
        cells.map(|i| cube([i % 3, i / 3 % 3, i / 9].map(f64::from), 1.0)).collect();
    assert_volume(&board, 14.0);
}

#[test]
fn overlapping_solids_count_once() {
    let first = cube([0.0; 3], 1.0);
    for (others, exact) in [
        (cube([0.5; 3], 1.0), 1.875),
        (cube([0.5, 0.0, 0.0], 1.0), 1.5),
        (cuboid([0.25; 3], [0.5, 0.5, 0.8]), 1.0125),
        ([cube([0.5; 3], 1.0), cube([0.125; 3], 0.25)].concat(), 1.875 - 1.0 / 64.0),
    ] {
        let soup = rewound(&[first.clone(), others].concat(), 0);
        assert_agrees(volume(&soup).unwrap(), exact);
        assert_agrees(volume(&turned(&soup)).unwrap(), exact);
    }
}

#[test]
fn repeated_and_degenerate_triangles_change_nothing() {
    let mut soup = cube([0.0; 3], 1.0);
    assert_volume(&[soup.clone(), soup.clone()], 1.0);
    let [a, b, c] = soup.pop().unwrap();
    // One side of an edge is halved, and a triangle with no area closes the gap.
    let m = (a + b) / 2.0;
    soup.extend([[a, m, c], [m, b, c], [a, b, m], [a, a, c], [c * 9.0; 3], soup[0]]);
    assert_volume(&[soup], 1.0);
}

#[test]
fn zeros_of_either_sign_are_welded() {
    let mut soup = cube([0.0; 3], 1.0);
    soup[0][0] = -soup[0][0];
    assert_volume(&[soup], 1.0);
}

#[test]
fn open_and_one_sided_meshes_have_no_volume() {
    let soup = cube([0.0; 3], 1.0);
    assert_eq!(volume(&soup[1..]), None);
    assert_eq!(volume(&soup[..2].repeat(2)), None);
    assert_eq!(volume(&[soup, scatter(1, 1.0, 0)].concat()), None);

    let points = scatter(2, 1.0, 1).concat();
    let projective_plane =
        (0..5).flat_map(|i| [[5, i, (i + 1) % 5], [i, (i + 1) % 5, (i + 3) % 5]]);
    assert_eq!(
        volume(&projective_plane.map(|face| face.map(|i| points[i])).collect::<Soup>()),
        None
    );
}
