//! Many minima, kinks, walls and narrow wells, on the rotations.

use groupopt::nalgebra::{Matrix3, Vector3};
use groupopt::orthoseq::Sphere;
use groupopt::{Minimizer, Space, Stop};

use super::support::{assert_finds, normal, random, so3};

#[test]
fn two_clouds_are_aligned_in_two_thousand_evaluations() {
    for (seed, width) in (0..).zip([0.4, 0.12].repeat(15)) {
        let cloud: Vec<_> =
            normal(3, 20, seed).as_slice().chunks(3).map(Vector3::from_column_slice).collect();
        let truth = random(&so3(), seed);
        let target: Vec<_> = cloud.iter().map(|x| truth * x).collect();
        let mismatch = |r: &Matrix3<f64>| -> f64 {
            let gaps = cloud.iter().map(|x| r * x).flat_map(|x| target.iter().map(move |y| x - y));
            gaps.map(|gap| -(-gap.norm_squared() / (2.0 * width * width)).max(-50.0).exp()).sum()
        };
        assert!(assert_finds(&so3(), mismatch, mismatch(&truth), seed).points <= 2000);
        let held = Minimizer::new()
            .with_seed(seed)
            .with_point_budget(2000)
            .minimize(&so3(), mismatch)
            .unwrap();
        assert!(held.stop == Stop::Tolerance && held.value < mismatch(&truth) + 1e-9);
    }
}

#[test]
fn kinks_creases_walls_and_steps_are_followed_to_the_end() {
    type Function = fn(Matrix3<f64>) -> f64;
    let functions: [(Function, f64); 6] = [
        (|r| (r - Matrix3::identity()).amax(), 0.0),
        (|r| 10.0 * r.m12.abs() - r.trace(), -3.0),
        (|r| (r.abs() * Vector3::new(1.0, 2.0, 5.0)).product(), 10.0),
        // With a tilt of 60°, the trace is at most 1 + 2 cos 60°.
        (|r| if r.m33 > 0.5 { f64::INFINITY } else { -r.trace() }, -2.0),
        (|r| (50.0 * (r - Matrix3::identity()).norm()).floor(), 0.0),
        (|r| (r - Matrix3::identity()).map(|x| x * x + 0.3 * (1.0 - (9.0 * x).cos())).sum(), 0.0),
    ];
    for (function, least) in functions {
        for seed in 0..5 {
            let back = random(&so3(), seed).transpose();
            assert_finds(&so3(), |r| function(back * r), least, seed);
        }
    }
}

#[test]
fn the_scale_the_offset_and_the_precision_of_the_values_do_not_matter() {
    let truth = random(&so3(), 0);
    type Map = fn(f64) -> f64;
    let maps: [(Map, f64); 6] = [
        (|x| 1e-200 * x, 1e-7),
        (|x| 1e200 * x, 1e-7),
        (|x| (60.0 * x).exp(), 1e-7),
        (|x| x * x, 1e-4),
        (|x| x + 1e6, 1e-4),
        (|x| f64::from((x + 1.0) as f32), 1e-3),
    ];
    for (map, tolerance) in maps {
        let best = Minimizer::new().minimize(&so3(), |r| map((r - truth).norm_squared())).unwrap();
        assert!(
            (best.x - truth).norm() < tolerance
                && best.stop == Stop::Tolerance
                && best.points < 4000
        );
    }
    assert_finds(&so3(), |_| 4.0, 4.0, 0);
}

#[test]
fn a_resolution_finds_a_well_that_the_default_scan_misses() {
    let (sphere, mut missed) = (Sphere::new(3).unwrap().fixed::<Vector3<f64>>().unwrap(), 0);
    for seed in 0..6 {
        // Nothing shows of the well outside its width of 3°.
        let (centre, radius) = (random(&sphere, seed), 1.5f64.to_radians());
        let function =
            |x: &Vector3<f64>| x.z + 5.0 * (((x - centre).norm() / radius).powi(2) - 1.0).min(0.0);
        let search = Minimizer::new().with_seed(seed);
        missed += u32::from(search.minimize(&sphere, function).unwrap().value > -2.0);
        let best = search.with_resolution(3.0).minimize(&sphere, function).unwrap();
        assert!(best.value < -3.9 && best.stop == Stop::Tolerance);
    }
    assert!(missed > 0);
}

#[test]
fn the_floor_of_a_narrow_valley_has_no_false_minima() {
    let (sphere, curvatures) = (Sphere::new(4).unwrap(), [0.0, 1.0, 1e3, 1e6]);
    for seed in 0..10 {
        let search = Minimizer::new().with_seed(seed).with_keep(6);
        let best =
            search.minimize(&sphere, |x| x.iter().zip(curvatures).map(|(x, c)| c * x * x).sum());
        assert!(best.unwrap().minima.iter().all(|own| own.value < 1e-9), "seed {seed}");
    }
}

#[test]
fn a_plateau_does_not_count_as_many_basins() {
    let truth = random(&so3(), 0);
    let needle = |r: &Matrix3<f64>| ((r - truth).norm_squared() - 0.06).min(0.0);
    let mut sizes = Vec::new();
    let best = Minimizer::new().with_resolution(20.0).minimize_batches(&so3(), |rows| {
        sizes.push(rows.len() as u64 / 9);
        Ok::<_, ()>(rows.chunks(9).map(|row| needle(&so3().element(row))).collect())
    });
    let best = best.unwrap();
    assert!((best.x - truth).norm() < 1e-7 && best.points < sizes[0] + 2000);
}

#[test]
fn the_next_best_minima_are_distinct_and_in_order() {
    // The minima are the six ends of the axes.
    let (sphere, depths) = (Sphere::new(3).unwrap(), [3.0, 2.0, 1.0]);
    let function = |x: &groupopt::nalgebra::DVector<f64>| -> f64 {
        x.iter().zip(depths).map(|(x, depth)| -(depth + 0.1 * x) * x.powi(4)).sum()
    };
    for keep in [1, 4, 20] {
        let best = Minimizer::new().with_keep(keep).minimize(&sphere, function).unwrap();
        let expected = [-3.1, -2.9, -2.1, -1.9, -1.1, -0.9];
        assert_eq!((best.minima.len(), &best.minima[0].x), (keep.min(6), &best.x));
        assert!(
            best.minima.iter().zip(expected).all(|(own, value)| (own.value - value).abs() < 1e-12)
        );
    }
}
