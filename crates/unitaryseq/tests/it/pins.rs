//! Seeded values are permanent, and the same by every route.

use unitaryseq::lowdisc::lanes::InstructionSet;
use unitaryseq::lowdisc::{PointSource, Sobol, derive_seed};
use unitaryseq::{Method, Space};

use crate::{rows, sphere, su, u};

fn bits(row: &[f64]) -> Vec<u64> {
    row.iter().map(|x| x.to_bits()).collect()
}

#[test]
fn blocks_equal_single_points_with_every_instruction_set() {
    fn check(space: impl Space) {
        const COUNT: usize = 21;
        let (dimension, len) = (space.cube_dimension(), space.element_len());
        let source = Sobol::new(dimension.max(1), 1).unwrap();
        let (mut cube, mut single) = (vec![0.0; dimension.max(1)], vec![f64::NAN; COUNT * len]);
        for (index, row) in (0..).zip(single.chunks_mut(len)) {
            source.point(index, &mut cube).unwrap();
            space.map_row(&cube[..dimension], row);
        }
        for set in InstructionSet::available() {
            let block = set.install(|| rows(&space, Method::Sobol, COUNT));
            assert!(bits(&block) == bits(&single), "{set:?}, {len} numbers");
        }
    }
    for n in [1, 2, 3, 4, 5, 9, 32] {
        check(u(n));
        check(su(n));
        check(sphere(n));
    }
}

/// A hash of the first and some distant points at several sizes, for each method
/// that promises its values.
fn hashes<S: Space>(space: fn(usize) -> S) -> Vec<String> {
    let hash = |method: Method| {
        let far = if method == Method::Veech { 20_000 } else { 4_000_000_000 };
        let mut hash = 0;
        for space in [1, 2, 3, 4, 7].map(space) {
            let mut sequence = space.sample(method, far + 1, 7).unwrap();
            let mut row = vec![0.0; space.element_len()];
            for index in [0, 1, 2, 1000, far] {
                sequence.fill(index, &mut row).unwrap();
                hash = bits(&row).into_iter().fold(hash, derive_seed);
            }
        }
        format!("{method} {hash:016x}")
    };
    Method::ALL.iter().copied().filter(|method| method.is_extensible()).map(hash).collect()
}

#[test]
fn unitary_values_are_pinned() {
    assert_eq!(
        hashes(u),
        [
            "sobol fedc5738a94c800d",
            "halton e26fa19f19eea78c",
            "random 0a56e306aa88c049",
            "veech 70a5a2cc7709b2a7",
            "convolution 03868a49475dc142",
            "thue-morse 75631dbb1ed85126"
        ]
    );
}

#[test]
fn special_unitary_values_are_pinned() {
    assert_eq!(
        hashes(su),
        [
            "sobol ac3f3dc1fececdc3",
            "halton b6d1eeca4c891144",
            "random 02feec9306ddfbc3",
            "veech 4d9006c134f6d571",
            "convolution a381474291cd6e2f",
            "thue-morse 8449bfcef0a99829"
        ]
    );
}

#[test]
fn sphere_values_are_pinned() {
    assert_eq!(
        hashes(sphere),
        [
            "sobol 10da557a5ce21084",
            "halton 6c3b6e98460bf6c3",
            "random 91a64107ad81235b",
            "veech 537ad64898284f31",
            "convolution 60e37a56cd8bd1bf",
            "thue-morse cbf1caad77090d96"
        ]
    );
}
