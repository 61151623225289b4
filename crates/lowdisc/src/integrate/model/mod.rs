//! The error model: from the summaries of a run's sets to an estimate and its 95% interval.
//!
//! It is the same for every space, method and caller. For each series of sets:
//!
//! 1. [`fit`] gives Student's interval, from the spread of the sets' means. For fixed rules, which are
//!    not random, [`fixed`] gives a bound from their differences instead.
//! 2. [`features`] widens it for skewed errors, and for a feature that only a few points have hit.
//! 3. [`jumps`] widens it where the sets could all give a jump the same wrong mean.
//! 4. The estimate is doubtful while a handful of points carry most of the variance.
//!
//! The series are then averaged, with weights from their errors. All components of a value have the
//! same weights, so a linear relation among them, such as a fixed trace, holds for the estimate too.

mod features;
mod fit;
mod fixed;
mod jumps;
mod many_components;
mod series;
mod student;
#[cfg(test)]
mod tests;

use super::estimate::Scheme;
use super::history::History;
use super::tolerance::{Criterion, Goal};
use crate::Error;

/// The rule of three: an event that N independent trials have missed has a probability below 3/N,
/// with 95% confidence.
const RULE_OF_THREE: f64 = 3.0;

/// The evaluations after which an integrand that has had only one value is accepted as constant.
/// They miss an event of probability 2·10⁻⁴ one time in twenty.
const LEAST_POINTS_IF_CONSTANT: u64 = 16_384;

/// A series whose relative weight is below this would not change the result, and is left out.
const LEAST_WEIGHT: f64 = 0.01;

/// The error model of one run, with what it must know besides the sets.
#[derive(Clone, Copy)]
pub(super) struct ErrorModel<'a> {
    /// The dimension of the space.
    pub(super) dimension: usize,
    pub(super) goal: Goal<'a>,
    /// Each component's least and greatest value at any point of the run.
    pub(super) ranges: &'a [[f64; 2]],
}

#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub(super) value: Vec<f64>,
    pub(super) error: Vec<f64>,
    pub(super) is_doubtful: bool,
    pub(super) scheme: Scheme,
    /// The points of the sets that the fit has used.
    pub(super) points: u64,
    /// Each component's lower bound on the error from small features that a few points have hit.
    feature_error: Vec<f64>,
    /// For forecasts, each component's error without the bounds that a few more sets would lift, and
    /// that of as many random points.
    pub(super) typical_error: Vec<f64>,
    pub(super) random_error: Vec<f64>,
    /// The fitted rate p, at which a set's error falls as n⁻ᵖ.
    pub(super) rate: f64,
}

impl ErrorModel<'_> {
    /// The estimate from all series, and the stopping criterion at its value. `intervals` has the
    /// interval of each series, and that of `changed` is up to date. The others are recomputed if
    /// they have enough weight to matter, since the range of the values may have grown.
    pub(super) fn overall(
        &self,
        history: &History,
        intervals: &mut [Option<Interval>],
        changed: usize,
        least_points: u64,
    ) -> Result<Option<(Interval, Criterion)>, Error> {
        let series = &history.series;
        let known = (0..series.len()).filter_map(|index| Some((index, intervals[index].as_ref()?)));
        let Some((largest, own)) = known.max_by_key(|known| series[known.0].points()) else {
            return Ok(None);
        };
        let criterion = self.goal.criterion(&own.value);
        let width = |interval: &Interval| criterion.measure(&interval.error);
        let latest = intervals[changed].as_ref().map_or(0.0, width);
        for (index, interval) in intervals.iter_mut().enumerate().filter(|other| other.0 != changed)
        {
            if let Some(interval) =
                interval.as_mut().filter(|interval| width(interval) * LEAST_WEIGHT.sqrt() < latest)
            {
                *interval = self.interval(&series[index]);
            }
        }

        // A series with few points or sets may look precise only because it has missed the
        // integrand's features.
        let known =
            || (0..series.len()).filter_map(|index| Some((index, intervals[index].as_ref()?)));
        let enough = least_points.min(series[largest].points() / 4);
        let is_eligible = |index: usize| {
            index == largest || series[index].points() >= enough && series[index].sets.len() > 3
        };
        let narrowest = known()
            .filter(|known| is_eligible(known.0))
            .min_by(|a, b| width(a.1).total_cmp(&width(b.1)));
        let best = match (known().find(|known| series[known.0].is_whole_space()), narrowest) {
            (Some((_, whole)), _) => whole.clone(),
            (None, Some((first, own))) => {
                let mut best = own.clone().combine(
                    known().filter(|known| known.0 != first).map(|known| known.1),
                    &criterion,
                );
                // A feature that one series has hit bounds the error, in proportion to that series'
                // share of all points.
                for (index, other) in known() {
                    let share = series[index].points() as f64 / history.points as f64;
                    let errors = best.error.iter_mut().zip(&other.feature_error);
                    errors.for_each(|(error, feature)| *error = error.max(share * feature));
                }
                best.with_constants(history, self.goal.is_norm())
            }
            (None, None) => return Ok(None),
        };
        // The values are finite, and their sums may not be.
        if !best.value.iter().chain(&best.error).all(|x| x.is_finite()) {
            return Err(Error::Overflow);
        }
        let criterion = self.goal.criterion(&best.value);
        Ok(Some((best, criterion)))
    }
}

impl Interval {
    /// Averages in the intervals of other series, each weighted by its inverse squared error.
    ///
    /// No other series gets more weight per point than this one. A series that has missed the tail
    /// of a skewed integrand looks too precise, and would bias the mean.
    fn combine<'a>(
        mut self,
        others: impl Iterator<Item = &'a Self>,
        criterion: &Criterion,
    ) -> Self {
        let (own, points, mut total) = (criterion.measure(&self.error), self.points as f64, 1.0);
        for other in others.filter(|other| !other.is_doubtful) {
            let weight =
                (own / criterion.measure(&other.error)).powi(2).min(other.points as f64 / points);
            // The error from a handful of points is too uncertain to serve as a weight.
            if weight < LEAST_WEIGHT || other.points < 8 {
                continue;
            }
            total += weight;
            let share = weight / total;
            for (i, (value, error)) in self.value.iter_mut().zip(&mut self.error).enumerate() {
                *value += share * (other.value[i] - *value);
                *error = libm::hypot((1.0 - share) * *error, share * other.error[i]);
            }
        }
        self
    }

    /// Allows for components that have had one value at every point so far.
    ///
    /// Such a component may be the indicator of a rare event or of its complement, with a step as
    /// high as the value, or of height 1 if the value is 0. The rule of three bounds the error from
    /// that. If other components vary, it is more likely a constant entry of a tensor. So under a
    /// tolerance on the norm, or after many points, its error is capped at the largest of theirs.
    fn with_constants(mut self, history: &History, is_norm: bool) -> Self {
        let is_constant = |&[least, most]: &[f64; 2]| least == most;
        let all_constant = history.ranges.iter().all(is_constant);
        let is_early = history.points < LEAST_POINTS_IF_CONSTANT;
        let is_fixed = !is_early || !all_constant && is_norm;
        let largest = self.error.iter().fold(0.0, |most, &error| error.max(most));
        for (error, range) in self.error.iter_mut().zip(&history.ranges) {
            if is_constant(range) {
                let step = if range[0] == 0.0 { 1.0 } else { range[0].abs() };
                let unseen = step * (RULE_OF_THREE / history.points as f64);
                *error =
                    error.max(if is_fixed && largest > 0.0 { unseen.min(largest) } else { unseen });
            }
        }
        self.is_doubtful |= all_constant && is_early;
        self
    }
}
