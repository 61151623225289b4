//! The laws that a group must keep, as a test to run in one call.
//!
//! [`check`] tries every [`Law`] in each group of the chain, from the smallest up,
//! and returns the first [`Failure`]. It draws on:
//!
//! - random elements, the identity, and elements from 10⁻² to 10⁻¹⁵ away from it;
//! - the corners, edges and midpoints of the cube, where sections are singular;
//! - elements that the sampler may never reach, made by changing signs and
//!   exchanging components. Any with no [drift](crate::CompactGroup::drift) counts
//!   as a member, so `drift` must test every equation of the group.
//!
//! The points are fixed, so the verdict is too. Distributions are compared by means
//! of waves, to seven standard errors: a right group fails with a chance of about
//! 10⁻⁸ a level, and a bias of a few percent in a mean can pass. A level takes about
//! 10⁵ products.
//!
//! Rules are tried up to degree 6, as far as 20,000 points reach.
//!
//! The group's code runs on a thread of its own. A panic, a NaN or a call that does
//! not return is a failure of the law that was being tried.
//!
//! ```
//! use groupseq::{Product, Torus, laws};
//!
//! let torus = Torus::new(2)?;
//! laws::check(&Product::new(torus, Torus::new(1)?))?;
//!
//! // A group that is a `Space` can have that map checked too.
//! laws::Suite::new(torus).with_space(torus).check()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod distribution;
mod exact;
mod failure;
mod points;
mod referee;
mod rules;
mod waves;

use std::{fmt, sync::Arc, time::Duration};

use lowdisc::Space;

use crate::{Chain, CosetSection};
pub use failure::{Failure, Law};
use points::Draws;
use referee::Referee;

/// Checks a group by the default [`Suite`].
///
/// # Errors
///
/// The first law that fails.
pub fn check<G: CosetSection>(group: &G) -> Result<(), Failure> {
    Suite::new(group.clone()).check()
}

type SpaceCheck<G> = dyn Fn(&[Trial<'_, G>]) -> Result<(), Failure> + Send + Sync;

/// The law suite with its options. The [module](self) has an example.
#[derive(Clone)]
#[must_use]
pub struct Suite<G: CosetSection> {
    group: G,
    elements: Vec<G::Element>,
    spaces: Vec<Arc<SpaceCheck<G>>>,
    tolerance: f64,
    count: u64,
    patience: Duration,
}

impl<G: CosetSection> Suite<G> {
    /// The suite for `group`, with the default options.
    pub fn new(group: G) -> Self {
        Self {
            group,
            elements: Vec::new(),
            spaces: Vec::new(),
            tolerance: 1e-12,
            count: 8192,
            patience: Duration::from_secs(30),
        }
    }

    /// Also tries these elements, and their parts in each subgroup. Give one from each
    /// component of the group, and any where the section is delicate.
    pub fn with_elements(mut self, elements: impl IntoIterator<Item = G::Element>) -> Self {
        self.elements.extend(elements);
        self
    }

    /// Also checks that a faster map lands in the group, with the chain's distribution.
    pub fn with_space(mut self, space: impl Space<Element = G::Element>) -> Self {
        self.spaces.push(Arc::new(move |trials| distribution::check_space(trials, &space)));
        self
    }

    /// The largest defect allowed in a law that is an equation. The default is 10⁻¹².
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The number of points in a comparison of distributions, raised to 512 if it is
    /// less. The default is 8192, and four times as many see half the bias.
    pub fn with_count(self, count: u64) -> Self {
        Self { count: count.max(distribution::LEAST_COUNT), ..self }
    }

    /// How long one law may take at one element. The default is 30 s. After that the
    /// law fails, and its thread is left behind.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience, ..self }
    }

    /// Tries every law.
    ///
    /// # Errors
    ///
    /// The first law that fails.
    pub fn check(&self) -> Result<(), Failure> {
        let suite = self.clone();
        referee::supervise(self.patience, move |referee| suite.run(referee))
    }

    fn run(&self, referee: &Referee) -> Result<(), Failure> {
        let whole = Chain::new(self.group.clone()).map_err(|error| referee.abandon(error))?;
        let trial = |(level, group): (usize, &G)| {
            let chain = Chain::new(group.clone()).map_err(|error| referee.abandon(error))?;
            Ok(Trial { chain, level, referee, tolerance: self.tolerance, count: self.count })
        };
        let trials = whole.levels().iter().enumerate().map(trial).collect::<Result<Vec<_>, _>>()?;

        // A level's sampler is built on those below, so a fault is blamed where it lies.
        for trial in trials.iter().rev() {
            let draws = &mut Draws::new(trial.level as u64);
            trial.check_equations(draws)?;
            trial.check_invariance(draws)?;
            let probes = trial.probes(draws);
            trial.check_members(&probes, distribution::LEAST_COUNT, draws)?;
            trial.check_rules(draws)?;
        }

        let mut elements = self.elements.clone();
        for trial in &trials {
            trial.check_members(&elements, self.count, &mut Draws::new(!trial.level as u64))?;
            elements = elements.iter().filter_map(|g| trial.group().split(g).1).collect();
        }
        self.spaces.iter().try_for_each(|check| check(&trials))
    }
}

impl<G: CosetSection> fmt::Debug for Suite<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Suite")
            .field("tolerance", &self.tolerance)
            .field("count", &self.count)
            .field("patience", &self.patience)
            .finish_non_exhaustive()
    }
}

/// One group of the chain under test.
struct Trial<'a, G> {
    /// From that group down.
    chain: Chain<G>,
    level: usize,
    referee: &'a Referee,
    tolerance: f64,
    count: u64,
}

impl<G: CosetSection> Trial<'_, G> {
    fn group(&self) -> &G {
        self.chain.group()
    }

    fn subgroup(&self) -> Option<&G> {
        self.chain.levels().get(1)
    }
}
