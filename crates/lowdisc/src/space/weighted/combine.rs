//! The ways to make a family of rules from others.

use super::{Factor, Family, Purpose, RuleDesign, Rules, Spacing};
use crate::{Design, Error, derive_seed};

impl Rules {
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

    /// The image of each rule under a section of a quadratic map, for the polynomials that are functions
    /// of that map. One of degree 2t or 2t + 1 in the new elements has degree t in the old ones.
    #[must_use]
    pub fn quadratic_preimage(self, len: usize, section: fn(&[f64], &mut [f64])) -> Self {
        Self::new(Preimage(self.image(1, len, section)))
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

    /// [`times`](Self::times), where `join` takes its two arguments in either order, and every entry
    /// of an element depends on both. A function of one of them alone is too rare to plan for.
    ///
    /// The seed picks which argument is the outer one. That halves the chance that replicates agree on
    /// a jump in one of them, as four times the outer points would.
    #[must_use]
    pub fn mixed_with(
        self,
        inner: Self,
        len: usize,
        join: impl Fn(&[f64], &[f64], &mut [f64]) + Copy + Send + Sync + 'static,
    ) -> Self {
        let pair = move |outer: RuleDesign, inner: RuleDesign| {
            let (count, most_inner) =
                (outer.count * inner.count.min(4), outer.most_inner.min(inner.most_inner));
            let swapped = outer.clone().times(inner.clone(), len, move |a, b, row| join(b, a, row));
            let rule = outer.times(inner, len, join);
            let both = [rule.rows.clone(), swapped.rows];
            let rows =
                Design::new(move |seed| both[(derive_seed(!seed, 1) % 2) as usize].generator(seed));
            RuleDesign {
                rows,
                factors: vec![Factor::new(count, Spacing::Rotated)],
                most_inner,
                ..rule
            }
        };
        Self::new(Pairing { outer: self, inner, pair })
    }

    /// The product rules, whose rows are the two side by side. The family with more points is the
    /// outer one, since it can resolve more inner points.
    #[must_use]
    pub fn beside(self, second: Self) -> Self {
        if self.count(7) >= second.count(7) {
            return Self::new(Pairing { outer: self, inner: second, pair: RuleDesign::beside });
        }
        let pair = |second: RuleDesign, first: RuleDesign| {
            let len = first.len + second.len;
            second.times(first, len, |b, a, row| super::side_by_side(a, b, row))
        };
        Self::new(Pairing { outer: second, inner: self, pair })
    }

    /// For each degree, the rule with fewer points. This family wins a tie.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self::new(Either(self, other))
    }

    /// These rules for the purposes up to `last`, and none for the others.
    #[must_use]
    pub fn up_to(self, last: Purpose) -> Self {
        Self::new(Only(self, last))
    }

    /// These rules, but `others` for one purpose.
    #[must_use]
    pub fn except_for(self, purpose: Purpose, others: Self) -> Self {
        Self::new(ByPurpose(move |own| if own == purpose { others.clone() } else { self.clone() }))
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
        // The inner points that a factor allows grow as the cube of its degree.
        let most_inner =
            (rule.most_inner / f64::from(self.factor.pow(3))).max(rule.most_inner.min(1.0));
        (self.change)(RuleDesign { degree, most_inner, ..rule })
    }
}

impl<F: Fn(RuleDesign) -> RuleDesign + Send + Sync> Family for Image<F> {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.from.0.count(degree.saturating_mul(self.factor), purpose)
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        Ok(self.apply(self.from.0.exact(degree.saturating_mul(self.factor), purpose)?))
    }

    fn within(&self, count: u64, _: u32, purpose: Purpose) -> Result<Option<RuleDesign>, Error> {
        Ok(self.from.within(count, purpose)?.map(|rule| self.apply(rule)))
    }
}

struct Preimage(Rules);

impl Preimage {
    fn doubled(rule: RuleDesign) -> RuleDesign {
        let degree = rule.degree.saturating_mul(2) | 1;
        rule.with_degree(degree)
    }
}

impl Family for Preimage {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.0.0.count((degree / 2).max(1), purpose)
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        self.0.0.exact((degree / 2).max(1), purpose).map(Self::doubled)
    }

    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        Ok(self.0.0.within(count, (degree / 2).max(1), purpose)?.map(Self::doubled))
    }
}

struct Pairing<F> {
    outer: Rules,
    inner: Rules,
    pair: F,
}

impl<F: Fn(RuleDesign, RuleDesign) -> RuleDesign> Pairing<F> {
    /// The product of at most `count` points that keeps `degree`, with about `share` outer ones.
    /// Each factor takes what the other leaves.
    fn shared(
        &self,
        (count, share): (u64, u64),
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        // A rule that is made by count is only nearly exact in the upper half of its degrees. Above
        // this degree, that error matters less than the gain from using all the points.
        const KEPT: u32 = 3;
        let factor = |rules: &Rules, count| match rules.within(count, purpose)? {
            Some(rule) if rule.degree < degree.min(KEPT) => {
                rules.0.exact(degree, purpose).map(Some)
            }
            rule => Ok(rule),
        };
        let Some(mut outer) = factor(&self.outer, share)? else { return Ok(None) };
        let Some(inner) = factor(&self.inner, count / outer.count)? else { return Ok(None) };
        if count / inner.count > share {
            outer = factor(&self.outer, count / inner.count)?.unwrap_or(outer);
        }
        Ok(Some((self.pair)(outer, inner)))
    }
}

impl<F: Fn(RuleDesign, RuleDesign) -> RuleDesign + Send + Sync> Family for Pairing<F> {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.outer.0.count(degree, purpose) * self.inner.0.count(degree, purpose)
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        Ok((self.pair)(self.outer.0.exact(degree, purpose)?, self.inner.0.exact(degree, purpose)?))
    }

    /// The factors share the spare points equally. If the outer one must be resolved and is not, it
    /// takes points from the inner one.
    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        // With a lower degree than this in one factor, a lattice is the better set.
        const LEAST_DEGREE: u32 = 5;
        let spare = (count as f64 / self.count(degree, purpose)).sqrt();
        let (mut share, mut degree) =
            ((self.outer.0.count(degree, purpose) * spare) as u64, degree);
        loop {
            let rule = self.shared((count, share), degree, purpose)?;
            if purpose < Purpose::Alone || rule.as_ref().is_none_or(RuleDesign::is_resolved) {
                return Ok(rule);
            }
            share += share.div_ceil(8);
            degree = degree.min(self.inner.highest_degree(count / share, purpose));
            if degree < LEAST_DEGREE {
                return Ok(None);
            }
        }
    }
}

struct Either(Rules, Rules);

impl Either {
    /// The two, with that of fewer points first.
    fn ranked(&self, degree: u32, purpose: Purpose) -> [&Rules; 2] {
        let Self(first, second) = self;
        let is_first = first.0.count(degree, purpose) <= second.0.count(degree, purpose);
        if is_first { [first, second] } else { [second, first] }
    }
}

impl Family for Either {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.0.0.count(degree, purpose).min(self.1.0.count(degree, purpose))
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        self.ranked(degree, purpose)[0].0.exact(degree, purpose)
    }

    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        let [first, second] = self.ranked(degree, purpose);
        first
            .within(count, purpose)?
            .map_or_else(|| second.within(count, purpose), |rule| Ok(Some(rule)))
    }
}

struct ByPurpose<F>(F);

impl<F: Fn(Purpose) -> Rules + Send + Sync> Family for ByPurpose<F> {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.0(purpose).0.count(degree, purpose)
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        self.0(purpose).0.exact(degree, purpose)
    }

    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        self.0(purpose).0.within(count, degree, purpose)
    }
}

struct Only(Rules, Purpose);

impl Family for Only {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        if purpose <= self.1 { self.0.0.count(degree, purpose) } else { f64::INFINITY }
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        self.0.0.exact(degree, purpose)
    }
}
