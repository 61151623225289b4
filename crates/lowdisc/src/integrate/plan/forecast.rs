//! Forecasts of a series' error after more points. They guide the planner, and no interval depends
//! on them.

use std::f64::consts::SQRT_2;

use crate::integrate::history::{Series, Set};
use crate::integrate::model::Interval;
use crate::integrate::tolerance::{Criterion, norm};

/// An error that decreases as N⁻ᵖ with p > ½ + this/d, in d dimensions, is too fast for a kink or a
/// cusp. It shows a smooth integrand, on which p keeps rising with N. d is capped at 4, since noise
/// in the measured p would pass a lower threshold.
const SPECTRAL: f64 = 3.0;

/// The factor by which p is expected to rise from one pair of sets to the next, and the highest p
/// that a forecast assumes.
const STEEPENING: f64 = 1.4;
const FASTEST: f64 = 4.0;

/// The least ratio of two sizes whose errors say something of the rate.
const APART: f64 = 1.4;

/// If two sets agree to this multiple of the tolerance, a few more of their size will meet it.
const AGREEMENT: f64 = 1.25;

/// A series that has an interval.
#[derive(Clone, Copy)]
pub(super) struct Forecast<'a> {
    pub(super) series: &'a Series,
    pub(super) interval: &'a Interval,
    pub(super) criterion: &'a Criterion,
    pub(super) dimension: usize,
}

/// The convergence of the latest sets on a smooth integrand.
#[derive(Clone, Copy, Debug)]
pub(super) struct FastConvergence {
    pub(super) rate: f64,
    /// The expected error of the largest set, in the norm of the stopping criterion.
    pub(super) error: f64,
}

impl Forecast<'_> {
    /// The ratio of the interval to the tolerance. It is infinite if there is no tolerance.
    pub(super) fn excess(&self) -> f64 {
        self.criterion.excess(&self.interval.error)
    }

    /// Whether the sets agree to about the tolerance, but are too few or too similar for the error
    /// model to accept that.
    pub(super) fn awaits_confirmation(&self) -> bool {
        let agrees = match &self.series.sets[..] {
            [.., set, _] => self.distance(set) < AGREEMENT * self.criterion.target(),
            _ => false,
        };
        let is_met = self.criterion.excess(&self.interval.typical_error) < 1.0;
        !self.series.is_sequence() && !self.interval.is_doubtful && (is_met || agrees)
    }

    /// The ratio of the error of as many random points to the error of these.
    pub(super) fn gain(&self) -> f64 {
        self.criterion.measure(&self.interval.random_error)
            / self.criterion.measure(&self.interval.typical_error)
    }

    /// How far a set's means are from those of the largest.
    fn distance(&self, set: &Set) -> f64 {
        let largest = &self.series.sets[self.series.sets.len() - 1];
        let differences = set.moments.iter().zip(&largest.moments).map(|(a, b)| a.mean - b.mean);
        self.criterion.measure(&differences.collect::<Vec<_>>())
    }

    /// The rate p at which the error falls as N⁻ᵖ with more points.
    pub(super) fn rate(&self) -> f64 {
        if !self.series.is_sequence() {
            return self
                .fast_convergence()
                .map_or(self.interval.rate, |fall| fall.rate.min(FASTEST));
        }
        // The slope over three doublings is uncertain by about a fifth, so it is averaged with the
        // rate of an integrand with a jump.
        let of_jump = 0.5 + 0.5 / self.dimension.max(2) as f64;
        match &self.series.spreads[self.series.spreads.len().saturating_sub(4)..] {
            [first, .., last] => {
                let fall = libm::log(norm(&first.deviations) / norm(&last.deviations));
                let slope = fall / libm::log(last.size as f64 / first.size as f64);
                if slope.is_nan() { of_jump } else { slope.midpoint(of_jump).clamp(0.5, 1.5) }
            }
            _ => of_jump,
        }
    }

    /// The convergence between two earlier sets, if it is too fast for an integrand that is not
    /// smooth. Their errors are taken to be their distances from the largest set.
    pub(super) fn fast_convergence(&self) -> Option<FastConvergence> {
        let sets = &self.series.sets[..];
        let last = sets.last().filter(|_| !self.series.is_sequence())?;
        let error = |set: &Set| self.distance(set);
        let under = |size: f64| sets.iter().rfind(|set| set.size() as f64 <= size);
        // Fast convergence that five later sets have not confirmed is ignored.
        let near = under(last.size() as f64 / APART)
            .filter(|near| near.size() >= sets[sets.len().saturating_sub(5)].size())?;
        let far = under(near.size() as f64 / APART)?;
        let ratio = |a: &Set, b: &Set| a.size() as f64 / b.size() as f64;
        let rate = libm::log(error(far) / error(near)) / libm::log(ratio(near, far));
        // Sets of about the largest size measure its error directly.
        let near_largest =
            sets.iter().rev().skip(1).take_while(|set| set.size() > near.size()).take(1);
        let measured =
            near_largest.map(|set| error(set) * libm::pow(ratio(set, last), rate) / SQRT_2).next();
        let expected = error(near) * libm::pow(ratio(near, last), rate * STEEPENING);
        (rate > 0.5 + SPECTRAL / self.dimension.clamp(1, 4) as f64 && rate.is_finite())
            .then(|| FastConvergence { rate, error: measured.unwrap_or(expected) })
    }

    /// The expected error after `more` further points.
    pub(super) fn error_after(&self, more: f64) -> f64 {
        let points = self.series.points() as f64;
        self.criterion.measure(&self.interval.typical_error)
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
