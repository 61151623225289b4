//! A table of a polytope's lowest and highest vertex in many directions.
//!
//! The directions are the centres of square cells on three faces of a cube. A look-up gives vertices
//! that are nearly extreme along any direction, from which a walk to the extreme ones is short.

use super::skeleton::{Skeleton, Vector};

/// The cells on one face for each vertex. More make the look-up better, and the table slower to
/// build and to read.
const CELLS_PER_VERTEX: usize = 6;

/// The most cells along a side, at which the table takes 6 MB.
const MOST_SIDE: usize = 512;

pub(super) struct Table {
    side: usize,
    contacts: Vec<[u32; 2]>,
}

impl Table {
    pub(super) fn new(skeleton: &Skeleton) -> Self {
        let side = (CELLS_PER_VERTEX * skeleton.vertices.len()).isqrt().min(MOST_SIDE);
        let centre = |cell: usize| (2 * (cell % side) + 1) as f64 / side as f64 - 1.0;
        let mut last = [0; 2];
        let contacts = (0..3 * side * side).map(|cell| {
            let (face, at) = (cell / (side * side), [1.0, centre(cell / side), centre(cell)]);
            let direction = Vector::from_fn(|i, _| at[(i + 3 - face) % 3]);
            skeleton.touch(&direction.normalize(), &mut last);
            last.map(|vertex| vertex as u32)
        });
        Self { side, contacts: contacts.collect() }
    }

    /// About the lowest and the highest vertex along a vector of any length.
    #[inline(always)]
    pub(super) fn contacts(&self, direction: &Vector) -> [usize; 2] {
        let face = direction.iamax();
        let half = self.side as f64 / 2.0;
        let scale = half / direction[face];
        let place =
            |i: usize| ((direction[i % 3] * scale + half) as u32 as usize).min(self.side - 1);
        let [low, high] =
            self.contacts[(face * self.side + place(face + 1)) * self.side + place(face + 2)];
        if scale > 0.0 { [low, high] } else { [high, low] }.map(|vertex| vertex as usize)
    }
}
