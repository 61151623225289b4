//! The interval of one series of sets.

use super::fit::{Fit, RATES, Regression};
use super::student::quantile;
use super::{ErrorModel, Interval, features, fixed, jumps, many_components};
use crate::integrate::estimate::Scheme;
use crate::integrate::history::{self, Series, Set};
use crate::integrate::tolerance::norm;

/// The factor that widens an interval from this many sets. A run ends at the first interval that is
/// narrow enough, which favours intervals that are narrow by chance (optional stopping). The 8%
/// comes from the calibration study. Past 32 sets the bias decreases as one over their number.
fn stopping_factor(sets: usize) -> f64 {
    1.0 + 0.08 * (32.0 / sets as f64).min(1.0)
}

/// A further factor on a circle. There the variance of a jump's error depends on how near the
/// length of its arc is to a whole number of steps. So it differs from set to set, and the errors
/// have heavy tails.
const CIRCLE_FACTOR: f64 = 1.15;

/// The interval of an evenly spread set is at most this times that of as many random points. A set
/// that holds x and −x has only half as many distinct values of an even function.
const WORST_OVER_RANDOM: f64 = std::f64::consts::SQRT_2;

/// That bound is used if there are fewer sets than this, since their own spread is then very
/// uncertain.
const FEW_SETS: usize = 6;

/// A set that is this many times smaller than the largest has little weight in the estimate. A
/// value that only such sets have hit is treated as one that the estimate has missed.
const SMALL: u64 = 4;

/// If all components have one scale, a component whose error is below this fraction of the norm of
/// all errors cannot make the estimate doubtful.
const NEGLIGIBLE: f64 = 0.01;

/// The fits' estimate, with the same weights for every component.
struct Combination {
    /// The first set that has a weight.
    start: usize,
    value: Vec<f64>,
    half_widths: Vec<f64>,
}

/// One component's error.
struct Component {
    error: f64,
    typical_error: f64,
    spike: features::Spike,
}

impl ErrorModel<'_> {
    /// The series must have a set.
    pub(in crate::integrate) fn interval(&self, series: &Series) -> Interval {
        let regression = Regression::new(series, self.dimension);
        let fit = |i| match regression.fit(i, self.rounding(i)) {
            fit if series.is_fixed => fixed::refit(fit, &series.sets, i),
            fit => fit,
        };
        let fits: Vec<_> = (0..self.ranges.len()).map(fit).collect();
        let probabilities: [f64; RATES] = std::array::from_fn(|r| match fits.len() {
            0 => 1.0 / RATES as f64,
            len => fits.iter().map(|fit| fit.probabilities[r]).sum::<f64>() / len as f64,
        });
        let combination = self.combination(series, &regression, &fits, probabilities);
        let mut unseen = vec![None; series.sets.len()];
        let component = |(i, fit): (usize, &Fit)| {
            let start = fit.start.max(combination.start);
            let unseen = *unseen[start].get_or_insert_with(|| {
                let large = first_large(series).min(series.sets.len().saturating_sub(3));
                jumps::unseen_by_sets(&series.sets[start.max(large)..])
            });
            self.component(series, (i, fit), &combination, unseen)
        };
        let components: Vec<_> = fits.iter().enumerate().map(component).collect();
        let list = |field: fn(&Component) -> f64| components.iter().map(field).collect::<Vec<_>>();

        let Combination { start, value, half_widths } = combination;
        let (sets, error) = (&series.sets[start..], list(|own| own.error));
        let points = history::points(sets);
        let scatters: Vec<_> = (0..value.len()).map(|i| scatter(sets, i, value[i])).collect();
        let whole = |numbers: &[f64]| self.goal.has_one_scale().then(|| norm(numbers));
        let (negligible, whole_scatter) =
            (NEGLIGIBLE * whole(&half_widths).unwrap_or(0.0), whole(&scatters));
        let is_doubtful = |(i, own): (usize, &Component)| {
            let farthest = (self.ranges[i][1] - value[i]).max(value[i] - self.ranges[i][0]);
            // Among many components some have a spike by chance, so the threshold grows with their
            // number. Differences at the level of rounding are not peaks.
            own.spike.recent > (value.len() as f64).sqrt() && own.spike.error > negligible
                || farthest > features::NOISE * self.rounding(i)
                    && features::is_peaked(
                        farthest,
                        whole_scatter.unwrap_or(scatters[i]),
                        own.error,
                        points,
                    )
        };
        Interval {
            is_doubtful: !series.is_whole_space() && components.iter().enumerate().any(is_doubtful),
            scheme: scheme(series),
            points,
            feature_error: list(|own| own.spike.error),
            typical_error: list(|own| own.typical_error),
            random_error: scatters.iter().map(|scatter| scatter * (2.0 / points as f64)).collect(),
            rate: regression.rate(probabilities),
            value,
            error,
        }
    }

    /// Widens one component's fitted interval. `unseen` is the error that a jump of height 1 could
    /// have without showing in the spread of the sets.
    fn component(
        &self,
        series: &Series,
        (i, fit): (usize, &Fit),
        combination: &Combination,
        unseen: f64,
    ) -> Component {
        let (sets, rounding, extremes) = (&series.sets[..], self.rounding(i), self.ranges[i]);
        let (mut fitted, mut spike) = (combination.half_widths[i], features::Spike::default());
        if series.is_whole_space() {
            // Only an integrand with noise of its own differs from one sum to the next.
            let error = if sets.len() > 1 { fitted.max(rounding) } else { rounding };
            return Component { error, typical_error: error, spike };
        }
        let (window, large) =
            (&sets[fit.start..], &sets[first_large(series).max(combination.start)..]);
        let range = (extremes[1] - extremes[0]).min(f64::MAX);
        let mut unseen = range * unseen;
        if !series.is_sequence() {
            spike = features::spike(sets, i, rounding);
            fitted *= if self.dimension == 1 { CIRCLE_FACTOR } else { 1.0 };
        } else if sets[0].factors.is_empty() {
            let least;
            [least, unseen] = jumps::unseen_by_sequence(series, i, fit.standard_error, range);
            fitted = fitted.max(quantile(sets.len().max(2) - 1) * least);
        }
        let mut spread = (stopping_factor(window.len()) * fitted).max(unseen);
        if !series.is_sequence() && window.len() < FEW_SETS {
            spread =
                spread.min(random_half_width(&sets[combination.start..], i, combination.value[i]));
        }
        let skew = features::skew(large, i, extremes, fit.standard_error.min(spread));
        let bounds = [
            spike.error,
            features::outlier(large, i, extremes),
            range * jumps::unseen_step(window, i),
        ];
        let least = bounds.into_iter().fold(rounding, f64::max);
        let error = (spread + skew).max(least).min(f64::MAX);
        Component { error, typical_error: fitted.max(least).min(error), spike }
    }

    /// The points and weights, and so the values, are themselves rounded.
    fn rounding(&self, component: usize) -> f64 {
        let [least, most] = self.ranges[component];
        4.0 * f64::EPSILON * least.abs().max(most.abs())
    }

    /// Each component's fit has its own best window of sets. This picks the one window that is best
    /// for all of them. If the centre of an interval of half-width h moves by d, the half-width
    /// √(h² + 4d²) keeps its coverage.
    fn combination(
        &self,
        series: &Series,
        regression: &Regression<'_>,
        fits: &[Fit],
        probabilities: [f64; RATES],
    ) -> Combination {
        let sets = &series.sets[..];
        if series.is_fixed {
            let (value, half_widths) = fits.iter().map(|fit| (fit.mean, fit.half_width)).unzip();
            return Combination { start: fixed::first_compared(sets), value, half_widths };
        }
        let from = |start: usize| {
            let shares = regression.shares(start, probabilities);
            let component = |(i, fit): (usize, &Fit)| {
                let origin = sets[sets.len() - 1].moments[i].mean;
                let terms = sets[start..].iter().zip(&shares);
                let value = origin
                    + terms.map(|(set, share)| share * (set.moments[i].mean - origin)).sum::<f64>();
                (value, libm::hypot(fit.half_width, 2.0 * (value - fit.mean)))
            };
            let (value, half_widths) = fits.iter().enumerate().map(component).unzip();
            Combination { start, value, half_widths }
        };
        let starts: std::collections::BTreeSet<_> = fits.iter().map(|fit| fit.start).collect();
        let of_two = (!series.is_sequence()).then(|| many_components::estimate(sets)).flatten();
        let of_two = of_two.map(|(value, half_widths)| Combination {
            start: sets.len() - 2,
            value,
            half_widths,
        });
        let mut candidates = starts.into_iter().map(from).chain(of_two).peekable();
        let criterion = self.goal.criterion(candidates.peek().map_or(&[], |first| &first.value));
        let size = |candidate: &Combination| criterion.measure(&candidate.half_widths);
        candidates.min_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_else(|| from(0))
    }
}

/// The index of the first of the large sets, which carry nearly all the weight.
fn first_large(series: &Series) -> usize {
    let is_small = |set: &Set| !series.is_sequence() && SMALL * set.size() < series.size();
    series.sets.partition_point(is_small)
}

/// The root of the sum of all values' squared differences from `centre`.
fn scatter(sets: &[Set], component: usize, centre: f64) -> f64 {
    let parts = |set: &Set| {
        let moments = set.moments[component];
        [moments.scatter, (moments.mean - centre) * (set.count as f64).sqrt()]
    };
    norm(&sets.iter().flat_map(parts).collect::<Vec<_>>())
}

/// The bound on the half-width that comes from the variance of the values, as for random points.
fn random_half_width(sets: &[Set], component: usize, centre: f64) -> f64 {
    let (points, resolution) =
        (history::points(sets), sets.iter().map(Set::resolution).sum::<u64>());
    let deviation = scatter(sets, component, centre) / (points.max(2) as f64 - 1.0).sqrt();
    WORST_OVER_RANDOM * quantile(resolution.max(2) as usize - 1) * deviation
        / (resolution as f64).sqrt()
}

/// Describes the sets of over two thirds of the largest size, or else the two largest.
fn scheme(series: &Series) -> Scheme {
    let is_smaller = |set: &Set| !series.is_sequence() && 3 * set.size() <= 2 * series.size();
    let sets = &series.sets
        [series.sets.partition_point(is_smaller).min(series.sets.len().saturating_sub(2))..];
    let copies = sets.iter().map(|set| set.repeats).sum();
    Scheme { kind: series.kind, copies, points_per_copy: history::points(sets) / copies }
}
