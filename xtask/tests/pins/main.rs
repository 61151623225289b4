//! Seeded values are part of the API. These must never change.

mod large;

use std::fmt::Debug;

use grassmann::{AffineGrassmann, Grassmann};
use lowdisc::derive_seed;
use nalgebra::{DVector, UnitQuaternion};
use orthoseq::{Method, Orthogonal, Space, SpecialOrthogonal, Sphere, Stiefel};

const METHODS: [Method; 6] = [
    Method::Sobol,
    Method::Halton,
    Method::Random,
    Method::Veech,
    Method::Convolution,
    Method::ThueMorse,
];

/// For each method, a hash of the bits of the first points and some distant ones.
fn hashes(space: Result<impl Space, impl Debug>) -> [u32; 6] {
    let space = space.unwrap();
    METHODS.map(|method| {
        let far = if method == Method::Veech { 5000 } else { (1 << 32) - 4 };
        let mut sequence = space.sample(method, far + 4, 7).unwrap();
        let mut rows = vec![0.0; 4 * space.element_len()];
        [0, 1001, far].into_iter().fold(0, |hash, first| {
            sequence.fill(first, &mut rows).unwrap();
            rows.iter().fold(hash, |hash, x| derive_seed(hash, x.to_bits()))
        }) as u32
    })
}

#[test]
fn spheres_groups_and_frames_keep_their_bits() {
    let mut found = Vec::new();
    for n in [1, 2, 3, 4, 5, 12] {
        found.push(format!("sphere:{n} {:08x?}", hashes(Sphere::new(n))));
        found.push(format!("o:{n} {:08x?}", hashes(Orthogonal::new(n))));
        found.push(format!("so:{n} {:08x?}", hashes(SpecialOrthogonal::new(n))));
    }
    for (n, k) in [(3, 2), (4, 2), (4, 3), (7, 3), (7, 6)] {
        found.push(format!("stiefel:{n},{k} {:08x?}", hashes(Stiefel::new(n, k))));
    }
    assert_eq!(found.join("\n"), include_str!("frames.txt").trim_end().replace('\r', ""));
}

#[test]
fn subspaces_keep_their_bits() {
    let mut found = Vec::new();
    for (n, k) in [(2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (5, 2), (7, 4), (9, 4)] {
        found.push(format!("grassmann:{n},{k} {:08x?}", hashes(Grassmann::new(n, k))));
        let flats = AffineGrassmann::new(k, DVector::from_element(n, 1.0), 3.0);
        found.push(format!("affine:{n},{k} {:08x?}", hashes(flats)));
    }
    assert_eq!(found.join("\n"), include_str!("subspaces.txt").trim_end().replace('\r', ""));
}

/// The hash is that of `haarseq sample so:3 -n 1000 --seed 7 --quaternions` in release 1.0.0.
#[test]
fn quaternions_keep_their_bits() {
    let rotations = SpecialOrthogonal::new(3).unwrap().fixed::<UnitQuaternion<f64>>().unwrap();
    let numbers = rotations.sobol(7).unwrap().take(1000).flat_map(|q| q.coords.data.0[0]);
    assert_eq!(numbers.map(f64::to_bits).fold(0, derive_seed), 0x4539_439e_7f68_d8fd);
}
