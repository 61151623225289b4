//! Seeded values are part of the API. These must never change.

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
fn hashes(space: Result<impl Space, orthoseq::Error>) -> [u32; 6] {
    let space = space.unwrap();
    METHODS.map(|method| {
        let far = if method == Method::Veech { 5000 } else { (1 << 32) - 4 };
        let mut sequence = space.sample(method, far + 4, 7).unwrap();
        let mut rows = vec![0.0; 4 * space.element_len()];
        [0, 1001, far].into_iter().fold(0, |hash, first| {
            sequence.fill(first, &mut rows).unwrap();
            rows.iter().fold(hash, |hash, x| orthoseq::lowdisc::derive_seed(hash, x.to_bits()))
        }) as u32
    })
}

#[test]
fn every_named_sequence_keeps_its_bits() {
    let mut found = Vec::new();
    for n in [1, 2, 3, 4, 5, 12] {
        found.push(format!("sphere:{n} {:08x?}", hashes(Sphere::new(n))));
        found.push(format!("o:{n} {:08x?}", hashes(Orthogonal::new(n))));
        found.push(format!("so:{n} {:08x?}", hashes(SpecialOrthogonal::new(n))));
    }
    for (n, k) in [(3, 2), (4, 2), (4, 3), (7, 3), (7, 6)] {
        found.push(format!("stiefel:{n},{k} {:08x?}", hashes(Stiefel::new(n, k))));
    }
    assert_eq!(found.join("\n"), include_str!("pins.txt").trim_end().replace('\r', ""));
}
