//! A space's rules of every size. A family can count a rule's points without building it.

use std::{fmt, sync::Arc};

use super::RuleDesign;
use crate::Error;

/// What a rule is wanted for. Some have few points for their degree, and yet are worse than random
/// points on some ordinary integrands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// To be exact to a degree, with the fewest points.
    Degree,
    /// For the integrator, which compares it with other points.
    Comparison,
    /// As the user's only set, so it must be safe on any integrand.
    Alone,
    /// The same, where a rule of a lower degree is better than one that leaves points unused.
    Filling,
}

/// A rule for each degree from 1.
pub trait Family: Send + Sync {
    /// The most points that the rule of a degree has, or infinity if there is none. It must be
    /// quick, and must not fall as the degree rises.
    fn count(&self, degree: u32, purpose: Purpose) -> f64;

    /// A rule of at least this degree. Callers have checked its count.
    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error>;

    /// The best rule of at most `count` points, of which `degree` is the highest that fits, or `None`
    /// if none suits the purpose. Override it where the points that are left over can be put to use.
    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        let _ = count;
        self.exact(degree, purpose).map(Some)
    }
}

/// A [`Family`] of any type, and the ways to make one from others.
#[derive(Clone)]
pub struct Rules(pub(super) Arc<dyn Family>);

impl Rules {
    /// The rules of `family`.
    pub fn new(family: impl Family + 'static) -> Self {
        Self(Arc::new(family))
    }

    /// The family with these functions for [`Family::count`] and [`Family::exact`].
    pub fn from_fns(
        count: impl Fn(u32) -> f64 + Send + Sync + 'static,
        exact: impl Fn(u32) -> Result<RuleDesign, Error> + Send + Sync + 'static,
    ) -> Self {
        Self::new(Functions(count, exact))
    }

    /// The rule of a finite space: all its elements, with equal weights.
    pub fn finite(rows: Vec<Vec<f64>>) -> Self {
        let (count, len) = (rows.len(), rows[0].len());
        let whole = RuleDesign::fixed(count as u64, len, u32::MAX, move |index, row| {
            row.copy_from_slice(&rows[index as usize]);
            1.0 / count as f64
        });
        Self::from_fns(move |_| count as f64, move |_| Ok(whole.clone()))
    }

    /// The most points of [`exact`](Self::exact).
    pub fn count(&self, degree: u32) -> f64 {
        self.0.count(degree, Purpose::Degree)
    }

    /// The smallest rule of at least this degree. Callers have checked its count.
    pub fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        self.0.exact(degree, Purpose::Degree)
    }

    /// The highest degree that has at most `count` points, or 0.
    pub fn highest_degree(&self, count: u64, purpose: Purpose) -> u32 {
        // Double, and then bisect, so that no degree far past the answer is asked about.
        let (mut fits, mut step, mut is_bounded) = (0u32, 1u32, false);
        while step > 0 && fits < u32::MAX {
            let trial = fits.saturating_add(step);
            if self.0.count(trial, purpose) <= count as f64 {
                fits = trial;
            } else {
                is_bounded = true;
            }
            step = if is_bounded { step / 2 } else { step.saturating_mul(2) };
        }
        fits
    }

    /// The best rule of at most `count` points, unless that would be below degree 2. A rule
    /// of degree 1 is only antithetic sampling, which a `lattice` set beats.
    pub(crate) fn within(&self, count: u64, purpose: Purpose) -> Result<Option<RuleDesign>, Error> {
        match self.highest_degree(count, purpose) {
            ..2 => Ok(None),
            degree => self.0.within(count, degree, purpose),
        }
    }

    /// The rule, or the replicates of one, that a user gets for `count` points. It is `None` if
    /// there is none that is safe and uses the count.
    pub(crate) fn for_count(&self, count: u64) -> Result<Option<RuleDesign>, Error> {
        // Under this count, the vertices of a polytope gain more by their degree than they lose by
        // leaving up to half of the points unused.
        const SMALL: u64 = 100;
        // A rule that no seed changes cannot be repeated to use the count. From this degree on, it is
        // worth more than the points that it leaves.
        const HIGH: u32 = 29;
        for purpose in [Purpose::Alone, Purpose::Filling] {
            let Some(rule) = self.within(count, purpose)?.filter(RuleDesign::is_resolved) else {
                break;
            };
            let (is_whole, replicates) = (rule.degree == u32::MAX, count / rule.count);
            let rule = if rule.is_unbiased && !is_whole { rule.repeated(replicates) } else { rule };
            let cannot_grow = is_whole || !rule.is_unbiased && rule.degree >= HIGH;
            if cannot_grow || count < SMALL || rule.count as f64 >= 0.85 * count as f64 {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    /// The points of the smallest rule that the integrator may take at a degree, or `u64::MAX`.
    pub(crate) fn count_to_compare(&self, degree: u32) -> u64 {
        self.0.count(degree, Purpose::Comparison) as u64
    }

    /// Whether the space is finite, so that one rule is the whole of it.
    pub(crate) fn is_finite(&self) -> bool {
        self.count(1).is_finite() && self.count(u32::MAX) == self.count(1)
    }

    /// The rule of a degree, unless it is too large for the integrator ever to try.
    fn sample(&self, degree: u32) -> Option<RuleDesign> {
        let fits = self.count_to_compare(degree) <= 1 << 20;
        fits.then(|| self.0.exact(degree, Purpose::Comparison).ok()).flatten()
    }

    /// Whether seeds rotate the rules. That is the same at every degree, so the smallest tells.
    pub(crate) fn is_unbiased(&self) -> bool {
        self.is_finite() || self.sample(1).is_some_and(|rule| rule.is_unbiased)
    }

    /// Whether the rules are products. Below degree 5 an orbit may stand in for them.
    pub(crate) fn is_product(&self) -> bool {
        self.sample(5).is_none_or(|rule| rule.factors.len() > 1)
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").finish_non_exhaustive()
    }
}

/// The integrator's sets on a quotient whose rules no seed can rotate.
#[derive(Clone, Debug)]
pub struct ZoneRules {
    /// Exact rules that are the same for every seed, for smooth integrands.
    pub fixed: Rules,
    /// Unbiased sets for all others.
    pub random: Rules,
}

struct Functions<C, E>(C, E);

impl<C, E> Family for Functions<C, E>
where
    C: Fn(u32) -> f64 + Send + Sync,
    E: Fn(u32) -> Result<RuleDesign, Error> + Send + Sync,
{
    fn count(&self, degree: u32, _: Purpose) -> f64 {
        (self.0)(degree)
    }

    fn exact(&self, degree: u32, _: Purpose) -> Result<RuleDesign, Error> {
        (self.1)(degree)
    }
}
