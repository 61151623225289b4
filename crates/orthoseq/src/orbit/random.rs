//! One uniformly random orthonormal frame, of any size.

use lowdisc::parts::unit_interval;
use lowdisc::{Error, Space};

use crate::frame::{Frames, Signs};

/// Up to this size the map of one point is quicker than setting up a sequence.
const SMALL: usize = 8;

/// The vectors of a random frame, one after another.
pub(crate) fn random_vectors(frames: Frames, seed: u64) -> Result<Vec<f64>, Error> {
    let mut rows = vec![0.0; frames.element_len()];
    if frames.n <= SMALL {
        let cube: Vec<_> =
            (0..frames.cube_dimension() as u64).map(|i| unit_interval(seed, i)).collect();
        frames.map_row(&cube, &mut rows);
    } else {
        frames.random(seed)?.fill(0, &mut rows)?;
    }
    // The transpose of a Haar matrix is one too.
    Ok(if frames.k == frames.n { rows } else { frames.element(&rows).data.into() })
}

/// A uniformly random unit quaternion.
pub(crate) fn random_quaternion(seed: u64) -> [f64; 4] {
    let (cube, mut q) = ([0, 1, 2].map(|axis| unit_interval(seed, axis)), [0.0; 4]);
    Frames { n: 4, k: 1, signs: Signs::Both }.map_row(&cube, &mut q);
    q
}
