//! Grids of regions and of views, a shape's extents, and the minima on spaces that `groupopt`
//! cannot name.

use grassmann::{AffineGrassmann, Grassmann};
use groupopt::nalgebra::{DMatrix, DVector};
use groupopt::{Minimizer, Stop};
use serde_json::Value;
use unitaryseq::{SpecialUnitary, Unitary};

use crate::support::{Folder, assert_near};

#[test]
fn a_centre_is_read_in_each_notation() {
    let folder = Folder::new();
    let quarter_turn = [0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    let cases: [(&str, &[f64]); 7] = [
        ("so:3 --around 0,0,0.707,0.707", &quarter_turn),
        ("so:3 --around 0,-1,0,1,0,0,0,0,1", &quarter_turn),
        ("so:3 --around 0.6,0,0.8,0 --scalar-first", &[0.6, 0.0, 0.8, 0.0]),
        ("so:3 --around -30,45,60 --euler ZYZ", &[-30.0, 45.0, 60.0]),
        ("so:3 --around 1,2,3 --euler zxz --radians", &[1.0, 2.0, 3.0]),
        ("sphere:3 --around -0.6,0,0.8", &[-0.6, 0.0, 0.8]),
        ("grassmann:3,1 --around 120,30 --spherical", &[120.0, 30.0]),
    ];
    for (words, centre) in cases {
        let first = &folder.rows(&format!("grid {words} --within 3 --resolution 2"))[0];
        assert!(first.iter().zip(centre).all(|(a, b)| (a - b).abs() < 1e-12), "{words}: {first:?}");
    }
}

#[test]
fn quality_confirms_a_regions_grid_and_not_for_a_larger_region() {
    let folder = Folder::new();
    for (region, words) in [
        ("--around 10,20,30 --within", "within 6° of the centre"),
        ("--tilt", "with tilts up to 6°"),
    ] {
        let (_, summary) =
            folder.run(&format!("grid so:3 --resolution 5 --euler ZYZ -o g.csv {region} 6"));
        assert!(
            summary.contains(&format!("of so:3 {words}: covering radius at most")),
            "{summary}"
        );
        let line = format!("quality so:3 g.csv --euler ZYZ {region}");
        let (own, larger) = (folder.json(&format!("{line} 6")), folder.json(&format!("{line} 20")));
        assert_near(&own["covering_radius_degrees"], 4.0, 1.0);
        assert_near(&larger["covering_radius_degrees"], 16.5, 2.5);
        assert_eq!(own["region"], words);
        for key in ["discrepancy", "random_discrepancy", "ratio"] {
            assert_eq!(own.get(key), Some(&Value::Null), "{key}");
        }
        assert!(!folder.text(&format!("{line} 6")).contains("discrepancy"));
    }
}

#[test]
fn the_third_angle_of_an_in_plane_grid_has_the_same_steps_in_each_view() {
    let (folder, line) =
        (Folder::new(), "grid so:3 --resolution 26 --in-plane --symmetry D3 --euler zyz");
    let summary = folder.run(line).1;
    let steps = summary.split(" views times ").nth(1).and_then(|rest| rest.split(' ').next());
    let steps: u8 = steps.unwrap().parse().unwrap();
    for view in folder.rows(line).chunks(steps.into()) {
        for (row, step) in view.iter().zip(0..) {
            assert!((row[0] - view[0][0]).abs() < 1e-9 && (row[1] - view[0][1]).abs() < 1e-9);
            let gamma = 360.0 * f64::from(step) / f64::from(steps);
            assert!(((row[2] - gamma).to_radians().cos() - 1.0).abs() < 1e-14);
        }
    }
}

#[test]
fn regions_that_make_no_sense_are_refused() {
    let folder = Folder::with("p.csv", "0,0,0,1\n");
    for (words, cause) in [
        ("so:3 --around 0,0,0,1 --within 0", "above 0°"),
        ("so:3 --around 0,0,1,1 --within 5", "length 1.41"),
        ("so:3 --around 1,0,0,0,1,0,0,0,-1 --within 5", "determinant 1"),
        ("so:3 --around 10,20,30 --within 5", "--euler"),
        ("so:3 --around 0,0,0,1", "--within"),
        ("so:3 --tilt 9 --symmetry C2", "with a symmetry"),
        ("sphere:3 --tilt 9", "rotations only"),
        ("sphere:3 --around 30,200 --within 5 --spherical", "from 0 to 180"),
        ("sphere:4 --around 0,0,0,1 --within 5", "not sphere:4"),
    ] {
        folder.fails(&format!("grid {words} --resolution 5"), 2, cause);
        folder.fails(&format!("quality {words} p.csv"), 2, cause);
    }
    folder.fails("grid so:3 --tilt 9 -n 50", 2, "--count");
    folder.fails("grid so:3 --tilt 9 --resolution 5 -o g.cry", 2, "no weights");
    folder.fails("grid sphere:3 --in-plane --resolution 5", 2, "for rotations");
    assert_eq!(folder.names(), ["p.csv"]);
}

#[test]
fn the_extents_are_measured_only_on_request() {
    // A brick of 5 by 10 by 2, rotated about z.
    let corners = [[0, 0], [3, 4], [-8, 6], [-5, 10]];
    let lines = corners.iter().flat_map(|[x, y]| [0, 2].map(|z| format!("{x},{y},{z}\n")));
    let folder = Folder::with("brick.csv", lines.collect::<String>());
    assert_eq!(folder.json("measure brick.csv")["hull"]["least_box"], Value::Null);

    let hull = &folder.json("measure brick.csv --extents")["hull"];
    assert_near(&hull["least_width"]["value"], 2.0, 1e-13);
    assert_near(&hull["greatest_width"]["value"], 129f64.sqrt(), 1e-13);
    assert_near(&hull["least_box"]["volume"], 100.0, 1e-11);
    assert_near(&hull["least_box"]["centre"][0], -2.5, 1e-12);
    assert_near(&hull["least_box"]["axes"][0][0], 0.8, 1e-12);
    assert!(folder.text("measure brick.csv --only least-box").contains("5    along (0.6, 0.8, 0)"));

    folder.write("four.csv", "0,0,0,0\n1,2,3,4\n");
    folder.fails("measure four.csv --extents", 2, "at most 3 dimensions");
}

#[test]
fn the_least_trace_over_planes_is_the_sum_of_two_eigenvalues() {
    for seed in 0..3 {
        let root =
            DMatrix::from_fn(10, 10, |i, j| ((i * i + 7 * j * j + i * j + seed) as f64).sin());
        let a = &root + root.transpose();
        let mut eigenvalues = a.symmetric_eigenvalues();
        eigenvalues.as_mut_slice().sort_by(f64::total_cmp);
        let (planes, search) =
            (Grassmann::new(10, 2).unwrap(), Minimizer::new().with_seed(seed as u64));
        let best = search.minimize(&planes, |x| x.basis().dot(&(&a * x.basis()))).unwrap();
        assert!((best.value - eigenvalues[0] - eigenvalues[1]).abs() < 1e-9);
        assert!(best.points <= 10_000 && best.stop == Stop::Tolerance);
    }
}

#[test]
fn unitary_minima_that_differ_by_a_phase_count_as_one_only_in_the_quotient() {
    let search = Minimizer::new().with_keep(4);
    let special = SpecialUnitary::new(3).unwrap();
    let found = [
        search.minimize(&special, |u| -u.trace().norm_sqr()),
        search.minimize(&special.up_to_phase(), |u| -u.trace().norm_sqr()),
        search.minimize(&Unitary::new(3).unwrap().up_to_phase(), |u| -u.trace().norm_sqr()),
    ];
    for (best, count) in found.into_iter().map(Result::unwrap).zip([3, 1, 1]) {
        assert_eq!(best.minima.len(), count);
        assert!(best.minima.iter().all(|own| (own.value + 9.0).abs() < 1e-11));
    }
}

#[test]
fn the_farthest_flat_from_a_point_touches_the_far_side_of_the_ball() {
    let point = DVector::from_vec(vec![1.0, 7.0, 3.0]);
    for k in 0..3 {
        let flats = AffineGrassmann::new(k, DVector::from_vec(vec![1.0, 2.0, 3.0]), 2.0).unwrap();
        let best = Minimizer::new().minimize(&flats, |flat| -flat.distance_to(&point).unwrap());
        assert!((best.unwrap().value + 7.0).abs() < 1e-10);
    }
}
