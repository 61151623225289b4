//! The result of a search.

use std::fmt;

use lowdisc::Stop;

/// The lowest point that a search has found, and the next best local minima.
///
/// It prints as its value, followed by the reason if a budget cut the search short.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimum<X> {
    /// The point. On a quotient it may be any of the equivalent points.
    pub x: X,
    /// The function's value there.
    pub value: f64,
    /// The number of evaluations.
    pub points: u64,
    /// [`Stop::Tolerance`] if the search ended by its own criterion and each of the `minima` has
    /// converged. That does not prove that there is no lower minimum. Otherwise it names the budget
    /// that cut the search short. With no budget, [`Stop::PointBudget`] means that the last round
    /// still found a lower minimum.
    pub stop: Stop,
    /// The best distinct local minima, from the lowest, which is `x`. There are as many as were
    /// [asked for](crate::Minimizer::with_keep), unless fewer were found. If a budget has cut the
    /// search short, some may not have converged.
    pub minima: Vec<LocalMinimum<X>>,
}

/// A point at the bottom of a basin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalMinimum<X> {
    /// The point.
    pub x: X,
    /// The function's value there.
    pub value: f64,
}

impl<X> fmt::Display for Minimum<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)?;
        if self.stop == Stop::Tolerance { Ok(()) } else { write!(f, " ({})", self.stop) }
    }
}

impl Minimum<Vec<f64>> {
    /// The same result, with each row converted to an element.
    pub(crate) fn map<X>(self, element: impl Fn(&[f64]) -> X) -> Minimum<X> {
        let Self { x, value, points, stop, minima } = self;
        let minima = minima.iter().map(|own| LocalMinimum { x: element(&own.x), value: own.value });
        Minimum { x: element(&x), value, points, stop, minima: minima.collect() }
    }
}
