//! The interval of one series of sets.

use super::fit::{Fit, Ladder, RATES};
use super::student::quantile;
use super::{Assessor, Interval, features, fixed, jumps, spectrum};
use crate::integrate::estimate::Scheme;
use crate::integrate::history::{self, Series, Set};
use crate::integrate::tolerance::norm;

/// The factor on an interval that is fitted to so many sets. A run ends at the first interval that
/// is narrow enough, which favours those that are narrow by luck. Past the 32 sets of a long run,
/// that bias falls as one over their number.
fn stopping_factor(sets: usize) -> f64 {
    1.0 + 0.08 * (32.0 / sets as f64).min(1.0)
}

/// The further factor on a circle. There the variance of a jump's error depends on how near the arc
/// is to a whole number of steps, so it differs from set to set and the errors have heavy tails.
const CIRCLE_FACTOR: f64 = 1.15;

/// The factor on the interval of random points that bounds an even set's. A set that holds x and −x
/// has half as many distinct values of an even function.
const WORST_OVER_RANDOM: f64 = std::f64::consts::SQRT_2;

/// That bound is used for fewer sets than this, whose own spread says little.
const FEW_SETS: usize = 6;

/// Sets of under this fraction of the largest size have too little weight to count as having met
/// a value.
const LIGHT: u64 = 4;

/// Under one scale, a component casts no doubt if its error is under this part of all of theirs.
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
    rise: features::Rise,
}

impl Assessor<'_> {
    /// The series must have a set.
    pub(in crate::integrate) fn interval(&self, series: &Series) -> Interval {
        let ladder = Ladder::new(series, self.dimension);
        let fit = |i| match ladder.fit(i, self.rounding(i)) {
            fit if series.is_fixed => fixed::refit(fit, &series.sets, i),
            fit => fit,
        };
        let fits: Vec<_> = (0..self.ranges.len()).map(fit).collect();
        let chances: [f64; RATES] = std::array::from_fn(|r| match fits.len() {
            0 => 1.0 / RATES as f64,
            len => fits.iter().map(|fit| fit.chances[r]).sum::<f64>() / len as f64,
        });
        let combination = self.combination(series, &ladder, &fits, chances);
        let mut unseen = vec![None; series.sets.len()];
        let component = |(i, fit): (usize, &Fit)| {
            let start = fit.start.max(combination.start);
            let unseen = *unseen[start].get_or_insert_with(|| {
                let heavy = first_heavy(series).min(series.sets.len().saturating_sub(3));
                jumps::unseen_by_sets(&series.sets[start.max(heavy)..])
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
            // Among many components, some rise by luck. Rounding has no peaks.
            own.rise.recent > (value.len() as f64).sqrt() && own.rise.error > negligible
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
            feature_error: list(|own| own.rise.error),
            typical_error: list(|own| own.typical_error),
            random_error: scatters.iter().map(|scatter| scatter * (2.0 / points as f64)).collect(),
            rate: ladder.rate(chances),
            value,
            error,
        }
    }

    /// Widens one component's fitted interval. `unseen` is what a jump of height 1 could leave unseen
    /// in whole sets.
    fn component(
        &self,
        series: &Series,
        (i, fit): (usize, &Fit),
        combination: &Combination,
        unseen: f64,
    ) -> Component {
        let (sets, rounding, extremes) = (&series.sets[..], self.rounding(i), self.ranges[i]);
        let (mut fitted, mut rise) = (combination.half_widths[i], features::Rise::default());
        if series.is_whole_space() {
            // Only an integrand with noise of its own differs from one sum to the next.
            let error = if sets.len() > 1 { fitted.max(rounding) } else { rounding };
            return Component { error, typical_error: error, rise };
        }
        let (window, heavy) =
            (&sets[fit.start..], &sets[first_heavy(series).max(combination.start)..]);
        let range = (extremes[1] - extremes[0]).min(f64::MAX);
        let mut unseen = range * unseen;
        if !series.is_sequence() {
            rise = features::rise(sets, i, rounding);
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
        let skew = features::skew(heavy, i, extremes, fit.standard_error.min(spread));
        let bounds = [
            rise.error,
            features::outlier(heavy, i, extremes),
            range * jumps::unseen_step(window, i),
        ];
        let least = bounds.into_iter().fold(rounding, f64::max);
        let error = (spread + skew).max(least).min(f64::MAX);
        Component { error, typical_error: fitted.max(least).min(error), rise }
    }

    /// The points and weights, and so the values, are themselves rounded.
    fn rounding(&self, component: usize) -> f64 {
        let [least, most] = self.ranges[component];
        4.0 * f64::EPSILON * least.abs().max(most.abs())
    }

    /// Each component prefers its own window. This takes the one that serves them best together.
    /// An interval of half-width h whose centre has moved by d holds as often at √(h² + 4d²).
    fn combination(
        &self,
        series: &Series,
        ladder: &Ladder<'_>,
        fits: &[Fit],
        chances: [f64; RATES],
    ) -> Combination {
        let sets = &series.sets[..];
        if series.is_fixed {
            let (value, half_widths) = fits.iter().map(|fit| (fit.mean, fit.half_width)).unzip();
            return Combination { start: sets.len().saturating_sub(3), value, half_widths };
        }
        let from = |start: usize| {
            let shares = ladder.shares(start, chances);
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
        let of_two = (!series.is_sequence()).then(|| spectrum::estimate(sets)).flatten();
        let of_two = of_two.map(|(value, half_widths)| Combination {
            start: sets.len() - 2,
            value,
            half_widths,
        });
        let mut candidates = starts.into_iter().map(from).chain(of_two).peekable();
        let ruler = self.goal.ruler(candidates.peek().map_or(&[], |first| &first.value));
        let size = |candidate: &Combination| ruler.measure(&candidate.half_widths);
        candidates.min_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_else(|| from(0))
    }
}

/// The first of the sets that carry nearly all the weight.
fn first_heavy(series: &Series) -> usize {
    let is_light = |set: &Set| !series.is_sequence() && LIGHT * set.size() < series.size();
    series.sets.partition_point(is_light)
}

/// The root of the sum of all values' squared differences from `centre`.
fn scatter(sets: &[Set], component: usize, centre: f64) -> f64 {
    let parts = |set: &Set| {
        let moments = set.moments[component];
        [moments.scatter, (moments.mean - centre) * (set.count as f64).sqrt()]
    };
    norm(&sets.iter().flat_map(parts).collect::<Vec<_>>())
}

/// The interval that the values' own variance gives.
fn random_half_width(sets: &[Set], component: usize, centre: f64) -> f64 {
    let (points, resolution) =
        (history::points(sets), sets.iter().map(Set::resolution).sum::<u64>());
    let deviation = scatter(sets, component, centre) / (points.max(2) as f64 - 1.0).sqrt();
    WORST_OVER_RANDOM * quantile(resolution.max(2) as usize - 1) * deviation
        / (resolution as f64).sqrt()
}

/// The sets of over two thirds of the largest size, and at least two.
fn scheme(series: &Series) -> Scheme {
    let is_smaller = |set: &Set| !series.is_sequence() && 3 * set.size() <= 2 * series.size();
    let sets = &series.sets
        [series.sets.partition_point(is_smaller).min(series.sets.len().saturating_sub(2))..];
    let copies = sets.iter().map(|set| set.repeats).sum();
    Scheme { kind: series.kind, copies, points_per_copy: history::points(sets) / copies }
}
