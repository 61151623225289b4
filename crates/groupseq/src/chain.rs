use std::sync::Arc;

use lowdisc::{Design, MAX_ELEMENT_LEN, Method, Metric, Sequence, Space};

use crate::{CosetSection, Error, MeanDistance, SubgroupAlgorithm, row, thue_morse};

/// The most groups in a chain.
pub(crate) const MAX_DEPTH: usize = 1024;

/// A group with its chain of subgroups, as a [`Space`] that has every [`Method`].
///
/// The map takes one cube point to φ(*x*₁)·φ(*x*₂)⋯, where the cosets *x*₁, *x*₂, …
/// of the levels take the coordinates in turn, from the top. [`Method::Lattice`]
/// is Sobol. The [crate's example](crate) uses it.
///
/// A group with a faster map implements `Space` itself, and passes the methods
/// that it does not improve to this type's [`design`](Space::design).
#[derive(Clone, Debug)]
pub struct Chain<G> {
    /// From the group itself down.
    levels: Arc<[G]>,
    cube_dimension: usize,
    element_len: usize,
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
        Ok(Self { levels, cube_dimension, element_len })
    }

    /// The group at the top.
    pub fn group(&self) -> &G {
        &self.levels[0]
    }

    pub(crate) fn levels(&self) -> &[G] {
        &self.levels
    }

    /// The paper's sequence, from any points and with any of its options.
    ///
    /// # Errors
    ///
    /// As for [`SubgroupAlgorithm::generator`].
    pub fn paper(&self, algorithm: &SubgroupAlgorithm) -> Result<Sequence<Self>, Error> {
        Ok(Sequence::new(self.clone(), algorithm.generator(self)?)?)
    }

    pub(crate) fn image(&self, cube: &[f64]) -> G::Element {
        self.image_from(0, cube)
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

impl<G: CosetSection> Space for Chain<G> {
    type Element = G::Element;

    fn cube_dimension(&self) -> usize {
        self.cube_dimension
    }

    fn element_len(&self) -> usize {
        self.element_len
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        row.copy_from_slice(&row::components(&self.image(cube)));
    }

    fn element(&self, row: &[f64]) -> G::Element {
        let mut element = self.group().identity();
        row::read(&mut element, row);
        element
    }

    fn set_element(&self, element: &mut G::Element, row: &[f64]) {
        row::read(element, row);
    }

    fn design(&self, method: Method, _: u64) -> Result<Design, lowdisc::Error> {
        let chain = self.clone();
        let algorithm = SubgroupAlgorithm::scrambled_halton;
        match method {
            Method::Veech => Ok(Design::new(move |seed| algorithm(seed).generator(&chain))),
            Method::Convolution => {
                Ok(Design::new(move |seed| algorithm(seed).without_veech().generator(&chain)))
            }
            Method::ThueMorse => thue_morse::design(self),
            _ => Design::direct(self, method),
        }
    }
}

impl<G: CosetSection + MeanDistance> Metric for Chain<G> {
    fn defect(&self, row: &[f64]) -> f64 {
        self.group().drift(&self.element(row))
    }

    fn mean_distance(&self) -> f64 {
        self.group().mean_distance_from_identity()
    }

    fn embedding_len(&self) -> usize {
        self.group().position(&self.group().identity()).len()
    }

    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        image.copy_from_slice(&self.group().position(&self.element(row)));
    }
}
