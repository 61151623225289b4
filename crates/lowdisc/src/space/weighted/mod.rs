//! Designs with weights, and the ways in which they combine.

mod combine;
mod factor;
mod family;
mod pairs;

use std::sync::Arc;

use super::Design;
use crate::{Error, derive_seed};
pub(crate) use factor::{Factor, Spacing};
pub use family::{Family, Purpose, Rules, ZoneRules};
use pairs::{Join, Pairs};

/// A quadrature rule whose seed is still to be chosen.
#[derive(Clone, Debug)]
pub struct RuleDesign {
    /// Its rows are an element's, and then the weight.
    pub rows: Design,
    /// The length of an element's row.
    pub len: usize,
    /// The number of points.
    pub count: u64,
    /// The degree up to which it is exact. It is `u32::MAX` on a finite space.
    pub degree: u32,
    /// Whether the seed rotates it at random, so that its mean over seeds is the integral.
    pub is_unbiased: bool,
    /// The sets whose product it is, from the outermost. Finite spaces are left out.
    pub(crate) factors: Vec<Factor>,
    /// The most inner points that each of its points could still be paired with, by
    /// [`factor::most_inner_points`]. It is below 1 if one of its own factors is paired with too
    /// many.
    most_inner: f64,
}

impl RuleDesign {
    /// The unbiased rule with these rows, which is no product.
    pub fn new(rows: Design, count: u64, len: usize, degree: u32) -> Self {
        let (factors, most_inner) = match degree {
            u32::MAX => (Vec::new(), f64::INFINITY),
            _ => (vec![Factor::new(count, Spacing::Rotated)], factor::most_inner_points(degree)),
        };
        Self { rows, len, count, degree, is_unbiased: true, factors, most_inner }
    }

    /// Marks it as equal steps along each of some axes, with these numbers of points and degrees.
    #[must_use]
    pub fn on_axes(self, axes: impl IntoIterator<Item = (u64, u32)>) -> Self {
        let (mut factors, mut most_inner) = (Vec::new(), f64::INFINITY);
        for (count, degree) in axes {
            factors.push(Factor::new(count, Spacing::Steps));
            most_inner = (most_inner / count as f64).min(factor::most_inner_points(degree));
        }
        Self { factors, most_inner, ..self }
    }

    /// Marks it as equal steps round a circle.
    #[must_use]
    pub fn on_circle(self) -> Self {
        let axis = (self.count, self.degree);
        self.on_axes([axis])
    }

    /// Marks it as no product, and as nearly exact up to `degree`.
    #[must_use]
    pub fn nearly_exact(self, degree: u32) -> Self {
        let Self { factors, most_inner, .. } =
            Self::new(self.rows.clone(), self.count, self.len, degree);
        Self { factors, most_inner, ..self }
    }

    /// The same points, with another claim on their degree.
    #[must_use]
    pub fn with_degree(self, degree: u32) -> Self {
        Self { degree, ..self }
    }

    /// Whether it is no worse than random points on a kink in any one of its factors.
    fn is_resolved(&self) -> bool {
        self.most_inner >= 1.0
    }

    /// A rule that no seed changes. `point` writes the element at an index, and returns its weight.
    pub fn fixed(
        count: u64,
        len: usize,
        degree: u32,
        point: impl Fn(u64, &mut [f64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        let point = Arc::new(point);
        let rows = Design::from_fn(count, len + 1, move |_| {
            let point = Arc::clone(&point);
            move |index, row: &mut [f64]| row[len] = point(index, &mut row[..len])
        });
        // A sum over a whole finite space is exact, and so needs no randomisation.
        Self { is_unbiased: degree == u32::MAX, ..Self::new(rows, count, len, degree) }
    }

    /// The first `count` points of an unbiased design, with equal weights.
    pub fn equal(points: Design, count: u64, len: usize, degree: u32) -> Self {
        let rows = points.map_rows((len, len + 1), move |_| {
            Ok(move |_, from: &[f64], to: &mut [f64]| {
                to[..len].copy_from_slice(from);
                to[len] = 1.0 / count as f64;
            })
        });
        Self::new(rows, count, len, degree)
    }

    /// The image under a map to elements of length `len`, which `transform` makes from the seed.
    #[must_use]
    pub fn map<F>(
        self,
        len: usize,
        transform: impl Fn(u64) -> Result<F, Error> + Send + Sync + 'static,
    ) -> Self
    where
        F: Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
    {
        let from_len = self.len;
        let rows = self.rows.map_rows((from_len + 1, len + 1), move |seed| {
            let transform = transform(derive_seed(!seed, 0))?;
            Ok(move |_, from: &[f64], to: &mut [f64]| {
                transform(&from[..from_len], &mut to[..len]);
                to[len] = from[from_len];
            })
        });
        Self { rows, len, ..self }
    }

    /// The image under a uniformly random isometry, which `motion` makes from the seed.
    #[must_use]
    pub fn rotated<F>(
        self,
        motion: impl Fn(u64) -> Result<F, Error> + Send + Sync + 'static,
    ) -> Self
    where
        F: Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
    {
        let len = self.len;
        Self { is_unbiased: true, ..self.map(len, motion) }
    }

    /// Every point of this rule joined with every point of `inner`, with the weights multiplied.
    ///
    /// `inner` is rotated independently for each outer point. That keeps the degree, and avoids
    /// rows of aligned points, whose errors on a kink would add up.
    #[must_use]
    pub fn times(
        self,
        inner: Self,
        len: usize,
        join: impl Fn(&[f64], &[f64], &mut [f64]) + Send + Sync + 'static,
    ) -> Self {
        let (count, degree) =
            (self.count.saturating_mul(inner.count), self.degree.min(inner.degree));
        let is_unbiased = self.is_unbiased && inner.is_unbiased;
        let factors = [&self.factors[..], &inner.factors].concat();
        let most_inner = (self.most_inner / inner.count as f64).min(inner.most_inner);
        let join: Arc<Join> = Arc::new(join);
        let rows = Design::new(move |seed| {
            Ok(Box::new(Pairs::new(&self, inner.clone(), len, Arc::clone(&join), seed)?))
        });
        Self { rows, len, count, degree, is_unbiased, factors, most_inner }
    }

    /// The product rule, whose rows are the two side by side.
    #[must_use]
    pub fn beside(self, inner: Self) -> Self {
        let len = self.len + inner.len;
        self.times(inner, len, side_by_side)
    }

    /// `replicates` independently rotated replicates, as one rule.
    #[must_use]
    pub(crate) fn repeated(self, replicates: u64) -> Self {
        match replicates {
            ..2 => self,
            _ => Self::fixed(replicates, 0, u32::MAX, move |_, _| 1.0 / replicates as f64)
                .beside(self),
        }
    }
}

pub(super) fn side_by_side(first: &[f64], second: &[f64], row: &mut [f64]) {
    let parts = row.split_at_mut(first.len());
    parts.0.copy_from_slice(first);
    parts.1.copy_from_slice(second);
}
