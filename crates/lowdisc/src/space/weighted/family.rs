//! A space's rules of every size. A family can count a rule's points without building it.

use std::{fmt, sync::Arc};

use super::RuleDesign;
use crate::Error;

/// A rule for each degree from 1.
pub trait Family: Send + Sync {
    /// The most points that the rule of a degree has, or infinity if there is none. It must be
    /// quick, and must not fall as the degree rises.
    fn count(&self, degree: u32) -> f64;

    /// A rule of at least this degree. Callers have checked its count.
    fn exact(&self, degree: u32) -> Result<RuleDesign, Error>;

    /// The best rule of at most `count` points, of which `degree` is the highest that fits.
    /// Override it where the points that are left over can be put to use.
    fn within(&self, count: u64, degree: u32) -> Result<RuleDesign, Error> {
        let _ = count;
        self.exact(degree)
    }
}

/// A [`Family`] of any type, and the ways to make one from others.
#[derive(Clone)]
pub struct Rules(Arc<dyn Family>);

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

    /// [`Family::count`].
    pub fn count(&self, degree: u32) -> f64 {
        self.0.count(degree)
    }

    /// [`Family::exact`].
    pub fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        self.0.exact(degree)
    }

    /// Whether seeds turn the rules. That is the same at every degree, so the smallest tells.
    pub(crate) fn is_unbiased(&self) -> bool {
        // Past this size no rule is tried, so none is built to find out.
        const LARGEST: f64 = (1 << 20) as f64;
        self.count(1) <= LARGEST && self.exact(1).is_ok_and(|rule| rule.is_unbiased)
    }

    /// The highest degree that has at most `count` points, or 0.
    pub fn highest_degree(&self, count: u64) -> u32 {
        // Double, and then bisect, so that no degree far past the answer is asked about.
        let (mut fits, mut step, mut is_bounded) = (0u32, 1u32, false);
        while step > 0 && fits < u32::MAX {
            let trial = fits.saturating_add(step);
            if self.count(trial) <= count as f64 {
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
    pub(crate) fn within(&self, count: u64) -> Result<Option<RuleDesign>, Error> {
        let degree = Some(self.highest_degree(count)).filter(|&degree| degree >= 2);
        degree.map(|degree| Ok(self.0.within(count, degree)?.repeated_within(count))).transpose()
    }

    /// The best rule of at most `count` points that keeps a `degree` which fits.
    fn keeping(&self, degree: u32, count: u64) -> Result<RuleDesign, Error> {
        // A staggered rule is only nearly exact in the upper half of its degrees. Above this one
        // that error is too small to outweigh the points that it puts to use.
        const KEPT: u32 = 3;
        let rule = self.0.within(count, self.highest_degree(count))?;
        if rule.degree >= degree.min(KEPT) { Ok(rule) } else { self.exact(degree) }
    }

    /// Each rule, changed by `change`. A polynomial of degree t in the new elements has degree
    /// `factor`·t in the old ones.
    #[must_use]
    pub fn map(
        self,
        factor: u32,
        change: impl Fn(RuleDesign) -> RuleDesign + Send + Sync + 'static,
    ) -> Self {
        Self::new(Image { from: self, factor, change })
    }

    /// The image of each rule under a fixed map to elements of length `len`.
    #[must_use]
    pub fn image(
        self,
        factor: u32,
        len: usize,
        map: impl Fn(&[f64], &mut [f64]) + Copy + Send + Sync + 'static,
    ) -> Self {
        self.map(factor, move |rule| rule.map(len, move |_| Ok(map)))
    }

    /// Pausinger's pairing, with weights: [`RuleDesign::times`] for each degree.
    #[must_use]
    pub fn times(
        self,
        inner: Self,
        len: usize,
        join: impl Fn(&[f64], &[f64], &mut [f64]) + Clone + Send + Sync + 'static,
    ) -> Self {
        let pair = move |outer: RuleDesign, inner| outer.times(inner, len, join.clone());
        Self::new(Pairing { outer: self, inner, pair })
    }

    /// [`RuleDesign::beside`] for each degree.
    #[must_use]
    pub fn beside(self, inner: Self) -> Self {
        Self::new(Pairing { outer: self, inner, pair: RuleDesign::beside })
    }

    /// For each degree, the rule with fewer points. This family wins a tie.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::new(Either(self, other))
    }
}

impl fmt::Debug for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rules").finish_non_exhaustive()
    }
}

struct Functions<C, E>(C, E);

impl<C, E> Family for Functions<C, E>
where
    C: Fn(u32) -> f64 + Send + Sync,
    E: Fn(u32) -> Result<RuleDesign, Error> + Send + Sync,
{
    fn count(&self, degree: u32) -> f64 {
        (self.0)(degree)
    }

    fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        (self.1)(degree)
    }
}

struct Image<F> {
    from: Rules,
    factor: u32,
    change: F,
}

impl<F: Fn(RuleDesign) -> RuleDesign> Image<F> {
    fn apply(&self, rule: RuleDesign) -> RuleDesign {
        let degree = if rule.degree == u32::MAX { u32::MAX } else { rule.degree / self.factor };
        (self.change)(RuleDesign { degree, ..rule })
    }
}

impl<F: Fn(RuleDesign) -> RuleDesign + Send + Sync> Family for Image<F> {
    fn count(&self, degree: u32) -> f64 {
        self.from.count(degree.saturating_mul(self.factor))
    }

    fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        Ok(self.apply(self.from.exact(degree.saturating_mul(self.factor))?))
    }

    fn within(&self, count: u64, _: u32) -> Result<RuleDesign, Error> {
        Ok(self.apply(self.from.0.within(count, self.from.highest_degree(count))?))
    }
}

struct Pairing<F> {
    outer: Rules,
    inner: Rules,
    pair: F,
}

impl<F: Fn(RuleDesign, RuleDesign) -> RuleDesign + Send + Sync> Family for Pairing<F> {
    fn count(&self, degree: u32) -> f64 {
        self.outer.count(degree) * self.inner.count(degree)
    }

    fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        Ok((self.pair)(self.outer.exact(degree)?, self.inner.exact(degree)?))
    }

    /// The factors share the spare points equally, and each takes what the other leaves.
    fn within(&self, count: u64, degree: u32) -> Result<RuleDesign, Error> {
        let share = self.outer.count(degree) * (count as f64 / self.count(degree)).sqrt();
        let mut outer = self.outer.keeping(degree, share as u64)?;
        let inner = self.inner.keeping(degree, count / outer.count)?;
        if count / inner.count > share as u64 {
            outer = self.outer.keeping(degree, count / inner.count)?;
        }
        Ok((self.pair)(outer, inner))
    }
}

struct Either(Rules, Rules);

impl Either {
    fn fewer(&self, degree: u32) -> &Rules {
        if self.0.count(degree) <= self.1.count(degree) { &self.0 } else { &self.1 }
    }
}

impl Family for Either {
    fn count(&self, degree: u32) -> f64 {
        self.0.count(degree).min(self.1.count(degree))
    }

    fn exact(&self, degree: u32) -> Result<RuleDesign, Error> {
        self.fewer(degree).exact(degree)
    }

    fn within(&self, count: u64, degree: u32) -> Result<RuleDesign, Error> {
        self.fewer(degree).0.within(count, degree)
    }
}
