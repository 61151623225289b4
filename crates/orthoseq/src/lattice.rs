//! The most even set of an exact size: a spiral where the space is a product of
//! low spheres, or else orbits or Sobol points, and then balanced.

use lowdisc::Axis::{HalfTurn, Open, Turn};
use lowdisc::parts::{balanced_degree, remembered};
use lowdisc::{Design, Error, Functions, Generator, Method, Space, derive_seed};

use crate::frame::{Frames, Signs};
use crate::group::first_columns;
use crate::orbit;
use crate::toolkit::rotation3;

pub(crate) fn design(frames: Frames, count: u64) -> Result<Design, Error> {
    let numbers = count.saturating_mul(frames.element_len() as u64);
    remembered((frames, count), numbers, || search(frames, count))
}

fn search(frames: Frames, count: u64) -> Result<Design, Error> {
    // This names the largest n, if the space is too large.
    let sobol = frames.direct_design(Method::Lattice)?;
    let rotations = Frames { k: frames.n, signs: Signs::Positive, ..frames };
    let balanced = |axes: &[_]| {
        Design::balanced(&frames, Functions::All, count, |size| Design::spiral(&frames, axes, size))
    };
    match (frames.n, frames.k) {
        (1, _) | (_, 0) => Ok(sobol),
        (..=7, 1) => balanced(&sphere_axes(frames)),
        (2..=4, _) if frames.is_disconnected() => both_components(rotations, count),
        (2, 2) => balanced(&[Turn]),
        (3, 3) => from_quaternions(frames, count),
        (4, 4) => balanced(&[HalfTurn, Turn, Turn, Turn, Open, Open]),
        (3, 2) | (4, 3) => Ok(first_columns(search(rotations, count)?, rotations, frames)),
        (n, k) => {
            // An orbit is exact to about degree 2, and costs nothing. A simplex is as even as Sobol
            // points at higher degrees too, but signed shifts only pay where balancing falls short.
            let enough = if 2 * k <= n { 3 } else { 2 };
            let needs_orbits = balanced_degree(&frames, Functions::All, count) < enough;
            Design::balanced(&frames, Functions::All, count, |size| {
                Ok(match needs_orbits.then(|| orbit::of_frames(frames, size)).flatten() {
                    Some(orbits) if k == 1 => {
                        orbit::with_tight_end(orbits, n, Functions::All, size)
                    }
                    Some(orbits) => orbits.design,
                    None => sobol.clone(),
                })
            })
        }
    }
}

fn sphere_axes(sphere: Frames) -> Vec<lowdisc::Axis> {
    [Turn, Open].into_iter().cycle().take(sphere.cube_dimension()).collect()
}

/// SO(3) is the sphere of quaternions, with q and −q as one.
fn from_quaternions(rotations: Frames, count: u64) -> Result<Design, Error> {
    let sphere = Frames { n: 4, k: 1, signs: Signs::Both };
    let spiral = |size| Design::spiral(&sphere, &sphere_axes(sphere), size);
    let quaternions = Design::balanced(&sphere, Functions::Even, count, spiral)?;
    Ok(quaternions.map(&sphere, &rotations, |_| {
        Ok(|_, q: &[f64], matrix: &mut [f64]| {
            matrix.copy_from_slice(rotation3([q[0], q[1], q[2], q[3]]).as_flattened());
        })
    }))
}

/// A set of rotations for each component of O(n).
fn both_components(rotations: Frames, count: u64) -> Result<Design, Error> {
    let smaller = search(rotations, count / 2)?;
    let larger =
        if count.is_multiple_of(2) { smaller.clone() } else { search(rotations, count / 2 + 1)? };
    Ok(Design::new(move |seed| {
        let halves =
            [larger.generator(derive_seed(seed, 0))?, smaller.generator(derive_seed(seed, 1))?];
        // If the count is odd, the extra point must be equally likely to fall in either component.
        let reflected = derive_seed(seed, 2) % 2;
        Ok(Box::new(Components { halves, reflected, n: rotations.n, count, buffer: Vec::new() }))
    }))
}

/// Even indices come from one half, and odd ones from the other.
#[derive(Clone)]
struct Components {
    halves: [Box<dyn Generator>; 2],
    /// The half whose first row is negated.
    reflected: u64,
    n: usize,
    count: u64,
    buffer: Vec<f64>,
}

impl Generator for Components {
    fn count(&self) -> u64 {
        let most = self.halves.iter().map(|half| half.count().saturating_mul(2).saturating_add(1));
        most.fold(self.count, u64::min)
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        // Enough points to spread the cost of a call, and few enough for the cache.
        const BLOCK: usize = 512;
        let len = self.n * self.n;
        for (rows, first) in rows.chunks_mut(BLOCK * len).zip((first..=u64::MAX).step_by(BLOCK)) {
            for skip in 0..(rows.len() / len).min(2) {
                let index = first + skip as u64;
                let rows = rows.chunks_exact_mut(len).skip(skip).step_by(2);
                self.buffer.resize(rows.len() * len, 0.0);
                self.halves[(index % 2) as usize].fill(index / 2, &mut self.buffer)?;
                for (row, rotation) in rows.zip(self.buffer.chunks_exact(len)) {
                    row.copy_from_slice(rotation);
                    if index % 2 == self.reflected {
                        row[..self.n].iter_mut().for_each(|entry| *entry = -*entry);
                    }
                }
            }
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.n * self.n)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
