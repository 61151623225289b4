//! The result of a weighted integration.

use std::fmt;

use lowdisc::{Estimate, Value};

/// A weighted mean, and the weight's normalising constant. It prints as its `mean`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightedMean<V = f64> {
    /// The mean of *f* under the weight exp(*g*), with the reason that the run stopped.
    ///
    /// Its `points` are all evaluations of *g*, including those of the search for peaks. Its
    /// `scheme` counts uniform points. Each of those costs one evaluation where it lies, and one
    /// more for each peak that it is mapped onto.
    pub mean: Estimate<V>,
    /// The logarithm of the mean of exp(*g*) under the space's own measure, from the same points.
    pub log_normalizer: Estimate,
    /// Whether the weight's peaks were searched for. It is false on a space for which this crate
    /// has no importance sampling, where a narrow peak takes as many points as in a plain mean.
    pub has_searched: bool,
}

impl<V: Value> fmt::Display for WeightedMean<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mean.fmt(f)
    }
}
