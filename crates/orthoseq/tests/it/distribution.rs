//! Haar moments.

use orthoseq::groupseq::Chain;
use orthoseq::nalgebra::DMatrix;
use orthoseq::{Method, Orthogonal, Space, SpecialOrthogonal, Sphere, Stiefel};

use crate::{UNBIASED, defect, mean};

type Matrix = DMatrix<f64>;

/// A mean's error, in standard errors of as many random points.
fn score(points: &[Matrix], f: impl Fn(&Matrix) -> f64, exact: f64) -> f64 {
    let error = (mean(points, &f) - exact).abs();
    error / (mean(points, |x| (f(x) - exact).powi(2)) / points.len() as f64).sqrt().max(1e-12)
}

/// The worst score over the moments of entries, and from n = 5 of the trace.
fn worst_score(points: &[Matrix]) -> f64 {
    let (rows, columns) = points[0].shape();
    let n = rows as f64;
    let mut worst: f64 = 0.0;
    for entry in 0..rows * columns {
        for (power, exact) in [(1, 0.0), (2, 1.0 / n), (3, 0.0), (4, 3.0 / (n * (n + 2.0)))] {
            worst = worst.max(score(points, |x| x[entry].powi(power), exact));
        }
    }
    if rows == columns && rows > 4 {
        for (power, exact) in [(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)] {
            worst = worst.max(score(points, |x| x.trace().powi(power), exact));
        }
    }
    worst
}

fn sample(space: &impl Space<Element = Matrix>, method: Method, count: u64) -> Vec<Matrix> {
    space.sample(method, count, 0).unwrap().collect()
}

#[test]
fn groups_have_the_haar_moments() {
    for n in [2, 3, 4, 5, 6, 9] {
        for method in UNBIASED.into_iter().chain([Method::ThueMorse]) {
            let count = if method == Method::Lattice { 1000 } else { 8192 };
            let whole = sample(&Orthogonal::new(n).unwrap(), method, count);
            assert!(worst_score(&whole) < 4.8, "O({n}) by {method}");
            assert!(score(&whole, |x| x.trace().powi(2), 1.0) < 4.8);
            let rotations = sample(&SpecialOrthogonal::new(n).unwrap(), method, count);
            assert!(worst_score(&rotations) < 4.8, "SO({n}) by {method}");
            assert!(rotations.iter().all(|x| (x.determinant() - 1.0).abs() < 1e-13));
        }
    }
    let o4 = sample(&Orthogonal::new(4).unwrap(), Method::Sobol, 8192);
    assert!(
        score(&o4, |x| x.trace().powi(3), 0.0).max(score(&o4, |x| x.trace().powi(4), 3.0)) < 3.0
    );
}

#[test]
fn veechs_walk_has_them_too_if_more_loosely() {
    for n in [3, 4, 5] {
        assert!(worst_score(&sample(&Orthogonal::new(n).unwrap(), Method::Veech, 30_000)) < 12.0);
    }
}

#[test]
fn the_generic_chains_have_them() {
    let chain = Chain::new(Orthogonal::new(5).unwrap()).unwrap();
    assert!(worst_score(&sample(&chain, Method::Sobol, 4096)) < 4.0);
    let chain = Chain::new(SpecialOrthogonal::new(5).unwrap()).unwrap();
    assert!(worst_score(&sample(&chain, Method::Sobol, 4096)) < 4.0);
}

#[test]
fn frames_and_spheres_have_them() {
    for (n, k) in [(2, 1), (3, 2), (4, 2), (4, 3), (5, 4), (7, 5), (11, 3)] {
        for method in UNBIASED {
            let frames = sample(&Stiefel::new(n, k).unwrap(), method, 2000);
            assert!(worst_score(&frames) < 4.8, "{n} × {k} by {method}");
        }
    }
    for n in 1..10 {
        let (sphere, column) = (Sphere::new(n).unwrap(), |x: _| Matrix::from_columns(&[x]));
        let minimal: Vec<_> = sphere.sobol(0).unwrap().take(4096).map(column).collect();
        let papers: Vec<_> = sphere.box_muller().sobol(0).unwrap().take(4096).map(column).collect();
        assert!(worst_score(&minimal).max(worst_score(&papers)) < 3.0, "{n}");
    }
}

#[test]
fn biased_samplers_fail() {
    let group = Orthogonal::new(5).unwrap();
    // The sign convention of many QR routines.
    let mut signed = sample(&group, Method::Random, 8192);
    signed.iter_mut().filter(|x| x[(0, 0)] > 0.0).for_each(|x| x.column_mut(0).neg_mut());
    assert!(worst_score(&signed) > 12.0);
    // Gram–Schmidt on uniform entries, where normal ones are needed.
    let cube = orthoseq::lowdisc::Cube::new(25).unwrap().random(0).unwrap().take(30_000);
    let orthonormal = |u: Matrix| u.add_scalar(-0.5).qr().q();
    let boxy: Vec<_> =
        cube.map(|u| orthonormal(Matrix::from_column_slice(5, 5, u.as_slice()))).collect();
    assert!(worst_score(&boxy) > 12.0);
}

#[test]
fn half_the_determinants_are_positive() {
    for n in 1..=6 {
        for &method in Method::ALL {
            for seed in 0..if method == Method::Veech { 6 } else { 1 } {
                let count = if method == Method::Lattice { 500 } else { 10_000 };
                let points = Orthogonal::new(n).unwrap().sample(method, count, seed).unwrap();
                let share = points.filter(|x| x.determinant() > 0.0).count() as f64 / count as f64;
                assert!((share - 0.5).abs() < 0.05, "O({n}) by {method}, seed {seed}: {share}");
            }
        }
    }
}

#[test]
fn every_method_stays_on_the_group() {
    for (n, count, bound) in [(1, 9, 0.0), (3, 999, 1e-14), (16, 300, 1e-13), (64, 40, 1e-13)] {
        for &method in Method::ALL {
            let mut points = sample(&Orthogonal::new(n).unwrap(), method, count);
            points.extend(sample(&SpecialOrthogonal::new(n).unwrap(), method, count));
            let worst = points.iter().map(defect).fold(0.0, f64::max);
            assert!(worst <= bound, "n = {n} by {method}: {worst}");
        }
    }
}

#[test]
fn corners_of_the_cube_map_to_the_space() {
    for u in [0.0, 0.25, 0.5, 1.0] {
        for n in 1..9 {
            for k in 1..=n {
                let frames = Stiefel::new(n, k).unwrap();
                assert!(defect(&frames.map(&vec![u; frames.cube_dimension()]).unwrap()) < 1e-14);
            }
            let chain = Chain::new(Orthogonal::new(n).unwrap()).unwrap();
            assert!(defect(&chain.map(&vec![u; chain.cube_dimension()]).unwrap()) < 1e-14);
            let papers = Sphere::new(n).unwrap().box_muller();
            let x = papers.map(&vec![u; papers.cube_dimension()]).unwrap();
            assert!((x.norm() - 1.0).abs() < 1e-15);
        }
    }
}
