//! All three steps, as a generator.
//!
//! Gaps are short: the first million of the paper's are at most 70. So the top
//! level is a walk on a few cached factors, and these need only the first few
//! terms of each level below.

use std::collections::HashMap;
use std::sync::Arc;

use lowdisc::{Error, Generator};
use normal_udsg::Gaps;

use super::MakeGaps;
use crate::convolution::Cosets;
use crate::veech::Walk;
use crate::{CosetSection, convolution_pair, row};

/// The most numbers to hold in cached factors (32 MB), and in the terms of one level (512 MB).
const CACHE_LEN: usize = 1 << 22;
const MAX_TERMS_LEN: usize = 1 << 26;

pub(super) struct Walker<G: CosetSection> {
    cosets: Cosets<G>,
    make_gaps: Arc<MakeGaps>,
    /// The first terms of the subgroup's sequence.
    below: Vec<G::Element>,
    factors: HashMap<u64, G::Element>,
    /// The product so far, and the gaps that follow it.
    state: Option<(Walk<G, G::Element>, Gaps)>,
}

impl<G: CosetSection> Walker<G> {
    pub(super) fn new(cosets: Cosets<G>, make_gaps: Arc<MakeGaps>) -> Self {
        Self { cosets, make_gaps, below: Vec::new(), factors: HashMap::new(), state: None }
    }

    /// The term at `index`. A failure drops the state, so the next call starts afresh.
    fn term(&mut self, index: u64) -> Result<G::Element, Error> {
        let (mut walk, mut gaps) = match self.state.take() {
            Some((walk, gaps)) if walk.steps <= index + 1 => (walk, gaps),
            _ => (Walk::new(self.cosets.chain.group().clone()), self.gaps()?),
        };
        let (distance, limit) = (index.saturating_sub(walk.steps), self.skip_limit());
        if distance > limit {
            return Err(Error::SkipLimit { distance, limit });
        }
        while walk.steps <= index {
            walk.step(self.factor(next_gap(&mut gaps)?)?);
        }
        Ok(self.state.insert((walk, gaps)).0.product.clone())
    }

    /// The longest skip: 2³⁶ multiply-adds, at len^(3/2) to a product of matrices, and at most
    /// 2²⁷ steps, whose fixed cost rules in small groups. Either is tens of seconds.
    fn skip_limit(&self) -> u64 {
        let len = self.cosets.chain.row_len().max(1) as u64;
        ((1 << 36) / (len * len.isqrt())).min(1 << 27)
    }

    fn gaps(&self) -> Result<Gaps, Error> {
        (self.make_gaps)().map_err(failure)
    }

    /// The top level's *z* for a gap.
    fn factor(&mut self, gap: u64) -> Result<&G::Element, Error> {
        if !self.factors.contains_key(&gap) {
            let (x, h) = convolution_pair(gap - 1);
            if h as usize >= self.below.len() {
                // Doubling keeps the total work linear. Ten terms serve gaps up to 100.
                self.below = self.subgroup_terms((2 * h as usize).max(10))?;
            }
            if self.factors.len() * self.cosets.chain.row_len() > CACHE_LEN {
                self.factors.clear();
            }
            self.factors.insert(gap, self.cosets.join(0, x, Some(&self.below[h as usize]))?);
        }
        Ok(&self.factors[&gap])
    }

    /// The first `count` terms of the sequence in the subgroup.
    fn subgroup_terms(&self, mut count: usize) -> Result<Vec<G::Element>, Error> {
        let levels = self.cosets.chain.levels();
        let last = levels.len() - 1;

        // Going down, each level's gaps say how many terms the next must give.
        let mut pairs = Vec::new();
        for _ in 1..=last {
            let len = count as u128 * self.cosets.chain.row_len() as u128;
            if len > MAX_TERMS_LEN as u128 {
                return Err(Error::MemoryLimit { len, limit: MAX_TERMS_LEN });
            }
            if pairs.len() + 1 < last {
                let mut gaps = self.gaps()?;
                let own = (0..count).map(|_| Ok(convolution_pair(next_gap(&mut gaps)? - 1)));
                let own = own.collect::<Result<Vec<_>, Error>>()?;
                count = own.iter().map(|&(_, h)| h as usize + 1).max().unwrap_or(0);
                pairs.push(own);
            }
        }

        let base = (0..count as u64).map(|index| self.cosets.join(last, index, None));
        let mut terms = base.collect::<Result<Vec<_>, _>>()?;
        for (level, pairs) in (1..last).zip(pairs).rev() {
            let mut walk = Walk::new(levels[level].clone());
            let step = |(x, h): (u64, u64)| {
                let mut term =
                    walk.step(&self.cosets.join(level, x, Some(&terms[h as usize]))?).clone();
                // A term is a factor several times over at the next level, so rounding errors would
                // grow geometrically with the number of levels.
                levels[level].renormalize(&mut term);
                Ok(term)
            };
            terms = pairs.into_iter().map(step).collect::<Result<_, Error>>()?;
        }
        Ok(terms)
    }
}

fn next_gap(gaps: &mut Gaps) -> Result<u64, Error> {
    gaps.try_next().map_err(failure)
}

fn failure(error: normal_udsg::Error) -> Error {
    Error::Generator { message: error.to_string() }
}

impl<G: CosetSection> Generator for Walker<G> {
    fn count(&self) -> u64 {
        u64::MAX
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        row::fill(first, rows, self.cosets.chain.row_len(), |index| self.term(index))
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.cosets.chain.row_len())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(Self::new(self.cosets.clone(), self.make_gaps.clone()))
    }

    fn has_random_access(&self) -> bool {
        false
    }
}
