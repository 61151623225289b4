use rotgrid::Euler;

use crate::support::{assert_near, dot, random_points};

fn table() -> impl Iterator<Item = (Euler, Vec<f64>)> {
    include_str!("euler.txt").lines().filter(|line| !line.starts_with('#')).map(|line| {
        let (name, numbers) = line.split_once(' ').unwrap();
        let convention: Euler = name.parse().unwrap();
        assert_eq!(convention.to_string(), name);
        (convention, numbers.split(' ').map(|number| number.parse().unwrap()).collect())
    })
}

#[track_caller]
fn assert_same_rotation(p: &[f64], q: &[f64], tolerance: f64) {
    p.iter().zip(q).for_each(|(a, b)| assert_near(*a, dot(p, q).signum() * b, tolerance));
}

#[test]
fn every_convention_agrees_with_scipy_also_at_gimbal_lock() {
    assert_eq!(table().count(), 3 * 24);
    for (convention, row) in table() {
        let quaternion = convention.quaternion([row[0], row[1], row[2]]);
        assert_same_rotation(&quaternion, &row[3..7], 1e-14);
        for (found, expected) in convention.angles(quaternion).into_iter().zip(&row[7..]) {
            assert!(found.abs() <= 180.0);
            assert_near((found - expected + 180.0).rem_euclid(360.0), 180.0, 1e-9);
        }
    }
}

#[test]
fn angles_give_the_rotation_back_however_near_the_lock() {
    for (convention, row) in table() {
        let near =
            (0..17).map(|k| convention.quaternion([row[0], row[1] + 0.1f64.powi(k), row[2]]));
        for q in random_points(4, 0).take(20).map(|q| q.try_into().unwrap()).chain(near) {
            assert_same_rotation(&convention.quaternion(convention.angles(q)), &q, 3e-14);
        }
    }
}

#[test]
fn an_unknown_convention_gets_the_list() {
    for name in ["", "ZY", "ZYZX", "ZZY", "Zyz", "abc", "relion"] {
        assert!(name.parse::<Euler>().unwrap_err().to_string().contains("ZXY, ZXZ"), "{name}");
    }
}
