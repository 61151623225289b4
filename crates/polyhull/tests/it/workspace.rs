//! Volumes of many small hulls from one workspace.

use polyhull::{Hull, VolumeWorkspace};

use crate::bodies::*;

#[test]
fn volumes_match_the_hull_whatever_came_before() {
    let (mut random, mut workspace) = (Random::new(14), VolumeWorkspace::new());
    for d in (1..=10).cycle().take(40) {
        let points = random.normals(d * if d < 5 { 100 } else { d + 8 });
        let volume = workspace.volume(&points, d).unwrap();
        assert_close(volume, Hull::new(&points, d).unwrap().volume(), 1e-10);
        assert_eq!(VolumeWorkspace::new().volume(&points, d), Ok(volume));
    }
}

#[test]
fn shadows_of_a_cube_follow_cauchys_formula() {
    // The shadow of the unit cube along a unit vector is the 1-norm of that vector.
    let mut workspace = VolumeWorkspace::new();
    for (n, seed) in (2..=7).flat_map(|n| (0..10).map(move |seed| (n, seed))) {
        let rotated = |points: &[f64]| Random::new(seed).rotate(points, n, n);
        let exact = rotated(&simplex(n)).chunks(n).map(|edge| edge[0].abs()).sum();
        let cube = rotated(&grid(&vec![1.0; n], 2));
        let shadow: Vec<f64> = cube.chunks(n).flat_map(|point| &point[1..]).copied().collect();
        assert_close(workspace.volume(&shadow, n - 1).unwrap(), exact, 1e-10);
    }
}

#[test]
fn noise_of_any_size_on_coplanar_points_does_no_harm() {
    let (mut random, mut workspace) = (Random::new(15), VolumeWorkspace::new());
    for (d, digits) in (2..=4).flat_map(|d| (6..=16).map(move |digits| (d, digits))) {
        let (cube, size) = (random.rotate(&grid(&vec![1.0; d], 3), d, d), 0.1f64.powi(digits));
        let noisy: Vec<f64> = cube.iter().map(|x| x + size * random.uniform()).collect();
        let exact = Hull::new(&noisy, d).unwrap().volume();
        assert_close(workspace.volume(&noisy, d).unwrap(), exact, 1e-10);
    }
}

#[test]
fn flat_points_have_no_volume_and_scaled_ones_scale() {
    let mut workspace = VolumeWorkspace::new();
    for d in 1..=5 {
        assert_eq!(workspace.volume(&vec![2.5; 9 * d], d), Ok(0.0));
        let flat = Random::new(16).rotate(&grid(&vec![1.0; d], 2), d, d + 1);
        assert!(workspace.volume(&flat, d + 1).unwrap() < 1e-14);
        for side in [1e-60, 1e-20, 1e20, 1e60] {
            let volume = workspace.volume(&grid(&vec![side; d], 3), d).unwrap();
            assert_close(volume, side.powi(d as i32), 1e-13);
        }
    }
}
