//! What more points will do for a series. Forecasts steer the work, and no interval rests on them.

use std::f64::consts::SQRT_2;

use crate::integrate::history::{Series, Set};
use crate::integrate::model::Interval;
use crate::integrate::tolerance::{Ruler, norm};

/// An error that falls at a rate above ½ + this/d, in d dimensions, is no kink's or cusp's. It shows
/// a smooth integrand, on which the rate goes on rising. Past 4 dimensions noise would reach that.
const SPECTRAL: f64 = 3.0;

/// The factor by which that rate is expected to rise from one pair of sets to the next, and the
/// highest to count on.
const STEEPENING: f64 = 1.4;
const FASTEST: f64 = 4.0;

/// The least ratio of two sizes whose errors say something of the rate.
const APART: f64 = 1.4;

/// Two sets that agree to this many times the tolerance will meet it with a few more like them.
const AGREEMENT: f64 = 1.25;

/// A series that has an interval.
#[derive(Clone, Copy)]
pub(super) struct Forecast<'a> {
    pub(super) series: &'a Series,
    pub(super) interval: &'a Interval,
    pub(super) ruler: &'a Ruler,
    pub(super) dimension: usize,
}

/// The latest fall of a smooth integrand's error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fall {
    pub(super) rate: f64,
    /// The error to expect of the largest set, on the ruler's scale.
    pub(super) error: f64,
}

impl Forecast<'_> {
    /// How many times too wide the interval is. It is infinite without a tolerance.
    pub(super) fn excess(&self) -> f64 {
        self.ruler.excess(&self.interval.error)
    }

    /// Whether the sets agree well enough, and are only too few or too much alike to be believed.
    pub(super) fn awaits_confirmation(&self) -> bool {
        let agrees = match &self.series.sets[..] {
            [.., set, _] => self.distance(set) < AGREEMENT * self.ruler.target(),
            _ => false,
        };
        let is_met = self.ruler.excess(&self.interval.typical_error) < 1.0;
        !self.series.is_sequence() && !self.interval.is_doubtful && (is_met || agrees)
    }

    /// The error of as many random points over that of these.
    pub(super) fn gain(&self) -> f64 {
        self.ruler.measure(&self.interval.random_error)
            / self.ruler.measure(&self.interval.typical_error)
    }

    /// How far a set's means are from those of the largest.
    fn distance(&self, set: &Set) -> f64 {
        let largest = &self.series.sets[self.series.sets.len() - 1];
        let differences = set.moments.iter().zip(&largest.moments).map(|(a, b)| a.mean - b.mean);
        self.ruler.measure(&differences.collect::<Vec<_>>())
    }

    /// The rate p at which the error falls as N⁻ᵖ with more points.
    pub(super) fn rate(&self) -> f64 {
        if !self.series.is_sequence() {
            return self.fall().map_or(self.interval.rate, |fall| fall.rate.min(FASTEST));
        }
        // The slope over three doublings is off by a fifth, so it is averaged with a jump's rate.
        let of_jump = 0.5 + 0.5 / self.dimension.max(2) as f64;
        match &self.series.levels[self.series.levels.len().saturating_sub(4)..] {
            [first, .., last] => {
                let fall = libm::log(norm(&first.deviations) / norm(&last.deviations));
                let slope = fall / libm::log(last.size as f64 / first.size as f64);
                if slope.is_nan() { of_jump } else { slope.midpoint(of_jump).clamp(0.5, 1.5) }
            }
            _ => of_jump,
        }
    }

    /// The fall of the error between two earlier sets, if it is too steep for a rough integrand.
    /// Their errors are their distances from the largest set.
    pub(super) fn fall(&self) -> Option<Fall> {
        let sets = &self.series.sets[..];
        let last = sets.last().filter(|_| !self.series.is_sequence())?;
        let error = |set: &Set| self.distance(set);
        let under = |size: f64| sets.iter().rfind(|set| set.size() as f64 <= size);
        // A fall that many sets have followed is no longer news.
        let near = under(last.size() as f64 / APART)
            .filter(|near| near.size() >= sets[sets.len().saturating_sub(5)].size())?;
        let far = under(near.size() as f64 / APART)?;
        let ratio = |a: &Set, b: &Set| a.size() as f64 / b.size() as f64;
        let rate = libm::log(error(far) / error(near)) / libm::log(ratio(near, far));
        // Sets of about the largest size measure its error directly.
        let peers = sets.iter().rev().skip(1).take_while(|set| set.size() > near.size()).take(1);
        let measured =
            peers.map(|set| error(set) * libm::pow(ratio(set, last), rate) / SQRT_2).next();
        let expected = error(near) * libm::pow(ratio(near, last), rate * STEEPENING);
        (rate > 0.5 + SPECTRAL / self.dimension.clamp(1, 4) as f64 && rate.is_finite())
            .then(|| Fall { rate, error: measured.unwrap_or(expected) })
    }

    /// The error to expect after so many more points.
    pub(super) fn error_after(&self, more: f64) -> f64 {
        let points = self.series.points() as f64;
        self.ruler.measure(&self.interval.typical_error)
            * libm::pow(points / (points + more), self.rate())
    }

    /// The further points that the tolerance is expected to take.
    pub(super) fn points_needed(&self) -> f64 {
        if self.awaits_confirmation() {
            return 2.0 * self.series.size() as f64;
        }
        let excess = if self.interval.is_doubtful { self.excess().max(2.0) } else { self.excess() };
        self.series.points() as f64 * (libm::pow(excess, self.rate().recip()) - 1.0).max(0.0)
    }
}
