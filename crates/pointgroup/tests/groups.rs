//! Names, matrices and zones, against the definitions of the groups.

use std::f64::consts::PI;

use pointgroup::vector::{Matrix, apply, cross, determinant, dot, multiply, transposed, unit};
use pointgroup::{Error, Symmetry, quaternion};

/// The 32 crystallographic groups and some others: two names, the order, and the rotations.
const GROUPS: &str = "1 C1 1 C1, -1 Ci 2 C1, 2 C2 2 C2, m Cs 2 C1, 2/m C2h 4 C2, 222 D2 4 D2, \
    mm2 C2v 4 C2, mmm D2h 8 D2, 4 C4 4 C4, -4 S4 4 C2, 4/m C4h 8 C4, 422 D4 8 D4, 4mm C4v 8 C4, \
    -42m D2d 8 D2, 4/mmm D4h 16 D4, 3 C3 3 C3, -3 S6 6 C3, 32 D3 6 D3, 3m C3v 6 C3, -3m D3d 12 D3, \
    6 C6 6 C6, -6 C3h 6 C3, 6/m C6h 12 C6, 622 D6 12 D6, 6mm C6v 12 C6, -62m D3h 12 D3, \
    6/mmm D6h 24 D6, 23 T 12 T, m-3 Th 24 T, 432 O 24 O, -43m Td 24 T, m3̄m Oh 48 O, 532 I 60 I, \
    ih Ih 120 I, d4D D4d 16 D4, d5h D5h 20 D5, c7v C7v 14 C7, s8 S8 8 C4, c5i S10 10 C5";

fn group(name: &str) -> Symmetry {
    name.parse().unwrap()
}

fn groups() -> impl Iterator<Item = Symmetry> {
    let settings = "211 121 m11 1m1 12/m1 2mm -4m2 312 31m -31m -6m2 Tz3 I2 I3 I4".split(' ');
    GROUPS.split(", ").map(|entry| entry.split(' ').next().unwrap()).chain(settings).map(group)
}

fn distance(a: &Matrix<3>, b: &Matrix<3>) -> f64 {
    a.as_flattened().iter().zip(b.as_flattened()).fold(0.0, |most, (a, b)| (a - b).abs().max(most))
}

fn holds(matrices: &[Matrix<3>], m: &Matrix<3>, tolerance: f64) -> bool {
    matrices.iter().filter(|other| distance(other, m) < tolerance).count() == 1
}

fn rotation(fold: f64, axis: [f64; 3]) -> Matrix<3> {
    quaternion::matrix(&quaternion::about(&unit(&axis), 2.0 * PI / fold))
}

#[test]
fn each_name_gives_a_group_of_its_order() {
    for entry in GROUPS.split(", ") {
        let [name, schoenflies, order, rotations] = entry.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{entry}")
        };
        let (own, matrices) = (group(name), group(name).matrices());
        assert_eq!((own, own.to_string()), (group(schoenflies), schoenflies.to_owned()));
        assert_eq!((own.order(), own.rotations()), (order.parse().unwrap(), group(rotations)));
        let proper: Vec<_> = matrices.iter().copied().filter(|m| determinant(m) > 0.0).collect();
        assert!(own.rotations().matrices().iter().all(|m| holds(&proper, m, 1e-14)), "{name}");

        // The generators reach every element, and nothing else.
        let mut reached = vec![matrices[0]];
        for next in 0..matrices.len() {
            for generator in own.generators() {
                let product = multiply(&reached[next], &matrices[generator]);
                assert!(holds(&matrices, &product, 1e-13), "{name}");
                reached.extend((!holds(&reached, &product, 1e-9)).then_some(product));
            }
        }
    }
    for name in
        ["", "C", "C0", "C+3", "D1001", "S3", "C2i", "Od", "42", "322", "é", "\u{304}", "I5"]
    {
        assert_eq!(name.parse::<Symmetry>(), Err(Error::UnknownGroup { name: name.into() }));
    }
}

/// The axes are those of orix's `symmetry.py` and of RELION's `symmetries.cpp`. A negative order
/// stands for the negated rotation, so −2 is a mirror.
#[test]
fn settings_have_the_axes_of_other_programs() {
    let (x, y, z) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    for (names, fold, axis) in [
        ("211 321 -3m -42m -62m 2mm", 2.0, x),
        ("121 312 -31m -6m2 12/m1 m2m", 2.0, y),
        ("m11 mm2 3m 4mm -6m2 -4m2", -2.0, x),
        ("1m1 31m", -2.0, y),
        ("m 11m -6 2/m", -2.0, z),
        ("I1", 5.0, [0.850_650_807, 0.0, -0.525_731_114]),
        ("I2", 5.0, [0.525_731_114, 0.0, 0.850_650_807]),
        ("I2", 3.0, [0.0, 0.356_822_076, 0.934_172_364]),
        ("I3 I4", 5.0, z),
        ("I3", 3.0, [-0.491_123_478, 0.356_822_076, 0.794_654_475]),
        ("I4", 3.0, [0.491_123_478, 0.356_822_076, 0.794_654_475]),
        ("Tz3", 3.0, z),
        ("Tz3", 2.0, [0.0, 0.816_496, 0.577_350]),
    ] {
        let sign = f64::signum(fold);
        let element = rotation(sign * fold, axis).map(|row| row.map(|entry| sign * entry));
        for name in names.split(' ') {
            assert!(holds(&group(name).matrices(), &element, 1e-5), "{name}");
        }
    }
    assert_eq!(group("312").axes(), "3-fold axis along z, 2-fold axis along y");
    assert_eq!(group("12/m1").axes(), "2-fold axis along y, the inversion");
}

#[test]
fn rounded_matrices_in_any_axes_give_the_exact_group() {
    let frame = rotation(7.3, [0.3, -0.5, 0.8]);
    for own in groups().chain([group("D200h")]) {
        let rounded = |matrices: &[Matrix<3>], unit: f64| -> Vec<_> {
            let round = |m: &Matrix<3>| m.map(|row| row.map(|x| (x * unit).round() / unit));
            matrices.iter().rev().chain(&matrices[..1]).map(round).collect()
        };
        let unit = if own.order() > 120 { 1e6 } else { 1e3 };
        assert_eq!(Symmetry::from_matrices(&rounded(&own.matrices(), unit)), Ok(own));

        let conjugate = |m: &Matrix<3>| multiply(&multiply(&frame, m), &transposed(&frame));
        let rotated: Vec<_> = own.matrices().iter().map(conjugate).collect();
        for unit in [unit, 1e14] {
            let found = Symmetry::from_matrices(&rounded(&rotated, unit)).unwrap().matrices();
            assert!(rotated.iter().all(|m| holds(&found, m, 2.0 / unit)), "{own}");
            assert_eq!(found.len(), rotated.len());
        }
    }
}

#[test]
fn what_is_no_group_is_refused() {
    let cubic = group("m-3m").matrices();
    let mut tilted = group("D6").matrices();
    tilted[7] = multiply(&tilted[7], &rotation(200.0, [0.0, 0.0, 1.0]));
    for matrices in [&cubic[1..], &cubic[..47], &cubic[4..5], &cubic[24..], &tilted] {
        let error = Symmetry::from_matrices(matrices).unwrap_err();
        assert!(matches!(error, Error::NotClosed { degrees, .. } if degrees > 1.0), "{error}");
    }
    let hexagonal = [[0.0, -1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 0.0, 1.0]];
    for matrix in [hexagonal, [[f64::NAN; 3]; 3], [[-f64::NAN; 3]; 3], [[f64::INFINITY; 3]; 3]] {
        let error = Symmetry::from_matrices(&[cubic[0], matrix]).unwrap_err();
        assert!(matches!(error, Error::NotOrthogonal { index: 1, .. }), "{error}");
    }
    assert!(matches!(Symmetry::from_matrices(&[]), Err(Error::Count { count: 0, .. })));
}

#[test]
fn a_zone_holds_one_image_of_each_direction_and_its_map_keeps_areas() {
    for own in groups().chain(["D1", "C1v", "D1h", "D1d", "D50h"].map(group)) {
        let (zone, share) = (own.zone(), 4.0 * PI / own.order() as f64);
        // Van Oosterom and Strackee's area of a spherical triangle.
        let area = |[a, b, c]: &[[f64; 3]; 3]| {
            2.0 * dot(a, &cross(b, c)).atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
        };
        let triangles = zone.triangles();
        assert!((triangles.iter().map(area).sum::<f64>() / share - 1.0).abs() < 1e-12, "{own}");
        for i in 1..60 {
            let [u, v] = [0.618_034, 0.414_214].map(|step| (f64::from(i) * step).fract());
            let (point, h) = (zone.point(u, v), 1e-6);
            let cell = [point, zone.point(u, v + h), zone.point(u + h, v)];
            assert!((2.0 * area(&cell) / (h * h * share) - 1.0).abs() < 0.01, "{own}");
            let is_inside = |t: &&[[f64; 3]; 3]| {
                (0..3).all(|k| dot(&cross(&t[k], &t[(k + 1) % 3]), &point) > 0.0)
            };
            assert_eq!(triangles.iter().filter(is_inside).count(), 1, "{own}");
            for m in own.matrices() {
                assert!(dot(&zone.fold(apply(&m, &point)), &point) > 1.0 - 1e-14, "{own}");
            }
        }
    }
}
