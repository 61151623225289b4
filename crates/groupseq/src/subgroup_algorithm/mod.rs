//! The paper's construction and its options.

mod walker;

use std::{fmt, sync::Arc};

use lowdisc::{Error, Generator, PointSource, ScrambledHalton, derive_seed};
use normal_udsg::{Champernowne, Gaps, Interval, NormalNumber};

use crate::convolution::Cosets;
use crate::{Chain, CosetSection};
use walker::Walker;

type Sources = dyn Fn(Level) -> Result<Box<dyn PointSource>, Error> + Send + Sync;
type MakeGaps = dyn Fn() -> Result<Gaps, normal_udsg::Error> + Send + Sync;

/// A level of a chain, for which [`SubgroupAlgorithm`] needs points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Level {
    /// The number of levels below this one.
    pub height: usize,
    /// The dimension that the source must have.
    pub dimension: usize,
}

/// Pausinger's sequence in a group, built level by level up its chain.
///
/// Each level takes three steps:
///
/// 1. [pair](crate::convolution_pair) its cosets with the sequence in the subgroup;
/// 2. [join](CosetSection::join) each pair into an element *z*;
/// 3. form [Veech's products](crate::VeechProducts) of those.
///
/// The lowest level is the image of its points, with no products. All three steps
/// converge like random sampling, and have no random access: a skip computes the
/// terms that it passes, and is refused past 2²⁷ of them, or fewer in a large
/// group. The first two steps alone have random access, and converge more slowly.
///
/// ```
/// use groupseq::SubgroupAlgorithm;
/// use groupseq::lowdisc::Halton;
/// use groupseq::normal_udsg::{CopelandErdos, Interval};
///
/// let algorithm = SubgroupAlgorithm::new(|level| Halton::new(level.dimension))
///     .with_gaps(CopelandErdos::new(7)?, Interval::new(1..2, 3)?)?;
/// # Ok::<(), groupseq::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct SubgroupAlgorithm {
    sources: Arc<Sources>,
    /// `None` leaves out the third step.
    gaps: Option<Arc<MakeGaps>>,
}

impl SubgroupAlgorithm {
    /// All three steps, with each level's points from `source`, and the gaps between
    /// the 5s of Champernowne's number.
    pub fn new<P: PointSource + 'static>(
        source: impl Fn(Level) -> Result<P, Error> + Send + Sync + 'static,
    ) -> Self {
        Self {
            sources: Arc::new(move |level| Ok(Box::new(source(level)?))),
            gaps: Some(Arc::new(|| Gaps::new(&Champernowne::DECIMAL, Interval::digit(5, 10)?))),
        }
    }

    /// [`new`](Self::new) with Halton points, scrambled independently at each level.
    pub fn scrambled_halton(seed: u64) -> Self {
        Self::new(move |level| {
            ScrambledHalton::new(level.dimension, derive_seed(seed, level.height as u64))
        })
    }

    /// Takes Veech's step with the gaps of another number and interval.
    ///
    /// # Errors
    ///
    /// As for [`Gaps::new`].
    pub fn with_gaps(
        self,
        number: impl NormalNumber + Send + Sync + 'static,
        interval: Interval,
    ) -> Result<Self, crate::Error> {
        Gaps::new(&number, interval)?;
        Ok(Self { gaps: Some(Arc::new(move || Gaps::new(&number, interval))), ..self })
    }

    /// Leaves out Veech's step at every level.
    pub fn without_veech(self) -> Self {
        Self { gaps: None, ..self }
    }

    /// The rows of the sequence in a group. [`Chain::paper`] gives its elements.
    ///
    /// # Errors
    ///
    /// If a source cannot be made, or has the wrong dimension.
    pub fn generator<G: CosetSection>(
        &self,
        chain: &Chain<G>,
    ) -> Result<Box<dyn Generator>, Error> {
        let source = |(group, height): (&G, usize)| {
            let expected = group.coset_dimension().max(1);
            let source = (self.sources)(Level { height, dimension: expected })?;
            match source.dimension() {
                found if found == expected => Ok(source),
                found => Err(Error::DimensionMismatch { found, expected }),
            }
        };
        let heights = (0..chain.levels().len()).rev();
        let sources = chain.levels().iter().zip(heights).map(source).collect::<Result<_, _>>()?;
        let cosets = Cosets { chain: chain.clone(), sources };
        Ok(match &self.gaps {
            Some(gaps) if chain.levels().len() > 1 => Box::new(Walker::new(cosets, gaps.clone())),
            _ => Box::new(cosets),
        })
    }
}

impl fmt::Debug for SubgroupAlgorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_veech = self.gaps.is_some();
        f.debug_struct("SubgroupAlgorithm").field("has_veech", &has_veech).finish_non_exhaustive()
    }
}
