use std::f64::consts::{PI, TAU};

use unitaryseq::groupseq::Chain;
use unitaryseq::lowdisc::Error;
use unitaryseq::{Method, Metric, PointSet};

use crate::{Matrix, rows, sphere, su, u};

/// The mean distance by Weyl's formula, on a grid of eigenvalues. The error falls
/// as `side` to the power of the group's dimension plus one.
fn weyl(n: usize, is_special: bool, side: usize) -> f64 {
    let chord: Vec<_> =
        (0..side).map(|i| 2.0 - 2.0 * (TAU * i as f64 / side as f64).cos()).collect();
    let free = n as u32 - u32::from(is_special);
    let (mut sum, mut weights) = (0.0, 0.0);
    for outer in 0..side.pow(free - 1) {
        let mut part = [0.0; 2];
        for inner in 0..side {
            let mut angles: Vec<_> = (0..free - 1).map(|i| outer / side.pow(i) % side).collect();
            angles.push(inner);
            angles.resize(n, (n * side - angles.iter().sum::<usize>()) % side);
            let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
            let weight: f64 = pairs.map(|(i, j)| chord[angles[i].abs_diff(angles[j])]).product();
            part[0] += weight * angles.iter().map(|&i| chord[i]).sum::<f64>().sqrt();
            part[1] += weight;
        }
        (sum, weights) = (sum + part[0], weights + part[1]);
    }
    sum / weights
}

#[test]
fn mean_distances_agree_with_weyls_formula() {
    for (found, exact) in [
        (u(1).mean_distance(), 4.0 / PI),
        (su(1).mean_distance(), 0.0),
        (u(2).mean_distance(), (32.0 * weyl(2, false, 512) - weyl(2, false, 256)) / 31.0),
        (u(3).mean_distance(), weyl(3, false, 96)),
        (su(2).mean_distance(), weyl(2, true, 8192)),
        (su(3).mean_distance(), weyl(3, true, 200)),
        (su(4).mean_distance(), weyl(4, true, 48)),
        (su(5).mean_distance(), weyl(5, true, 24)),
    ] {
        assert!((found - exact).abs() < 1e-12, "{found} {exact}");
    }
}

#[test]
fn mean_distances_agree_with_sampling() {
    fn check(space: impl Metric<Element = Matrix>) {
        let distance = |g: Matrix| (Matrix::identity(g.nrows(), g.nrows()) - g).norm();
        let mean = space.random(0).unwrap().take(20_000).map(distance).sum::<f64>() / 20_000.0;
        assert!((mean - space.mean_distance()).abs() < 0.005, "{mean}");
    }
    check(u(6));
    check(su(12));
    // Re tr has variance ½, and in a large group it is normal.
    let root = (2.0 * 724f64).sqrt();
    let series = root - 1.0 / (4.0 * root.powi(3)) - 15.0 / (32.0 * root.powi(7));
    assert!((su(724).mean_distance() - series).abs() < 1e-12);
}

#[test]
fn the_discrepancy_ranks_even_random_and_biased_points() {
    fn ratio(space: &impl Metric, rows: &[f64]) -> f64 {
        let evenness = PointSet::new(space, rows).unwrap().evenness();
        evenness.discrepancy / evenness.random_discrepancy
    }
    assert!(ratio(&u(2), &rows(&u(2), Method::Sobol, 2048)) < 0.6);
    assert!(ratio(&sphere(2), &rows(&sphere(2), Method::Sobol, 2048)) < 0.5);
    assert!((0.6..1.6).contains(&ratio(&su(3), &rows(&su(3), Method::Random, 2048))));
    let special = rows(&su(2), Method::Sobol, 2048);
    assert!(ratio(&u(2), &special) > 3.0);
    assert_eq!(ratio(&Chain::new(su(2)).unwrap(), &special), ratio(&su(2), &special));

    let off = PointSet::new(&su(2), &rows(&u(2), Method::Sobol, 8)).unwrap_err();
    assert!(matches!(off, Error::OffManifold { index: 0, .. }));
}
