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
            "sobol 0ec72adeea0c5481",
            "halton 96fbf1854d778db7",
            "random 0b46e07da1207776",
            "veech 703f9aebefbf6524",
            "convolution 7bb099844de658da",
            "thue-morse 567b921365e5e543"
        ]
    );
}

#[test]
fn special_unitary_values_are_pinned() {
    assert_eq!(
        hashes(su),
        [
            "sobol 20f0b531f95f687e",
            "halton 87b8015b42711843",
            "random 0fa69b19f688db86",
            "veech 0df996217dd576d7",
            "convolution 3041d39f80966b0b",
            "thue-morse ee9ae34e208e8dc7"
        ]
    );
}

#[test]
fn sphere_values_are_pinned() {
    assert_eq!(
        hashes(sphere),
        [
            "sobol c8744e7988040bd5",
            "halton 760502f099340a69",
            "random db89da1b600f20b6",
            "veech 18d1f3cc7afb648a",
            "convolution 650b14701540773f",
            "thue-morse dcc6a458076c10a8"
        ]
    );
}
