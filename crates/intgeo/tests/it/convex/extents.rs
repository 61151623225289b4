//! The extreme widths and the least box, against slow searches and closed forms.

use std::f64::consts::{PI, TAU};
use std::time::Duration;

use intgeo::nalgebra::{DMatrix, DVector, Rotation3, Vector3};
use intgeo::{BoundingBox, Error, Extents, Missing, Space};
use lowdisc::Cube;
use orthoseq::SpecialOrthogonal;
use worklimit::Limit;

use super::support::{assert_close, cube, kirkman, on_sphere, rotated};

/// Points in a box with unequal sides.
fn cloud(count: usize, n: usize, seed: u64) -> Vec<f64> {
    let points = Cube::new(n).unwrap().random(seed).unwrap().take(count);
    points.flat_map(|x| (0..n).map(move |i| x[i] * (1.0 + (seed % 3 * i as u64) as f64))).collect()
}

fn prism(sides: usize, height: f64) -> Vec<f64> {
    let corner = |i: usize| {
        let (sin, cos) = (TAU * (i / 2) as f64 / sides as f64).sin_cos();
        [cos, sin, (i % 2) as f64 * height]
    };
    (0..2 * sides).flat_map(corner).collect()
}

fn width(points: &[f64], direction: &[f64]) -> f64 {
    let height = |x: &[f64]| x.iter().zip(direction).map(|(x, u)| x * u).sum::<f64>();
    let heights = || points.chunks(direction.len()).map(height);
    heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min)
}

/// The vector between each two points.
fn chords(points: &[f64]) -> Vec<Vector3<f64>> {
    let points: Vec<_> = points.chunks(3).map(Vector3::from_column_slice).collect();
    (0..points.len())
        .flat_map(|i| (0..i).map(move |j| (i, j)))
        .map(|(i, j)| points[i] - points[j])
        .collect()
}

/// The least box, checked to hold the points and to touch them on every side.
#[track_caller]
fn least_box(points: &[f64], n: usize) -> BoundingBox {
    let found = Extents::new(points, n).unwrap().least_box().unwrap();
    assert!(found.axes.is_special_orthogonal(1e-14));
    assert!(found.extents.as_slice().is_sorted_by(|a, b| a >= b));
    let local =
        points.chunks(n).map(|x| &found.axes * (DVector::from_column_slice(x) - &found.centre));
    let local = DMatrix::from_columns(&local.collect::<Vec<_>>());
    let slack = 5e-14 * (found.extents[0] + found.centre.amax());
    for (row, extent) in local.row_iter().zip(&found.extents) {
        assert!((row.max() - extent / 2.0).abs().max((row.min() + extent / 2.0).abs()) <= slack);
    }
    found
}

/// The best of many rotations, each of the best few then improved by ever smaller random ones.
fn volume_by_search(points: &[f64]) -> f64 {
    let volume = |r: &Rotation3<f64>| -> f64 {
        r.matrix().as_slice().chunks(3).map(|axis| width(points, axis)).product()
    };
    let rotations = SpecialOrthogonal::new(3).unwrap().fixed::<Rotation3<f64>>().unwrap();
    let mut starts: Vec<_> =
        rotations.sobol(0).unwrap().take(4096).map(|r| (volume(&r), r)).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let steps = on_sphere(3000, 3, 0);
    let descend = |&(mut least, mut best): &(f64, Rotation3<f64>)| {
        for (step, i) in steps.chunks(3).zip(0..) {
            let next =
                best * Rotation3::new(Vector3::from_column_slice(step) * 0.2 * 0.996f64.powi(i));
            if volume(&next) < least {
                (least, best) = (volume(&next), next);
            }
        }
        least
    };
    starts[..12].iter().map(descend).fold(f64::MAX, f64::min)
}

#[test]
fn the_widths_are_those_of_every_pair_of_chords() {
    let clouds = (0..30).map(|seed| cloud(4 + seed as usize % 11, 3, seed));
    let regular = [cube(3), prism(3, 0.1), prism(5, 1.9), prism(6, 4.0), kirkman()];
    for (seed, points) in (0..).zip(clouds.chain(regular)) {
        for points in [rotated(&points, 3, 3, seed), points] {
            let (extents, chords) = (Extents::new(&points, 3).unwrap(), chords(&points));
            let normals = chords
                .iter()
                .flat_map(|a| chords.iter().filter_map(|b| a.cross(b).try_normalize(1e-9)));
            let least = normals.map(|u| width(&points, u.as_slice())).fold(f64::MAX, f64::min);
            let greatest = chords.iter().map(Vector3::norm).fold(0.0, f64::max);
            let found = [extents.least_width().unwrap(), extents.greatest_width().unwrap()];
            assert_close(&found.clone().map(|w| w.value), &[least, greatest], 1e-12);
            assert_close(
                &found.map(|w| width(&points, w.direction.as_slice())),
                &[least, greatest],
                1e-12,
            );
        }
    }
}

#[test]
fn no_search_finds_a_smaller_box() {
    let clouds = (0..24).map(|seed| cloud([4, 5, 6, 9, 20, 120][seed as usize / 4], 3, seed));
    let mut cone = prism(41, 0.0);
    cone.extend([0.0, 0.0, 2.0]);
    let others = [on_sphere(60, 3, 1), kirkman(), prism(7, 1.0), rotated(&cone, 3, 3, 0)];
    for points in clouds.chain(others) {
        let (found, searched) = (least_box(&points, 3), volume_by_search(&points));
        assert!(found.is_exact && found.volume <= searched * (1.0 + 1e-12));
        assert!(searched < found.volume * 1.02, "the search is too weak to be a check");
    }
}

#[test]
fn regular_shapes_have_their_known_boxes_in_any_pose_and_at_any_scale() {
    let brick =
        |sides: [f64; 3]| cube(3).iter().zip(sides.iter().cycle()).map(|(x, s)| x * s).collect();
    let tetrahedron = vec![0., 0., 0., 1., 1., 0., 1., 0., 1., 0., 1., 1.];
    let across = 2.0 * (PI / 64.0).cos();
    let lattice =
        (0..125).flat_map(|i| [i % 5, i / 5 % 5 * 2, i / 25 * 3]).map(f64::from).collect();
    let shapes = [
        (lattice, [12.0, 8.0, 4.0], 1e-11),
        (brick([1.0, 3.0, 2.0]), [3.0, 2.0, 1.0], 1e-11),
        (brick([1.0, 1e-7, 2.0]), [2.0, 1.0, 1e-7], 1e-7),
        (brick([1e-6, 1.0, 2e-6]), [1.0, 2e-6, 1e-6], 1e-8),
        (tetrahedron, [1.0; 3], 1e-5),
        (prism(64, 5.0), [5.0, across, across], 1e-11),
    ];
    for (points, sides, tolerance) in shapes {
        assert_close(least_box(&points, 3).extents.as_slice(), &sides, tolerance);
        for (seed, scale) in (0..).zip([1.0, 1e-90, 1e90]) {
            let moved: Vec<_> =
                rotated(&points, 3, 3, seed).iter().map(|x| (x + 0.5) * scale).collect();
            assert_close(
                least_box(&moved, 3).extents.as_slice(),
                &sides.map(|x| x * scale),
                tolerance,
            );
        }
    }
}

#[test]
fn a_polygon_gets_the_best_rectangle_on_any_chord_also_in_space() {
    for seed in 0..20 {
        let points = cloud(3 + 2 * seed as usize, 2, seed);
        let lifted: Vec<_> = points.chunks(2).flat_map(|x| [x[0], x[1], 0.0]).collect();
        let sides = |chord: &Vector3<f64>| {
            let u = chord.normalize();
            [width(&points, &[u.x, u.y]), width(&points, &[-u.y, u.x])]
        };
        let all: Vec<_> = chords(&lifted).iter().map(sides).collect();
        let area = all.iter().map(|[a, b]| a * b).fold(f64::MAX, f64::min);
        let [least, greatest] = [
            all.iter().map(|s| s[1]).fold(f64::MAX, f64::min),
            all.iter().map(|s| s[0]).fold(0.0, f64::max),
        ];
        let extents = Extents::new(&points, 2).unwrap();
        let found = [extents.least_width().unwrap().value, extents.greatest_width().unwrap().value];
        assert_close(
            &[least_box(&points, 2).volume, found[0], found[1]],
            &[area, least, greatest],
            1e-12,
        );

        let flat = rotated(&points, 2, 3, seed);
        let (found, normal) =
            (least_box(&flat, 3), Extents::new(&flat, 3).unwrap().least_width().unwrap());
        assert_close(&[found.extents[0] * found.extents[1], found.volume], &[area, 0.0], 1e-12);
        assert!(normal.value == 0.0 && width(&flat, normal.direction.as_slice()) < 1e-13);
    }
}

#[test]
fn noise_on_flat_faces_neither_stops_a_walk_nor_keeps_the_search_from_ending() {
    // Each face of this brick has vertices that only the noise or rounding lifts off it.
    let lattice = (0..27).flat_map(|i| [i % 3, i / 3 % 3, i / 9]).map(|x| f64::from(x) / 2.0);
    for (thickness, size, tolerance) in
        [(1.0, 1e-13, 2e-12), (1.0, 1e-12, 1e-11), (1e-8, 3e-12, 1e-6)]
    {
        for seed in 0..150 {
            let noisy =
                lattice.clone().zip(on_sphere(27, 3, seed)).map(|(x, noise)| x + size * noise);
            let points: Vec<_> =
                noisy.zip([1.0, 1.0, thickness].iter().cycle()).map(|(x, s)| x * s).collect();
            let points = rotated(&points, 3, 3, seed);
            let least = Extents::new(&points, 3).unwrap().least_width().unwrap().value;
            assert_close(
                &[least, least_box(&points, 3).volume].map(|x| x / thickness),
                &[1.0; 2],
                tolerance,
            );
        }
    }
}

#[test]
fn points_and_segments_have_boxes() {
    assert_eq!(least_box(&[1.0, 2.0, 1e300], 3).centre.as_slice(), [1.0, 2.0, 1e300]);
    assert_eq!(least_box(&[4.0, -1.0, 2.0], 1).volume, 5.0);
    assert_close(
        least_box(&[0., 0., 1e300, 3., 4., 1e300], 3).extents.as_slice(),
        &[5., 0., 0.],
        1e-15,
    );
    let segment = Extents::new(&[1.0, 1.0, 4.0, 5.0], 2).unwrap();
    assert_close(segment.least_width().unwrap().direction.as_slice(), &[0.8, -0.6], 1e-15);
    assert_close(segment.greatest_width().unwrap().direction.as_slice(), &[0.6, 0.8], 1e-15);
}

#[test]
fn a_box_is_exact_only_if_there_was_time() {
    let points = on_sphere(200, 3, 0);
    let extents = Extents::new(&points, 3).unwrap();
    let late = Limit::current().within(Duration::ZERO);
    let (rough, exact) = (late.scope(|| extents.least_box()).unwrap(), least_box(&points, 3));
    assert!(!rough.is_exact && exact.is_exact && exact.volume < rough.volume);
    let width = late.scope(|| extents.least_width());
    assert!(matches!(width, Err(Error::Missing { reason: Missing::OutOfTime, .. })));
}

#[test]
fn bad_points_are_refused() {
    assert_eq!(Extents::new(&cube(4), 4).unwrap_err(), Error::Dimension { dimension: 4, limit: 3 });
    assert_eq!(Extents::new(&[], 3).unwrap_err(), Error::Empty);
    let huge: Vec<_> = cube(3).iter().map(|x| x * 1e200).collect();
    let extents = Extents::new(&huge, 3).unwrap();
    assert_eq!(extents.least_width().unwrap().value, 1e200);
    assert_eq!(extents.least_box(), Err(Error::Missing { order: 3, reason: Missing::OutOfRange }));
}
