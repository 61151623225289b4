//! Student's interval, generalised to sets of unequal sizes.
//!
//! The mean over a set of n points is taken to be μ + σ·n⁻ᵖ·z, with z standard normal. For a known
//! rate p, weighted least squares with the weights w = n²ᵖ gives the estimate of μ and Student's
//! interval. With m sets, W = Σw and the weighted sum of squared residuals S, the rate has the
//! likelihood √(Πw / W)·S^(−(m − 1)/2), so the estimate and its variance are averaged over a few
//! rates. With equal sizes the rate drops out, and this is the usual interval.
//!
//! On a smooth integrand the error decreases faster than any power, and the small sets say nothing
//! about the large ones. So the fit is also made on *windows*, which hold only the largest few
//! sets. A shorter window is used if its interval is narrower than a longer one's by more than
//! chance can explain.

use super::student::quantile;
use crate::integrate::history::{Series, Set};

/// The rates that are tried are ½ + k/(2d) in d dimensions, for these k. Random points have k = 0,
/// a jump has 1, a kink 3, and the tip of a cone 2 + d. A product rule may do worse than random.
const RATE_STEPS: [f64; RATES] = [-1.0, 0.0, 1.0, 2.0, 3.0, 4.0];

/// The logarithms of their prior odds. Jumps and kinks are the most common.
const LOG_PRIOR: [f64; RATES] = [-1.5, -0.7, 0.0, -0.7, 0.0, -0.7];
pub(super) const RATES: usize = 6;

/// The fewest sets in a window that leaves others out. Two sets agree by chance far too often.
const LEAST_WINDOW: usize = 3;

/// The longest window has the sets that are at most `LONGEST_RATIO` times smaller than the largest,
/// and at least `LONGEST_SETS` sets. The errors of smaller sets seldom follow the same power.
const LONGEST_RATIO: f64 = 64.0;
const LONGEST_SETS: usize = 8;

/// The factor by which the interval of a window of m sets must be narrower than that of a longer
/// one. If the errors follow one power, a few windows in a thousand pass by chance.
fn least_drop(sets: usize) -> f64 {
    1.0 + 8.0 / (sets as f64 - 2.0).powi(2)
}

/// The factor on the interval of a window that leaves sets out. The narrowest of several intervals
/// is too narrow on average, and the more so the fewer sets it has.
fn selection_factor(sets: usize) -> f64 {
    1.0 + 0.8 / (sets as f64 - 2.0)
}

/// The sets of a series from `start` on.
struct Window {
    start: usize,
    /// For each rate, the logarithm of √(Πw / W).
    evidence: [f64; RATES],
    /// Student's quantile, with the [`selection_factor`].
    quantile: f64,
    least_drop: f64,
}

/// The weights and windows of one series, which the fits of all its components share.
pub(super) struct Regression<'a> {
    sets: &'a [Set],
    rates: [f64; RATES],
    /// Each set's weight at each rate.
    weights: Vec<[f64; RATES]>,
    /// From the longest to the shortest.
    windows: Vec<Window>,
}

/// One component's fit on one window.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    /// The first set of the window.
    pub(super) start: usize,
    pub(super) mean: f64,
    pub(super) standard_error: f64,
    pub(super) half_width: f64,
    /// The probability of each rate.
    pub(super) probabilities: [f64; RATES],
}

impl<'a> Regression<'a> {
    /// The series must have a set.
    pub(super) fn new(series: &'a Series, dimension: usize) -> Self {
        let (sets, largest) = (&series.sets[..], series.size() as f64);
        // Replicates of a sequence differ in length by at most one point, so the rate does not
        // matter, and that of random points is used.
        let step = if series.is_sequence() { 0.0 } else { 0.5 / dimension.max(1) as f64 };
        let rates = RATE_STEPS.map(|k| 0.5 + k * step);
        let mut log_weights: Vec<[f64; RATES]> = Vec::with_capacity(sets.len());
        let mut weights: Vec<[f64; RATES]> = Vec::with_capacity(sets.len());
        for (k, set) in sets.iter().enumerate() {
            if k > 0 && (set.count, set.repeats) == (sets[k - 1].count, sets[k - 1].repeats) {
                log_weights.push(log_weights[k - 1]);
                weights.push(weights[k - 1]);
            } else {
                let [size, repeats] =
                    [set.size() as f64 / largest, set.repeats as f64].map(libm::log);
                log_weights.push(rates.map(|rate| 2.0 * rate * size + repeats));
                weights.push(log_weights[k].map(libm::exp));
            }
        }

        // A window never separates sets of one size.
        let is_start =
            |k: usize| k == 0 || !series.is_sequence() && sets[k - 1].size() < sets[k].size();
        let near = sets.partition_point(|set| (set.size() as f64) < largest / LONGEST_RATIO);
        let longest = near.min(sets.len().saturating_sub(LONGEST_SETS));
        let longest = (0..=longest).rfind(|&k| is_start(k)).unwrap_or(0);
        let shorter =
            (longest + 1..(sets.len() + 1).saturating_sub(LEAST_WINDOW)).filter(|&k| is_start(k));
        let window = |start: usize| {
            let len = sets.len() - start;
            let evidence = std::array::from_fn(|r| {
                let sum = |terms: &[[f64; RATES]]| terms[start..].iter().map(|w| w[r]).sum::<f64>();
                (sum(&log_weights) - libm::log(sum(&weights))) / 2.0 + LOG_PRIOR[r]
            });
            let (factor, least_drop) = if start == longest {
                (1.0, 1.0)
            } else {
                (selection_factor(len), least_drop(len))
            };
            Window { start, evidence, quantile: factor * quantile((len - 1).max(1)), least_drop }
        };
        let windows = [longest].into_iter().chain(shorter).map(window).collect();
        Self { sets, rates, weights, windows }
    }

    /// Fits one component. No set's mean is known better than to `rounding`. With a single set the
    /// interval is infinite.
    pub(super) fn fit(&self, component: usize, rounding: f64) -> Fit {
        let means = || self.sets.iter().map(|set| set.moments[component].mean);
        let origin = self.sets[self.sets.len() - 1].moments[component].mean;
        // Residuals are taken in this unit, so that their squares neither overflow nor underflow.
        let unit = means().fold(rounding, |most, mean| most.max((mean - origin).abs()));
        let unit = unit.max(f64::MIN_POSITIVE);
        let least_square = (rounding / unit / 4.0).powi(2).max(1e-200);

        // West's update of the weighted mean and the sum of squares, from the largest set down.
        let [mut total, mut mean, mut squares] = [[0.0; RATES]; 3];
        let (mut fits, mut next) = (Vec::with_capacity(self.windows.len()), self.sets.len());
        for window in self.windows.iter().rev() {
            for k in (window.start..next).rev() {
                let x = (self.sets[k].moments[component].mean - origin) / unit;
                for (r, weight) in self.weights[k].into_iter().enumerate() {
                    let residual = x - mean[r];
                    total[r] += weight;
                    mean[r] += weight / total[r] * residual;
                    squares[r] += weight * residual * (x - mean[r]);
                }
            }
            next = window.start;
            let freedom = (self.sets.len() - window.start - 1) as f64;
            let squares = squares.map(|sum| sum.max(least_square));
            let probabilities = self.probabilities(window, freedom, squares);
            let average =
                |term: &dyn Fn(usize) -> f64| (0..RATES).map(|r| probabilities[r] * term(r)).sum();
            let centre: f64 = average(&|r| mean[r]);
            let variance: f64 = match freedom {
                0.0 => f64::INFINITY,
                _ => average(&|r| squares[r] / total[r] / freedom + (mean[r] - centre).powi(2)),
            };
            let standard_error = unit * variance.sqrt();
            let (start, half_width) = (window.start, window.quantile * standard_error);
            fits.push(Fit {
                start,
                mean: origin + unit * centre,
                standard_error,
                half_width,
                probabilities,
            });
        }
        fits.reverse();
        self.choose(&fits)
    }

    /// The probability of each rate on a window.
    fn probabilities(&self, window: &Window, freedom: f64, squares: [f64; RATES]) -> [f64; RATES] {
        if self.rates[0] == self.rates[1] {
            return [1.0 / RATES as f64; RATES];
        }
        let logs: [f64; RATES] =
            std::array::from_fn(|r| window.evidence[r] - freedom / 2.0 * libm::log(squares[r]));
        let most = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let odds = logs.map(|log| libm::exp(log - most));
        let sum: f64 = odds.iter().sum();
        odds.map(|odds| odds / sum)
    }

    /// The narrowest fit that chance does not explain.
    ///
    /// Each is compared with the best accepted fit that has at least two more sets. While the error
    /// decreases steadily, a window with only one more set is too similar for the test to pass.
    fn choose(&self, fits: &[Fit]) -> Fit {
        let mut accepted = vec![fits[0]];
        for (fit, window) in fits.iter().zip(&self.windows).skip(1) {
            let longer = accepted.iter().rfind(|other| other.start + 2 <= fit.start);
            if fit.half_width * window.least_drop < longer.unwrap_or(&fits[0]).half_width
                && fit.half_width < accepted[accepted.len() - 1].half_width
            {
                accepted.push(*fit);
            }
        }
        accepted[accepted.len() - 1]
    }

    /// The share of each set from `start` on in the estimate, given the rates' probabilities.
    pub(super) fn shares(&self, start: usize, probabilities: [f64; RATES]) -> Vec<f64> {
        let weights = &self.weights[start..];
        let scales: [f64; RATES] =
            std::array::from_fn(|r| probabilities[r] / weights.iter().map(|w| w[r]).sum::<f64>());
        weights.iter().map(|w| (0..RATES).map(|r| w[r] * scales[r]).sum()).collect()
    }

    /// The mean rate.
    pub(super) fn rate(&self, probabilities: [f64; RATES]) -> f64 {
        (0..RATES).map(|r| probabilities[r] * self.rates[r]).sum()
    }
}
