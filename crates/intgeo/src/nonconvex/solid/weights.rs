//! The cycles of all the parts.
//!
//! Everything here comes in pairs, for two *interpretations* of an ambiguous mesh: number 0 is the
//! one that is reported, and number 1 decides each ambiguity the other way.

use super::cycles::{Cycle, Rule, reduce};
use super::surface::Surface;
use crate::nonconvex::triangle::Crossing;

#[derive(Clone, Debug)]
pub(super) struct Weights {
    /// For each part.
    pub(super) rules: Vec<[Rule; 2]>,
    /// For each part, the winding numbers of the cells that are void in the first interpretation,
    /// sorted.
    pub(super) voids: Vec<Vec<i64>>,
    /// For each patch.
    patches: Vec<[i64; 2]>,
}

impl Weights {
    /// Weights of 1, which are right for each part that is a single patch.
    pub(super) fn new(surface: &Surface) -> Self {
        Self {
            rules: vec![[Rule::Wound; 2]; surface.parts.len()],
            voids: vec![Vec::new(); surface.parts.len()],
            patches: vec![[1; 2]; surface.patches.list.len()],
        }
    }

    pub(super) fn set(&mut self, surface: &Surface, part: usize, cycles: [&Cycle; 2]) {
        self.rules[part] = cycles.map(|cycle| cycle.rule);
        for (i, &patch) in surface.parts[part].patches.iter().enumerate() {
            self.patches[patch as usize] = cycles.map(|cycle| cycle.weights[i]);
        }
    }

    /// What a line adds to the sums of a triangle's part as it crosses.
    pub(super) fn step(&self, surface: &Surface, crossing: &Crossing) -> [i64; 2] {
        let sign = i64::from(surface.patches.signs[crossing.triangle]);
        let sign = if crossing.is_forward { -sign } else { sign };
        self.patches[surface.patch(crossing.triangle)].map(|weight| sign * weight)
    }

    /// A part's winding number from the sum of the steps along a ray, or 0 in one of its voids.
    pub(super) fn winding(&self, part: usize, interpretation: usize, sum: i64) -> i64 {
        let winding = reduce(sum);
        if interpretation == 0 && self.voids[part].binary_search(&winding).is_ok() {
            0
        } else {
            winding
        }
    }
}
