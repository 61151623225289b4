//! Replicates of a stored set, each with its own random rotation.

use std::sync::Arc;

use super::Homogeneous;
use crate::{Error, Generator, derive_seed};

type Motion = dyn Fn(&[f64], &mut [f64]) + Send + Sync;

#[derive(Clone)]
pub(super) struct Blocks<S> {
    space: S,
    /// The set of the first `longer` blocks, and that of the rest, which has one point fewer.
    sets: [Arc<Vec<f64>>; 2],
    longer: u64,
    count: u64,
    seed: u64,
    /// The latest block, and its motion.
    motion: Option<(u64, Arc<Motion>)>,
}

impl<S: Homogeneous> Blocks<S> {
    pub(super) fn new(
        space: S,
        sets: [Arc<Vec<f64>>; 2],
        longer: u64,
        count: u64,
        seed: u64,
    ) -> Self {
        Self { space, sets, longer, count, seed, motion: None }
    }

    /// A point's block, and its place there.
    fn locate(&self, index: u64) -> (u64, u64) {
        let size = (self.sets[1].len() / self.space.element_len()) as u64;
        match index.checked_sub(self.longer * (size + 1)) {
            Some(rest) => (self.longer + rest / size, rest % size),
            None => (index / (size + 1), index % (size + 1)),
        }
    }
}

impl<S: Homogeneous> Generator for Blocks<S> {
    fn count(&self) -> u64 {
        self.count
    }

    fn fill(&mut self, mut first: u64, mut rows: &mut [f64]) -> Result<(), Error> {
        let len = self.space.element_len();
        while !rows.is_empty() {
            let (block, place) = self.locate(first);
            let motion = match self.motion.take() {
                Some((cached, motion)) if cached == block => motion,
                _ => Arc::new(self.space.motion(derive_seed(self.seed, block))?),
            };
            let set = &self.sets[usize::from(block >= self.longer)][place as usize * len..];
            let (part, rest) = rows.split_at_mut(set.len().min(rows.len()));
            for (from, to) in set.chunks_exact(len).zip(part.chunks_exact_mut(len)) {
                motion(from, to);
            }
            (first, rows) = (first + (part.len() / len) as u64, rest);
            self.motion = Some((block, motion));
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.space.element_len())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
