use std::sync::Arc;

use lowdisc::MAX_ELEMENT_LEN;
use lowdisc::parts::unit_interval;

use crate::{CosetSection, row};

/// The most groups in a chain: those of O(1024), the largest matrices that a row can hold. It
/// also stops a chain that never ends.
const MAX_DEPTH: usize = 1024;

/// A group with its chain of subgroups, as a [`Space`](crate::Space) that has every
/// [`Method`](crate::Method).
///
/// The map takes one cube point to φ(*x*₁)·φ(*x*₂)⋯, where the cosets *x*₁, *x*₂, …
/// of the levels take the coordinates in turn, from the top. The [crate's example](crate)
/// uses it.
///
/// `lattice` goes through a finite group without repeating an element. In other groups it
/// is Sobol, or [orbits](Self::with_orbits). Rules need [`CosetSection::coset_rule`].
///
/// A group with a faster map implements `Space` itself, and passes the methods
/// that it does not improve to this type's [`design`](crate::Space::design).
#[derive(Clone, Debug)]
pub struct Chain<G> {
    /// From the group itself down.
    levels: Arc<[G]>,
    pub(crate) cube_dimension: usize,
    element_len: usize,
    /// The rows of a finite subgroup, if one was given.
    pub(crate) finite_subgroup: Option<Arc<[Vec<f64>]>>,
}

impl<G: CosetSection> Chain<G> {
    /// Follows the chain of `group` to its end.
    ///
    /// # Errors
    ///
    /// If it has more than 1024 groups, or an element has more than
    /// [`MAX_ELEMENT_LEN`] components.
    pub fn new(group: G) -> Result<Self, lowdisc::Error> {
        let element_len = row::components(&group.identity()).len();
        if element_len > MAX_ELEMENT_LEN {
            let len = element_len as u128;
            return Err(lowdisc::Error::MemoryLimit { len, limit: MAX_ELEMENT_LEN });
        }
        let levels = std::iter::successors(Some(group), G::subgroup);
        let levels: Arc<[G]> = levels.take(MAX_DEPTH + 1).collect();
        if levels.len() > MAX_DEPTH {
            let message = format!("the chain of subgroups is past the limit of {MAX_DEPTH} groups");
            return Err(lowdisc::Error::Generator { message });
        }
        let cube_dimension = levels.iter().map(G::coset_dimension).fold(0, usize::saturating_add);
        Ok(Self { levels, cube_dimension, element_len, finite_subgroup: None })
    }

    /// The group at the top.
    pub fn group(&self) -> &G {
        &self.levels[0]
    }

    pub(crate) fn levels(&self) -> &[G] {
        &self.levels
    }

    /// The length of a row.
    pub(crate) fn row_len(&self) -> usize {
        self.element_len
    }

    /// The group's element for a cube point.
    pub(crate) fn image(&self, cube: &[f64]) -> G::Element {
        self.image_from(0, cube)
    }

    /// A uniformly random element of the group at level `top`.
    pub(crate) fn random_from(&self, top: usize, seed: u64) -> G::Element {
        let dimension = self.levels[top..].iter().map(G::coset_dimension).sum::<usize>() as u64;
        let cube: Vec<_> = (0..dimension).map(|axis| unit_interval(seed, axis)).collect();
        self.image_from(top, &cube)
    }

    /// The map of the group at level `top`.
    pub(crate) fn image_from(&self, top: usize, mut cube: &[f64]) -> G::Element {
        let mut element = None;
        for level in self.levels[top..].iter().rev() {
            let (rest, own) = cube.split_at(cube.len() - level.coset_dimension());
            element = Some(level.join(&level.coset(own), element.as_ref()));
            cube = rest;
        }
        element.unwrap_or_else(|| self.group().identity())
    }
}
