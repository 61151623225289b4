//! One uniformly random orthonormal frame, of any size.
//!
//! The direct map makes eight matrices at once, one in each SIMD lane. An orbit needs only one,
//! so here the lanes are eight of its vectors. The method is Stewart's: vector c is
//! H₀·H₁⋯H_c·e_c, up to sign, where Hⱼ reflects eⱼ to a random unit vector in the last n − j axes.

use lanemath::{LANES, Lanes, Real, Tile, WithLanes, tiles_to_rows, with_lanes};
use lowdisc::parts::unit_interval;
use lowdisc::{Error, Space};

use crate::BoxMuller;
use crate::frame::{Frames, Signs};

/// Up to this size the scalar map is quicker than setting up the vectors.
const SMALL: usize = 8;

/// The vectors of a random frame, one after another.
pub(crate) fn random_vectors(frames: Frames, seed: u64) -> Result<Vec<f64>, Error> {
    let Frames { n, k, signs } = frames;
    let mut vectors = vec![0.0; n * k];
    if n <= SMALL && k == n {
        // The transpose of a Haar matrix is one too.
        let cube: Vec<_> =
            (0..frames.cube_dimension() as u64).map(|i| unit_interval(seed, i)).collect();
        frames.map_row(&cube, &mut vectors);
        return Ok(vectors);
    }
    let mut mirrors = vec![0.0; n * k];
    BoxMuller::unchecked(n).random(seed)?.fill(0, &mut mirrors)?;
    // With x the unit tail of row j and σ the sign of its first entry, v = (x + σ·eⱼ)/√(1 + |xⱼ|)
    // makes Hⱼ = I − v·vᵀ, which takes −σ·eⱼ to x.
    let mut starts = Vec::with_capacity(k);
    for (j, row) in mirrors.chunks_exact_mut(n).enumerate() {
        let norm = row[j..].iter().map(|x| x * x).sum::<f64>().sqrt();
        let scale = (norm * (norm + row[j].abs())).sqrt().recip();
        starts.push(-row[j].signum());
        row[j] += norm.copysign(row[j]);
        row[j..].iter_mut().for_each(|x| *x *= scale);
    }
    // Each reflection has the determinant −1.
    if signs == Signs::Positive && k == n {
        starts[k - 1] *= starts.iter().map(|sign| -sign).product::<f64>();
    }
    let mut panel = vec![Tile::ZERO; n];
    for (first, vectors) in (0..k).step_by(LANES).zip(vectors.chunks_mut(LANES * n)) {
        let end = k.min(first + LANES);
        panel.fill(Tile::ZERO);
        (first..end).for_each(|c| panel[c].0[c - first] = starts[c]);
        with_lanes(Reflect { mirrors: &mirrors[..end * n], panel: &mut panel });
        tiles_to_rows(&panel, n, 0, vectors);
    }
    Ok(vectors)
}

/// Applies the reflections, last first, to eight vectors.
struct Reflect<'a> {
    mirrors: &'a [f64],
    panel: &'a mut [Tile],
}

impl WithLanes for Reflect<'_> {
    #[inline(always)]
    fn run<L: Lanes<Cell = Tile>>(self, l: L) {
        for (j, row) in self.mirrors.chunks_exact(self.panel.len()).enumerate().rev() {
            let (v, panel) = (&row[j..], &mut self.panel[j..]);
            // Four partial sums hide the latency of a multiply-add.
            let mut sums = [l.splat(0.0); 4];
            let ((fours, rest), (tiles, other_tiles)) =
                (v.as_chunks::<4>(), panel.as_chunks::<4>());
            for (v, tiles) in fours.iter().zip(tiles) {
                for i in 0..4 {
                    sums[i] = l.load(tiles[i]).mul_add(l.splat(v[i]), sums[i]);
                }
            }
            let mut dot = (sums[0] + sums[1]) + (sums[2] + sums[3]);
            for (&v, &tile) in rest.iter().zip(other_tiles) {
                dot = l.load(tile).mul_add(l.splat(v), dot);
            }
            let step = -dot;
            for (&v, tile) in v.iter().zip(panel) {
                *tile = step.mul_add(l.splat(v), l.load(*tile)).store();
            }
        }
    }
}
