use grassmann::nalgebra::{DMatrix, DVector};
use grassmann::orthoseq::Orthogonal;
use grassmann::{Error, Grassmann, Space, Subspace};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn rotation(n: usize, seed: u64) -> DMatrix<f64> {
    Orthogonal::new(n).unwrap().random(seed).unwrap().get(0).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn projectors_give_the_complement_and_the_distance(n in 1..9usize, j in 0..9usize, k in 0..9usize, seed: u64) {
        let draw = |k: usize, index| Grassmann::new(n, k.min(n)).unwrap().random(seed).unwrap().get(index).unwrap();
        let (a, b) = (draw(j, 0), draw(k, 1));
        prop_assert!((a.projector().unwrap() + a.complement().unwrap().projector().unwrap() - DMatrix::identity(n, n)).amax() < 1e-14);
        let slow = (a.projector().unwrap() - b.projector().unwrap()).norm() / 2f64.sqrt();
        prop_assert!((a.distance(&b).unwrap() - slow).abs() < 1e-14);
        prop_assert_eq!(a.principal_angles(&b).unwrap().len(), a.rank().min(b.rank()));
    }

    #[test]
    fn equality_ignores_the_basis_and_the_scale(k in 1..5usize, seed: u64, exponent in -300..300) {
        let a = Grassmann::new(5, k).unwrap().random(seed).unwrap().get(0).unwrap();
        let shear = DMatrix::from_fn(k, k, |i, j| f64::from(i <= j)) * rotation(k, seed);
        prop_assert_eq!(&Subspace::span(&(a.basis() * shear * 10f64.powi(exponent))).unwrap(), &a);
        prop_assert_ne!(Subspace::span(&(rotation(5, seed) * a.basis())).unwrap(), a);
    }
}

#[test]
fn principal_angles_are_those_built_in() {
    let angles = [1e-11, 0.3, std::f64::consts::FRAC_PI_2 - 1e-11];
    let tilted = DMatrix::from_fn(7, 3, |i, j| match i {
        _ if i == j => angles[j].cos(),
        _ if i == j + 4 => angles[j].sin(),
        _ => 0.0,
    });
    let a = Subspace::span(&(rotation(7, 0) * DMatrix::identity(7, 4))).unwrap();
    let b = Subspace::span(&(rotation(7, 0) * tilted * rotation(3, 1))).unwrap();
    assert!((a.principal_angles(&b).unwrap() - DVector::from_row_slice(&angles)).amax() < 1e-14);
}

#[test]
fn a_square_too_large_for_memory_is_refused() {
    let line = Grassmann::new(1 << 20, 1).unwrap().random(0).unwrap().get(0).unwrap();
    let refused = Error::Frames(grassmann::orthoseq::Error::Size { n: 1 << 20, limit: 8192 });
    assert_eq!(line.projector(), Err(refused.clone()));
    assert_eq!(line.complement(), Err(refused));
}

#[test]
fn bad_columns_are_named() {
    let span = |entries: &[f64]| Subspace::span(&DMatrix::from_column_slice(2, 2, entries));
    assert_eq!(span(&[1.0, 2.0, 0.1, 0.2]), Err(Error::Dependent { column: 1 }));
    assert_eq!(span(&[0.0, 0.0, 0.0, 1.0]), Err(Error::Dependent { column: 0 }));
    let infinite = Error::NotFinite { row: 0, column: 1, value: f64::INFINITY };
    assert_eq!(span(&[1.0, 0.0, f64::INFINITY, 1.0]), Err(infinite));
    let space = Subspace::span(&DMatrix::identity(3, 3)).unwrap();
    let mismatch = Error::AmbientMismatch { left: 2, right: 3 };
    assert_eq!(span(&[1.0, 0.0, 0.0, 1.0]).unwrap().distance(&space), Err(mismatch));
}

#[test]
fn a_projector_is_summed_in_order_without_fused_operations() {
    use grassmann::Space;

    for (n, k) in [(3, 1), (6, 6), (9, 7), (40, 13)] {
        let subspace = grassmann::Grassmann::new(n, k).unwrap().sobol(1).unwrap().get(5).unwrap();
        let basis = subspace.basis();
        let entry = |i, j| (0..k).fold(0.0, |sum, c| sum + basis[(i, c)] * basis[(j, c)]);
        assert_eq!(subspace.projector().unwrap(), DMatrix::from_fn(n, n, entry));
    }
}
