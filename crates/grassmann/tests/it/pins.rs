//! Seeded values are part of the API. These must never change.

use grassmann::nalgebra::DVector;
use grassmann::{AffineGrassmann, Grassmann, Method, Space};

const METHODS: [Method; 6] = [
    Method::Sobol,
    Method::Halton,
    Method::Random,
    Method::Veech,
    Method::Convolution,
    Method::ThueMorse,
];

/// For each method, a hash of the bits of the first points and some distant ones.
fn hashes(space: Result<impl Space, grassmann::Error>) -> [u32; 6] {
    let space = space.unwrap();
    METHODS.map(|method| {
        let far = if method == Method::Veech { 5000 } else { (1 << 32) - 4 };
        let mut sequence = space.sample(method, far + 4, 7).unwrap();
        let mut rows = vec![0.0; 4 * space.element_len()];
        [0, 1001, far].into_iter().fold(0, |hash, first| {
            sequence.fill(first, &mut rows).unwrap();
            rows.iter().fold(hash, |hash, x| grassmann::lowdisc::derive_seed(hash, x.to_bits()))
        }) as u32
    })
}

#[test]
fn every_named_sequence_keeps_its_bits() {
    let mut found = Vec::new();
    for (n, k) in [(2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (5, 2), (7, 4), (9, 4)] {
        found.push(format!("grassmann:{n},{k} {:08x?}", hashes(Grassmann::new(n, k))));
        let flats = AffineGrassmann::new(k, DVector::from_element(n, 1.0), 3.0);
        found.push(format!("affine:{n},{k} {:08x?}", hashes(flats)));
    }
    assert_eq!(found.join("\n"), include_str!("pins.txt").trim_end().replace('\r', ""));
}
