//! The paper's first two steps: pair cosets with the subgroup's sequence, and join them.

use std::sync::Arc;

use lowdisc::{Error, Generator, PointSource};

use crate::{Chain, CosetSection, row};

/// The indices in two sequences of the pair at `index` in their convolution, all from 0.
///
/// The first *k*² pairs are all the pairs of the first *k* terms, so the
/// convolution of two uniformly distributed sequences is uniformly distributed.
///
/// ```
/// let pairs: Vec<_> = (0..6).map(groupseq::convolution_pair).collect();
/// assert_eq!(pairs, [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (0, 2)]);
/// ```
pub const fn convolution_pair(index: u64) -> (u64, u64) {
    let newest = index.isqrt();
    let step = index - newest * newest;
    if step.is_multiple_of(2) { (newest, step / 2) } else { (step / 2, newest) }
}

/// A chain with a sequence of cosets at each level.
#[derive(Clone)]
pub(crate) struct Cosets<G> {
    pub(crate) chain: Chain<G>,
    pub(crate) sources: Arc<[Box<dyn PointSource>]>,
}

impl<G: CosetSection> Cosets<G> {
    /// φ(*x*)·*h* at one level, where *x* is that level's coset number `index`.
    pub(crate) fn join(
        &self,
        level: usize,
        index: u64,
        h: Option<&G::Element>,
    ) -> Result<G::Element, Error> {
        let (group, source) = (&self.chain.levels()[level], &self.sources[level]);
        let mut point = vec![0.0; source.dimension()];
        source.checked_point(index, &mut point)?;
        Ok(group.join(&group.coset(&point[..group.coset_dimension()]), h))
    }

    /// The term at `index` of the convolution of all levels.
    fn term(&self, mut index: u64) -> Result<G::Element, Error> {
        let last = self.sources.len() - 1;
        let mut own = vec![0; last];
        for own in &mut own {
            (*own, index) = convolution_pair(index);
        }
        let base = self.join(last, index, None)?;
        (0..last).try_rfold(base, |h, level| self.join(level, own[level], Some(&h)))
    }
}

impl<G: CosetSection> Generator for Cosets<G> {
    fn count(&self) -> u64 {
        let counts = self.sources.iter().rev().map(|source| source.count());
        counts.reduce(|below, own| below.min(own).saturating_pow(2)).unwrap_or(0)
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        row::fill(first, rows, self.chain.row_len(), |index| self.term(index))
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.chain.row_len())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
