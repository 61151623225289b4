//! Orbits of finite groups on spheres, frames and O(n), each rotated by a matrix of its own.

mod random;
mod signs;
mod tight;

use groupseq::orbit_design;
use lowdisc::parts::Orbits;
use lowdisc::{Design, Error, Generator, Method, derive_seed};

use crate::frame::{Frames, Signs};
use crate::toolkit::matrix::multiply_rows;
pub(crate) use random::{random_quaternion, random_vectors};
pub(crate) use signs::{SignedShifts, Strength};
pub use tight::with_tight_end;

/// The largest n with orbits. An n × n matrix then takes 32 MB and about a second.
pub(crate) const LARGEST_N: usize = 2048;

/// Up to this n, the matrices that rotate the orbits are Sobol points. Past it those gain nothing,
/// and random ones can be made one at a time.
const LARGEST_EVEN_N: usize = 32;

/// Up to this n, a vector of a whole matrix, at n² operations, costs as much as a few direct ones.
const LARGEST_CHEAP_N: usize = 256;

/// Orbits that are read off the first `vectors` vectors of orthogonal matrices, which `action`
/// gets one after another. The other arguments are those of [`orbit_design`]. It is `None` if *n*
/// is too large.
pub fn frame_orbits(
    (n, vectors): (usize, usize),
    len: usize,
    size: u64,
    action: impl Fn(&[f64], u64, &mut [f64]) + Copy + Send + Sync + 'static,
) -> Option<Orbits> {
    let (origins, origin_len) = origins(Frames { n, k: vectors, signs: Signs::Both })?;
    let design = orbit_design(origins, (origin_len, len), size, move |_| Ok(action));
    Some(Orbits { design, size, is_cheap: n <= LARGEST_CHEAP_N })
}

/// Matrices whose rows start with a frame's vectors, and their length.
fn origins(frames: Frames) -> Option<(Design, usize)> {
    match frames.n {
        n @ ..=LARGEST_EVEN_N => Some((frames.whole().direct_design(Method::Sobol).ok()?, n * n)),
        n @ ..=LARGEST_N => Some((
            Design::new(move |seed| Ok(Box::new(RandomFrames { frames, seed }))),
            n * frames.k,
        )),
        _ => None,
    }
}

/// The orbits for averages, of which only the first `count` points will be used.
pub(crate) fn of_frames(frames: Frames, count: u64) -> Option<Orbits> {
    match (frames.n, frames.k) {
        (..=2, _) | (_, 0) => None,
        (n, k) if 2 * k <= n => simplices(frames, count),
        _ => signed_shifts(frames, shifts(frames, Strength::Two)?),
    }
}

/// Regular simplices. With m = ⌊n/k⌋ orthogonal frames Bⱼ, the m + 1 vertices vᵢ of a simplex in
/// Rᵐ give the frames Σⱼ vᵢⱼ·Bⱼ. They sum to 0, and if k divides n their columns have the exact
/// second moments too. On a sphere that is degree 2, with the fewest points possible.
pub(crate) fn simplices(frames: Frames, count: u64) -> Option<Orbits> {
    let Frames { n, k, .. } = frames;
    let m = n / k;
    let action = move |vectors: &[f64], first: u64, rows: &mut [f64]| {
        // In triangular form, vertex i is (m − i)·dᵢ·Bᵢ − Σ dⱼ·Bⱼ over j < i, for these d.
        let d = |j: usize| ((m + 1) as f64 / (m * (m - j)) as f64 / (m - j + 1) as f64).sqrt();
        let (mut sum, mut rows) = (vec![0.0; n * k], rows.chunks_exact_mut(n * k));
        for i in 0..first as usize + rows.len() {
            let (block, d) = if i < m {
                (&vectors[i * n * k..][..n * k], d(i))
            } else {
                (&vectors[..n * k], 0.0)
            };
            if i >= first as usize
                && let Some(row) = rows.next()
            {
                let own = (m - i) as f64 * d;
                for (column, (block, sum)) in
                    block.chunks_exact(n).zip(sum.chunks_exact(n)).enumerate()
                {
                    for ((row, b), sum) in row.chunks_exact_mut(k).zip(block).zip(sum) {
                        row[column] = own * b - sum;
                    }
                }
            }
            sum.iter_mut().zip(block).for_each(|(sum, b)| *sum += d * b);
        }
    };
    let blocks = count.clamp(1, m as u64) as usize;
    // Fewer points than an orbit need only so many of its vectors.
    let size = if blocks < m { blocks } else { m + 1 };
    frame_orbits((n, blocks * k), n * k, size as u64, action)
}

/// The signed shifts that keep frames in their space.
pub(crate) fn shifts(frames: Frames, strength: Strength) -> Option<SignedShifts> {
    match frames.signs {
        _ if frames.n > LARGEST_N => None,
        Signs::Both => Some(SignedShifts::new(frames.n, frames.k, strength)),
        Signs::Positive => SignedShifts::rotations(frames.n, strength),
    }
}

/// The frames g·h·m, for h among the `shifts` and one random k × k matrix m. Without m, an
/// integrand that ignores the signs or the order of the columns would be constant on an orbit.
pub(crate) fn signed_shifts(frames: Frames, shifts: SignedShifts) -> Option<Orbits> {
    let (Frames { n, k, .. }, size) = (frames, shifts.count());
    let (origins, origin_len) = origins(frames.whole())?;
    let design = orbit_design(origins, (origin_len, n * k), size, move |seed| {
        let (shifts, mix) = (shifts.clone(), random_vectors(Frames { n: k, ..frames }, seed)?);
        Ok(move |vectors: &[f64], first: u64, rows: &mut [f64]| {
            let mut picked = vec![0.0; n * k];
            for (row, index) in rows.chunks_exact_mut(n * k).zip(first..) {
                for (column, (axis, sign)) in shifts.images(index).enumerate() {
                    for (picked, x) in picked.chunks_exact_mut(k).zip(&vectors[axis * n..]) {
                        picked[column] = sign * x;
                    }
                }
                multiply_rows(&picked, &mix, k, row);
            }
        })
    });
    // Each point takes a product of matrices without SIMD lanes.
    Some(Orbits { design, size, is_cheap: n <= LARGEST_EVEN_N })
}

#[derive(Clone)]
struct RandomFrames {
    frames: Frames,
    seed: u64,
}

impl Generator for RandomFrames {
    fn count(&self) -> u64 {
        1 << 32
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        for (row, index) in rows.chunks_exact_mut(self.frames.n * self.frames.k).zip(first..) {
            row.copy_from_slice(&random_vectors(self.frames, derive_seed(self.seed, index))?);
        }
        Ok(())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
