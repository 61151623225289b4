use std::f64::consts::{PI, TAU};

use lowdisc::{Cube, Error, Rank1Lattice, Space};

use crate::points;

/// The search's criterion, by its definition.
fn worst_case_error(vector: &[u64], count: u64) -> f64 {
    let factor = |i: u64, z: &u64| {
        let x = (i * z % count) as f64 / count as f64;
        1.0 + 0.25 * 2.0 * PI * PI * (x * x - x + 1.0 / 6.0)
    };
    (0..count).map(|i| vector.iter().map(|z| factor(i, z)).product::<f64>()).sum()
}

#[test]
fn the_fast_search_matches_trying_every_unit() {
    for count in [3, 4, 30, 64, 97, 105, 128, 210, 243, 360, 509] {
        let lattice = Rank1Lattice::new(4, count).unwrap();
        let vector = lattice.generating_vector();
        for len in 2..=4 {
            let units = (1..count).filter(|z| (1..count).any(|y| y * z % count == 1));
            let with = |z| worst_case_error(&[&vector[..len - 1], &[z]].concat(), count);
            let best = units.map(with).fold(f64::INFINITY, f64::min);
            assert!(with(vector[len - 1]) <= best * (1.0 + 1e-12), "{count}: {vector:?}");
        }
    }
}

#[test]
fn a_shifted_lattice_integrates_low_waves_exactly() {
    let lattice = points(&Rank1Lattice::new(3, 1000).unwrap().with_shift(5), 1000);
    for [a, b, c] in [[1.0, 0.0, 0.0], [2.0, -1.0, 1.0], [0.0, 3.0, 2.0]] {
        let sum: f64 = lattice.iter().map(|x| (TAU * (a * x[0] + b * x[1] + c * x[2])).cos()).sum();
        assert!(sum.abs() < 1e-10);
    }
}

#[test]
fn the_cube_has_a_lattice_of_any_size() {
    for (dimension, count) in [(1, 0), (1, 1), (3, 2), (3, 1001), (65, 10)] {
        assert_eq!(Cube::new(dimension).unwrap().lattice(count, 0).unwrap().count() as u64, count);
    }
    let too_many = Rank1Lattice::new(2, u64::MAX).unwrap_err();
    assert_eq!(too_many, Error::CountLimit { count: u64::MAX, least: 1, most: 1 << 22 });
}

#[test]
fn gauss_rules_on_the_cube_have_their_degree_and_fill_a_count() {
    use lowdisc::{Cube, Error, Space};

    for (dimension, count, expected) in
        [(1, 5, (5, 9)), (3, 100, (100, 7)), (1, 5000, (5000, 1999))]
    {
        let rule = Cube::new(dimension).unwrap().rule(count, 0).unwrap();
        assert_eq!((rule.point_count(), rule.degree()), expected);
        let degree = rule.degree().min(9) as i32;
        let means = rule.mean(|x| [0, 1].map(|more| x[dimension - 1].powi(degree + more))).unwrap();
        assert!((means[0] * f64::from(degree + 1) - 1.0).abs() < 1e-13);
        assert_eq!((means[1] * f64::from(degree + 2) - 1.0).abs() > 1e-9, count < 5000);
    }
    let error = Cube::new(10).unwrap().rule_of_degree(19, 0).unwrap_err();
    assert_eq!(error, Error::DegreeLimit { degree: 19, count: 1e10, limit: 1 << 32, highest: 17 });
}
