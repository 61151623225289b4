//! Keeps the work on a large hull inside the processor's caches.
//!
//! The points are sorted along a Z-order curve, and once the hull has its rough
//! shape, one block of consecutive points is finished before the next is begun.

use std::collections::VecDeque;

use crate::vector::{grow, ranges, row};

/// Fewer points than this are left as they are.
const MIN_POINTS: usize = 1 << 15;
/// The curve runs through at most `2^CELL_BITS` cells.
const CELL_BITS: usize = 15;
const BLOCK_LEN: usize = 1 << 12;
/// The hull has its rough shape once one point in this many has been added.
const ROUGH_SHARE: usize = 64;

/// Sorts `points` by their cell on the curve, keeping the order within a cell,
/// and updates the indices in `corners`. Returns the old index of each point.
pub(crate) fn sort(points: &mut Vec<f64>, d: usize, corners: &mut [u32]) -> Vec<u32> {
    let count = points.len() / d;
    let mut old_indices: Vec<u32> = (0..count as u32).collect();
    if count < MIN_POINTS || d > CELL_BITS {
        return old_indices;
    }
    let bits = CELL_BITS / d;
    let spread = |step: usize| (0..bits).map(|k| (step >> k & 1) << (k * d)).sum();
    let spreads: Vec<usize> = (0..1 << bits).map(spread).collect();
    let ruler = |(least, most): (f64, f64)| (least, spreads.len() as f64 / (most - least));
    let rulers: Vec<_> = ranges(points, d).into_iter().map(ruler).collect();
    let cell_of = |point: &[f64]| {
        let steps = point.iter().zip(&rulers);
        steps.fold(0, |cell, (x, (least, density))| {
            let step = ((x - least) * density) as u32;
            cell << 1 | spreads[(step as usize).min(spreads.len() - 1)] as u32
        })
    };

    let mut places: Vec<u32> = points.chunks_exact(d).map(cell_of).collect();
    let mut starts = vec![0; 1 << CELL_BITS];
    places.iter().for_each(|&cell| starts[cell as usize] += 1);
    starts.iter_mut().fold(0, |sum, len| sum + std::mem::replace(len, sum));
    for (old, place) in (0..).zip(&mut places) {
        let start = &mut starts[*place as usize];
        (*place, old_indices[*start as usize]) = (*start, old);
        *start += 1;
    }
    corners.iter_mut().for_each(|k| *k = places[*k as usize]);
    let mut sorted = Vec::with_capacity(points.len());
    for &old in &old_indices {
        sorted.extend_from_slice(row(points, old, d));
    }
    *points = sorted;
    old_indices
}

/// A simplex that has waiting points, and the step that made it.
pub(crate) type Task = (u32, u32);

/// The order in which simplices are refined: oldest first, within a block.
#[derive(Clone, Debug, Default)]
pub(crate) struct Agenda {
    blocks: Vec<VecDeque<Task>>,
    current: usize,
    /// Up to this step, every task goes to the first block.
    rough_steps: u32,
}

impl Agenda {
    pub(crate) fn reset(&mut self, count: usize) {
        self.blocks.iter_mut().for_each(VecDeque::clear);
        self.current = 0;
        let (blocks, rough_steps) = match count < MIN_POINTS {
            true => (1, u32::MAX),
            false => (count.div_ceil(BLOCK_LEN), (count / ROUGH_SHARE) as u32),
        };
        grow(&mut self.blocks, blocks);
        self.rough_steps = rough_steps;
    }

    /// Adds a task in which `apex` is to become a corner.
    #[inline]
    pub(crate) fn push(&mut self, task: Task, apex: u32) {
        let block = match task.1 <= self.rough_steps {
            true => 0,
            false => apex as usize / BLOCK_LEN,
        };
        self.blocks[block.max(self.current)].push_back(task);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Task> {
        loop {
            if let Some(task) = self.blocks.get_mut(self.current)?.pop_front() {
                return Some(task);
            }
            self.current += 1;
        }
    }

    pub(crate) fn retain(&mut self, mut keep: impl FnMut(&Task) -> bool) {
        for block in &mut self.blocks {
            block.retain(&mut keep);
        }
    }
}
