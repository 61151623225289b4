//! Unit vectors with even second moments, in any number from n up.
//!
//! A whole basis or simplex cancels degree 2, but a part of one hardly does. So the last whole
//! orbit and the part after it are replaced by the rows of one random m × n frame X. Those have
//! Σ x·xᵀ = XᵀX = I: they are a *tight frame*. Their squared lengths differ by about √(2/n), so
//! scaling them to length 1 brings back only 2/n of the variance that random points have there.

use std::sync::Arc;

use lowdisc::parts::Orbits;
use lowdisc::{Design, Error, Functions, Generator, Space, derive_seed};

use crate::frame::{Frames, Signs};

/// `count` vectors in Rⁿ from `orbits`, which are bases for even functions and otherwise simplices.
pub fn with_tight_end(orbits: Orbits, n: usize, functions: Functions, count: u64) -> Design {
    let Orbits { design, size, .. } = orbits;
    if count < size || count.is_multiple_of(size) {
        return design;
    }
    let len = size + count % size;
    Design::new(move |seed| {
        let end = tight_frame(len as usize, n, functions, derive_seed(!seed, 1))?.into();
        Ok(Box::new(TightEnd { orbits: design.generator(seed)?, whole: count - len, end, n }))
    })
}

/// `m` unit vectors, one after another. Each is uniform, since X and X·g have one distribution.
fn tight_frame(m: usize, n: usize, functions: Functions, seed: u64) -> Result<Vec<f64>, Error> {
    let frames =
        Frames { n: m - usize::from(functions == Functions::All), k: n, signs: Signs::Both };
    let mut vectors = vec![0.0; m * n];
    let (rows, last) = vectors.split_at_mut(frames.n * n);
    frames.random(seed)?.fill(0, rows)?;
    // To cancel degree 1 too, the last row is left 0, and the columns are then reflected so that
    // the last axis goes to (1, …, 1)/√m. That keeps XᵀX, and makes each column sum to 0.
    for row in rows.chunks_exact(n) {
        last.iter_mut().zip(row).for_each(|(sum, x)| *sum += x);
    }
    let share = 1.0 / (m as f64 - (m as f64).sqrt());
    for row in rows.chunks_exact_mut(n) {
        row.iter_mut().zip(&*last).for_each(|(x, sum)| *x -= share * sum);
    }
    for vector in vectors.chunks_exact_mut(n) {
        let scale = vector.iter().map(|x| x * x).sum::<f64>().sqrt().recip();
        vector.iter_mut().for_each(|x| *x *= scale);
    }
    Ok(vectors)
}

#[derive(Clone)]
struct TightEnd {
    orbits: Box<dyn Generator>,
    /// The number of vectors that come from the orbits, and the rest.
    whole: u64,
    end: Arc<Vec<f64>>,
    n: usize,
}

impl Generator for TightEnd {
    fn count(&self) -> u64 {
        match self.orbits.count() {
            count if count < self.whole => count,
            _ => self.whole + (self.end.len() / self.n) as u64,
        }
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let early = self.whole.saturating_sub(first).min((rows.len() / self.n) as u64) as usize;
        let (early, late) = rows.split_at_mut(early * self.n);
        late.copy_from_slice(
            &self.end[first.saturating_sub(self.whole) as usize * self.n..][..late.len()],
        );
        if early.is_empty() { Ok(()) } else { self.orbits.fill(first, early) }
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.n)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
