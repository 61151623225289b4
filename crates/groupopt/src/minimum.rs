//! The result of a search.

use lowdisc::Stop;

/// The lowest point that a search has found, and the next best.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Minimum<X> {
    /// The point. On a quotient it may be any of its images.
    pub x: X,
    /// The function's value there.
    pub value: f64,
    /// The number of evaluations.
    pub points: u64,
    /// [`Stop::Tolerance`] if the search ran its course and each of the `minima` has converged.
    /// That does not prove that none is lower. Otherwise it is the budget that cut it short.
    /// With no budget, [`Stop::PointBudget`] means that the last round still found a lower minimum.
    pub stop: Stop,
    /// The best distinct local minima, from the lowest, which is `x`. There are as many as were
    /// [asked for](crate::Minimizer::with_keep), unless fewer were found. If a budget has cut the
    /// search short, some may still be on their way down.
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

impl Minimum<Vec<f64>> {
    /// The same result, with each row turned into an element.
    pub(crate) fn map<X>(self, element: impl Fn(&[f64]) -> X) -> Minimum<X> {
        let Self { x, value, points, stop, minima } = self;
        let minima = minima.iter().map(|own| LocalMinimum { x: element(&own.x), value: own.value });
        Minimum { x: element(&x), value, points, stop, minima: minima.collect() }
    }
}
