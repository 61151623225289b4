//! A growing union of closed intervals.

use super::vector::{greater, lesser};

/// The most pieces among which a new interval is put in place at once.
const FEW: usize = 128;

#[derive(Debug, Default)]
pub(super) struct Intervals {
    /// Disjoint and ascending.
    pieces: Vec<[f64; 2]>,
    /// Not yet merged. They wait until they are as many as the pieces, so that *n*
    /// intervals take O(*n* log *n*) time.
    waiting: Vec<[f64; 2]>,
}

impl Intervals {
    pub(super) fn clear(&mut self) {
        self.pieces.clear();
        self.waiting.clear();
    }

    /// Whether an interval is known to add nothing. Waiting intervals are not consulted.
    #[inline]
    pub(super) fn covers(&self, [low, high]: [f64; 2]) -> bool {
        let first = self.pieces.partition_point(|piece| piece[1] < high);
        self.pieces.get(first).is_some_and(|piece| piece[0] <= low)
    }

    #[inline]
    pub(super) fn insert(&mut self, [low, high]: [f64; 2]) {
        if self.pieces.len() > FEW {
            self.waiting.push([low, high]);
            if self.waiting.len() >= self.pieces.len() {
                self.merge();
            }
            return;
        }
        let first = self.pieces.partition_point(|piece| piece[1] < low);
        let met = self.pieces[first..].iter().take_while(|piece| piece[0] <= high).count();
        if met == 0 {
            self.pieces.insert(first, [low, high]);
            return;
        }
        let last = first + met - 1;
        self.pieces[first] =
            [lesser(low, self.pieces[first][0]), greater(high, self.pieces[last][1])];
        if met > 1 {
            self.pieces.drain(first + 1..=last);
        }
    }

    /// The union, as disjoint intervals in ascending order.
    pub(super) fn pieces(&mut self) -> &[[f64; 2]] {
        if !self.waiting.is_empty() {
            self.merge();
        }
        &self.pieces
    }

    pub(super) fn length(&mut self) -> f64 {
        self.pieces().iter().fold(0.0, |length, [low, high]| length + (high - low))
    }

    fn merge(&mut self) {
        self.pieces.append(&mut self.waiting);
        self.pieces.sort_by(|a, b| a[0].total_cmp(&b[0]));
        self.pieces.dedup_by(|next, kept| {
            let meets = next[0] <= kept[1];
            if meets {
                kept[1] = greater(kept[1], next[1]);
            }
            meets
        });
    }
}
