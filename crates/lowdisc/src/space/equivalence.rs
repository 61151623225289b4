//! A symmetry that the user has declared, as it acts on a space's rows.

use std::{fmt, sync::Arc};

/// A compact group that acts on rows and keeps the measure.
pub trait Group: Send + Sync {
    /// The number of elements, or 1 if it is a continuous group, which saves no points.
    fn order(&self) -> u64;

    /// The number of elements that generate it, or a dense part of it.
    fn generators(&self) -> usize;

    /// Replaces a row by its image under a generator.
    fn apply(&self, generator: usize, row: &mut [f64]);

    /// Replaces a row by its image under the element that uniformly random bits pick.
    fn scatter(&self, bits: u64, row: &mut [f64]);

    /// Replaces a row by the image that is nearest to `target`.
    fn align(&self, row: &mut [f64], target: &[f64]);
}

/// The groups that act on the parts of a row. Rows that they take to one another count as one.
#[derive(Clone, Default)]
pub struct Equivalence {
    /// Each group, and the first place and the length of its part.
    parts: Vec<(Arc<dyn Group>, usize, usize)>,
}

impl Equivalence {
    /// One group on whole rows of length `len`.
    pub fn new(group: impl Group + 'static, len: usize) -> Self {
        Self { parts: vec![(Arc::new(group), 0, len)] }
    }

    /// That of a product, whose second part starts at the place `offset`.
    pub(crate) fn beside(mut self, second: Self, offset: usize) -> Self {
        let moved =
            second.parts.into_iter().map(|(group, first, len)| (group, first + offset, len));
        self.parts.extend(moved);
        self
    }

    /// The product of the groups' [orders](Group::order).
    pub fn order(&self) -> u64 {
        self.parts.iter().fold(1, |order, part| part.0.order().saturating_mul(order))
    }

    /// The generators of all the groups. It is 0 if there is no symmetry.
    pub fn generators(&self) -> usize {
        self.parts.iter().map(|part| part.0.generators()).sum()
    }

    /// Replaces a row by its image under one of the generators.
    pub fn apply(&self, mut generator: usize, row: &mut [f64]) {
        for &(ref group, first, len) in &self.parts {
            match generator.checked_sub(group.generators()) {
                Some(later) => generator = later,
                None => return group.apply(generator, &mut row[first..][..len]),
            }
        }
    }

    /// Replaces a row by the image that a seed picks at random.
    pub fn scatter(&self, seed: u64, row: &mut [f64]) {
        for (&(ref group, first, len), part) in self.parts.iter().zip(0..) {
            group.scatter(crate::derive_seed(seed, part), &mut row[first..][..len]);
        }
    }

    /// Replaces a row by the image that is nearest to `target`.
    pub fn align(&self, row: &mut [f64], target: &[f64]) {
        for &(ref group, first, len) in &self.parts {
            group.align(&mut row[first..][..len], &target[first..][..len]);
        }
    }
}

impl fmt::Debug for Equivalence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Equivalence").field("order", &self.order()).finish_non_exhaustive()
    }
}
