//! Seeded values are part of the API. These must never change.

use orientdist::lowdisc::derive_seed;
use orientdist::nalgebra::{DMatrix, DVector, Matrix3};
use orientdist::{Bingham, MatrixFisher, Method, Radial, Space, VonMisesFisher};

use crate::support::rotation;

/// A hash of the bits of the first points and some distant ones, by each method. On the way it
/// checks the map at the cube's corners, and that one point has the bits that it has in a block.
fn hash(space: &impl Space) -> u32 {
    let (len, mut hash) = (space.element_len(), 0);
    let (mut block, mut row) = (vec![0.0; 16 * len], vec![0.0; len]);
    for corner in [0.0, 0.5, 1.0] {
        space.map_row(&vec![corner; space.cube_dimension()], &mut row);
        assert!(row.iter().all(|x| x.is_finite()) && space.capabilities().defect(&row) < 1e-14);
    }
    for method in [Method::Sobol, Method::Halton, Method::Random] {
        let mut sequence = space.sample(method, 1 << 32, 7).unwrap();
        for first in [0, (1 << 32) - 16] {
            sequence.fill(first, &mut block).unwrap();
            hash = block.iter().fold(hash, |hash, x| derive_seed(hash, x.to_bits()));
        }
    }
    let source = orientdist::lowdisc::Sobol::new(space.cube_dimension(), 7).unwrap();
    let mut cube = vec![0.0; space.cube_dimension()];
    orientdist::lowdisc::PointSource::point(&source, 3, &mut cube).unwrap();
    space.map_row(&cube, &mut row);
    space.direct(source).unwrap().fill(0, &mut block).unwrap();
    assert_eq!(row, block[3 * len..][..len]);
    hash as u32
}

#[test]
fn distributions_keep_their_bits() {
    let mean = |n| DVector::from_fn(n, |i, _| i as f64 - 1.5);
    let form = |n| DMatrix::from_fn(n, n, |i, j| 9.0 * (i * j) as f64 - 11.0 * (i + j) as f64);
    let lorentzian = |angle: f64| (0.01 + angle * angle).recip();
    let mut found = Vec::new();
    found.extend([2, 3, 4, 50].map(|n| hash(&VonMisesFisher::new(&mean(n), 12.5).unwrap())));
    found.extend([2, 3, 4].map(|n| hash(&Bingham::new(&form(n)).unwrap())));
    found.push(hash(
        &MatrixFisher::new(&Matrix3::from_fn(|i, j| (i * i) as f64 - 7.0 * j as f64)).unwrap(),
    ));
    found.push(hash(&Radial::new(&mean(3), 60.0, lorentzian).unwrap()));
    let radial = Radial::new(&rotation(), 180.0, lorentzian).unwrap();
    found.push(hash(&radial));
    assert_eq!(
        found.last(),
        Some(&hash(&Radial::from_table(&rotation(), &radial.table()).unwrap()))
    );
    assert_eq!(
        format!("{found:08x?}"),
        "[7547c481, 6ee6d4c5, 158c70a1, a989a437, a2787712, 878e38e2, 3c7deef1, 61ff8903, 78b6284b, efe93471]"
    );
}
