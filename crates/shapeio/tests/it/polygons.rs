//! Faces with more than three corners.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;
use shapeio::{Note, Shape};

use crate::invariants::check_polygon;
use crate::support::{area, below, is_closed, read, signed_volume};

/// A U of area 7, with a corner in the middle of its base.
const U: [[i64; 2]; 9] = [[0, 0], [1, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]];

fn face(indices: impl Iterator<Item = usize>) -> String {
    indices.fold("f".to_owned(), |line, index| format!("{line} {}", index + 1)) + "\n"
}

fn polygon(corners: &[[i64; 2]]) -> Shape {
    let vertices: String = corners.iter().map(|[x, y]| format!("v {x} {y} 0\n")).collect();
    read(vertices + &face(0..corners.len()))
}

#[test]
fn a_non_convex_face_is_covered_once_from_any_start() {
    let mut corners = U;
    for _ in 0..2 {
        for _ in 0..U.len() {
            assert!(check_polygon(&corners));
            assert_eq!(area(&polygon(&corners)), 7.0);
            corners.rotate_left(1);
        }
        corners.reverse();
    }
}

#[test]
fn a_rotated_prism_stays_closed_at_any_scale() {
    let n = U.len();
    for scale in [1e-20, 1.0, 1e20] {
        let mut file = String::new();
        for [x, y, z] in (0..2 * n).map(|i| [U[i % n][0], U[i % n][1], (i / n) as i64]) {
            let rotated = [2 * x - y + 2 * z, 2 * x + 2 * y - z, -x + 2 * y + 2 * z];
            let [x, y, z] = rotated.map(|value| scale * value as f64 / 3.0);
            file += &format!("v {x:e} {y:e} {z:e}\n");
        }
        file += &(face((0..n).rev()) + &face(n..2 * n));
        file.extend((0..n).map(|i| face([i, (i + 1) % n, n + (i + 1) % n, n + i].into_iter())));
        let shape = read(file);
        assert!(is_closed(&shape));
        assert!((area(&shape) / scale.powi(2) - 30.0).abs() < 1e-13);
        assert!((signed_volume(&shape) / scale.powi(3) - 7.0).abs() < 1e-13);
    }
}

#[test]
fn a_hole_joined_by_a_slit_stays_open() {
    let keyhole = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0], [1, 1], [1, 3], [3, 3], [3, 1], [1, 1]];
    assert_eq!(area(&polygon(&keyhole)), 12.0);
}

#[test]
fn a_face_that_crosses_itself_gets_a_note() {
    let shape = polygon(&[[0, 0], [4, 4], [4, 0], [0, 2]]);
    assert!(matches!(shape.notes[..], [Note::CrossingFaces { count: 1, .. }]));
}

#[test]
fn a_bow_tie_of_no_net_area_is_seen_in_its_plane() {
    let shape = read("v 0 0 0\nv 0 2 2\nv 0 2 0\nv 0 0 2\nf 1 2 3 4\n");
    assert_eq!(shape.triangles.len(), 2);
    assert!(matches!(shape.notes[..], [Note::CrossingFaces { count: 1, .. }]));
}

#[test]
fn a_bent_face_keeps_an_edge_that_runs_along_its_normal() {
    let vertices = "v 0 0 0\nv 9 0 0\nv 9 9 0\nv 9 9 1\nv 0 9 0\nv 4 4 -9\n";
    let sides: String = (0..5).map(|i| face([(i + 1) % 5, i, 5].into_iter())).collect();
    assert!(is_closed(&read(vertices.to_owned() + &face(0..5) + &sides)));
}

#[test]
fn a_comb_of_many_teeth() {
    let teeth = 5000;
    let tooth = |i: i64| [[2 * i, 1], [2 * i, 9], [2 * i + 1, 9], [2 * i + 1, 1]];
    let mut corners: Vec<_> = (0..teeth).flat_map(tooth).collect();
    corners.extend([[2 * teeth - 1, 0], [0, 0]]);
    assert_eq!(area(&polygon(&corners)), (10 * teeth - 1) as f64);
}

#[test]
fn random_outlines_on_a_grid() {
    let mut rng = Pcg64::seed_from_u64(3);
    let mut simple = 0;
    for _ in 0..20_000 {
        let len = 4 + below(&mut rng, 6);
        let corners: Vec<_> = (0..len).map(|_| [6, 6].map(|n| below(&mut rng, n) as i64)).collect();
        simple += usize::from(check_polygon(&corners));
    }
    assert!(simple > 1000, "only {simple} outlines were simple");
}
