//! A triangulated sphere that grows by cones, without any geometry.

use crate::vector::{fixed, grow, refill, row, row_mut};

/// In place of the index of a simplex or a point: there is none.
pub(crate) const NONE: u32 = u32::MAX;

/// A ridge of a new simplex that waits for the simplex on its other side.
#[derive(Clone, Copy, Debug)]
struct OpenRidge {
    key: u64,
    simplex: u32,
    slot: u32,
}

/// Simplices of d corners each. Neighbour k of a simplex is opposite corner k.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    d: usize,
    pub(crate) corners: Vec<u32>,
    pub(crate) neighbours: Vec<u32>,
    /// Simplices ever numbered; those of them in `free` are not in use.
    slots: usize,
    free: Vec<u32>,
    table: Vec<OpenRidge>,
    /// For each point, the last simplex being stitched that had it as a corner.
    owners: Vec<u32>,
    count: usize,
}

impl Mesh {
    /// Starts again from the boundary of a simplex. Simplex k lacks `corners[k]`.
    pub(crate) fn reset(&mut self, corners: &[u32], count: usize) {
        (self.d, self.slots, self.count) = (corners.len() - 1, corners.len(), count);
        self.corners.clear();
        self.neighbours.clear();
        self.free.clear();
        for simplex in 0..corners.len() {
            for other in (0..corners.len()).filter(|&other| other != simplex) {
                self.corners.push(corners[other]);
                self.neighbours.push(other as u32);
            }
        }
        refill(&mut self.owners, count, NONE);
    }

    pub(crate) fn len(&self) -> usize {
        self.slots - self.free.len()
    }

    /// One more than the highest number that a simplex has had.
    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    /// The simplices in use, with their corners.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let all = (0..self.slots as u32).zip(self.corners.chunks_exact(self.d));
        all.filter(|(_, corners)| corners[0] != NONE)
    }

    /// Makes room for `extra` more simplices, and returns the slots that may then be in use.
    pub(crate) fn reserve(&mut self, extra: usize) -> usize {
        let slots = self.slots + extra.saturating_sub(self.free.len());
        grow(&mut self.corners, slots * self.d);
        grow(&mut self.neighbours, slots * self.d);
        slots
    }

    #[inline]
    pub(crate) fn remove(&mut self, simplex: u32) {
        self.corners[simplex as usize * self.d] = NONE;
        self.free.push(simplex);
    }

    /// Adds the simplex that is `old` with `apex` as corner `slot`, which keeps
    /// its orientation. It takes the place of `old` beside neighbour `slot`.
    #[inline]
    pub(crate) fn raise<const D: usize>(&mut self, old: u32, slot: usize, apex: u32) -> u32 {
        let d = fixed::<D>(self.d);
        let new = self.free.pop().unwrap_or_else(|| {
            self.slots += 1;
            self.slots as u32 - 1
        });
        let (from, to) = (old as usize * d, new as usize * d);
        self.corners.copy_within(from..from + d, to);
        self.corners[to + slot] = apex;
        let kept = self.neighbours[from + slot];
        self.neighbours[to + slot] = kept;
        for link in row_mut(&mut self.neighbours, kept, d) {
            *link = if *link == old { new } else { *link };
        }
        new
    }

    /// Joins raised simplices, each given with the slot of its apex, to each other.
    /// Returns whether every ridge found a partner.
    ///
    /// Ridges meet in a hash table, under the XOR of a key for each corner.
    pub(crate) fn stitch<const D: usize>(&mut self, cone: &[(u32, u32)]) -> bool {
        let d = fixed::<D>(self.d);
        let small = self.count <= 64;
        let point_key = |point: u32| if small { 1 << point } else { scramble(point) };
        // Bit masks cannot collide, and nor can the keys of single points.
        let keys_decide = small || d <= 3;
        let len = (cone.len() * (d - 1) + 1).next_power_of_two().max(16);
        refill(&mut self.table, len, OpenRidge { key: 0, simplex: NONE, slot: 0 });
        let table = &mut self.table[..len];
        let mut open = 0usize;
        for &(simplex, apex) in cone {
            let (corners, apex) = (row(&self.corners, simplex, d), apex as usize);
            let base = corners.iter().fold(point_key(corners[apex]), |key, &c| key ^ point_key(c));
            if !keys_decide {
                corners.iter().for_each(|&corner| self.owners[corner as usize] = simplex);
            }
            for k in 0..d - 1 {
                let slot = k + usize::from(k >= apex);
                let key = base ^ point_key(corners[slot]);
                let is_same = |other: OpenRidge| {
                    let shared =
                        |&&c: &&u32| self.owners[c as usize] == simplex && c != corners[slot];
                    let others = row(&self.corners, other.simplex, d);
                    others.iter().filter(shared).count() == d - 1
                        && !shared(&&others[other.slot as usize])
                };
                let mut at = (key.wrapping_mul(GOLDEN) >> (64 - len.ilog2())) as usize;
                loop {
                    let other = table[at];
                    if other.simplex == NONE {
                        table[at] = OpenRidge { key, simplex, slot: slot as u32 };
                        open += 1;
                        break;
                    }
                    if other.key == key && (keys_decide || is_same(other)) {
                        self.neighbours[simplex as usize * d + slot] = other.simplex;
                        self.neighbours[other.simplex as usize * d + other.slot as usize] = simplex;
                        break;
                    }
                    at = (at + 1) & (len - 1);
                }
            }
        }
        !cone.is_empty() && 2 * open == cone.len() * (d - 1)
    }
}

/// 2⁶⁴ over the golden ratio, made odd.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A one-to-one hash.
#[inline]
fn scramble(point: u32) -> u64 {
    let spread = (u64::from(point) + 1).wrapping_mul(GOLDEN);
    (spread ^ (spread >> 29)).wrapping_mul(GOLDEN)
}
