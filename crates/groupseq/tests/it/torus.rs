use std::f64::consts::{PI, TAU};

use groupseq::lowdisc::{Error, derive_seed};
use groupseq::nalgebra::DVector;
use groupseq::{Chain, CompactGroup, Method, Metric, PointSet, Space, Torus, laws};

pub(crate) fn point<const N: usize>(coordinates: [f64; N]) -> DVector<f64> {
    DVector::from_column_slice(&coordinates)
}

fn torus(dimension: usize) -> Torus {
    Torus::new(dimension).unwrap()
}

fn rows(space: &impl Space, method: Method, count: usize) -> Vec<f64> {
    let mut rows = vec![0.0; count * space.element_len()];
    space.sample(method, count as u64, 1).unwrap().fill(0, &mut rows).unwrap();
    rows
}

#[test]
fn tori_keep_the_laws() {
    for dimension in [1, 5] {
        laws::Suite::new(torus(dimension)).with_space(torus(dimension)).check().unwrap();
    }
}

#[test]
fn sums_and_inverses_stay_below_one() {
    assert_eq!(torus(2).multiply(&point([0.5, 0.75]), &point([0.5, 0.5])), point([0.0, 0.25]));
    assert_eq!(torus(2).inverse(&point([0.0, 1e-20])), point([0.0, 0.0]));
}

#[test]
fn every_method_fills_the_cube() {
    for &method in Method::ALL {
        let rows = rows(&torus(4), method, 1 << 16);
        assert!(rows.iter().all(|x| (0.0..1.0).contains(x)), "{method}");
        for axis in 0..4 {
            let mean = rows.iter().skip(axis).step_by(4).sum::<f64>() / 65536.0;
            assert!((mean - 0.5).abs() < 0.04, "{method}: {mean}");
        }
    }
}

#[test]
fn a_lattice_is_a_coset_and_so_exact_on_low_waves() {
    let wave = |x: &[f64]| (TAU * (x[0] - 2.0 * x[1] + x[2])).cos();
    let sum: f64 = rows(&torus(3), Method::Lattice, 1000).chunks(3).map(wave).sum();
    assert!(sum.abs() < 1e-10, "{sum}");
    assert_eq!(rows(&torus(65), Method::Lattice, 10), rows(&torus(65), Method::Sobol, 10));
}

#[test]
fn the_mean_distance_has_its_known_values() {
    assert!((torus(1).mean_distance() - 2.0 / (PI * PI)).abs() < 1e-14);

    // The midpoint rule's error is a series in the odd powers of the step, from the third.
    let grid = |n: usize| {
        let squares: Vec<_> =
            (0..n).map(|i| (PI * (i as f64 + 0.5) / n as f64).sin().powi(2)).collect();
        let row = |a: &f64| squares.iter().map(|b| (a + b).sqrt()).sum::<f64>();
        squares.iter().map(row).sum::<f64>() / (n * n) as f64 / PI
    };
    assert!((torus(2).mean_distance() - (8.0 * grid(1024) - grid(512)) / 7.0).abs() < 1e-13);

    // The squared chord has mean and variance 2d on unit circles.
    let d = f64::from(1 << 20);
    let asymptotic = (2.0 * d).sqrt() * (1.0 - 1.0 / (16.0 * d)) / TAU;
    assert!((torus(1 << 20).mean_distance() / asymptotic - 1.0).abs() < 1e-13);
}

#[test]
fn opposite_faces_touch_and_a_chain_has_the_same_metric() {
    let rows = [0.001, 0.5, 0.999, 0.5, 0.4, 0.1];
    let evenness = PointSet::new(&torus(2), &rows).unwrap().evenness();
    assert!((evenness.separation.unwrap() - 0.002).abs() < 1e-7);
    assert_eq!(PointSet::new(&Chain::new(torus(2)).unwrap(), &rows).unwrap().evenness(), evenness);
}

#[test]
fn a_coordinate_outside_the_cube_is_a_defect() {
    let defects = [0.0, 1.0, 1.25, -0.5, f64::NAN].map(|x| torus(2).defect(&[0.5, x]));
    assert_eq!(defects, [0.0, 0.0, 0.25, 0.5, f64::INFINITY]);
    let off = PointSet::new(&torus(1), &[0.5, 1.5]).unwrap_err();
    assert!(matches!(off, Error::OffManifold { index: 1, .. }));
}

#[test]
fn limits_work_and_are_named() {
    assert_eq!(Torus::new(0), Err(Error::ZeroDimension));
    let (dimension, limit) = (usize::MAX, 1 << 25);
    assert_eq!(Torus::new(dimension), Err(Error::DimensionLimit { dimension, limit }));
    for &method in
        Method::ALL.iter().filter(|method| !matches!(method, Method::Sobol | Method::Random))
    {
        assert_eq!(rows(&torus(21_201), method, 1).len(), 21_201);
        let error = torus(21_202).sample(method, 1, 0).unwrap_err();
        assert_eq!(error, Error::SizeLimit { method, n: 21_202, largest: 21_201 });
    }
}

#[test]
fn far_indices_give_a_point_or_an_error() {
    for &method in Method::ALL {
        let generator = torus(3).design(method, 100).unwrap().generator(0).unwrap();
        let mut sequence = groupseq::Sequence::new(torus(3), generator).unwrap();
        for index in [(1 << 32) - 1, 1 << 32, u64::MAX - 1, u64::MAX] {
            match sequence.get(index) {
                Ok(x) => assert_eq!(torus(3).drift(&x), 0.0),
                Err(error) => {
                    assert!(matches!(error, Error::IndexLimit { .. } | Error::SkipLimit { .. }));
                }
            }
        }
    }
}

#[test]
fn seeded_values_are_pinned() {
    let hash = |method: Method| {
        let far = if method == Method::Veech { 20_000 } else { 4_000_000_000 };
        let mut hash = 0;
        for dimension in [1, 2, 7] {
            let mut sequence = torus(dimension).sample(method, far + 1, 7).unwrap();
            for index in [0, 1, 2, 1000, far] {
                let point = sequence.get(index).unwrap();
                hash = point.iter().fold(hash, |hash, x| derive_seed(hash, x.to_bits()));
            }
        }
        format!("{method} {hash:016x}")
    };
    let methods = Method::ALL.iter().copied().filter(|method| method.is_extensible());
    assert_eq!(
        methods.map(hash).collect::<Vec<_>>(),
        [
            "sobol f4f929b13c82fa86",
            "halton fcc4f6bbdd1e1ea7",
            "random 48320a12aa0d29d6",
            "veech 7c54c13851fb4065",
            "convolution 31ccb1f8ced03c91",
            "thue-morse 0538ca2be7451619"
        ]
    );
}
