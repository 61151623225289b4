//! Rules on S², and on the lines in R³: Gauss heights, with equal steps round each ring.
//!
//! With m heights and 2m points to a ring the degree is 2m − 1. But a small ring carries no high
//! frequency, so it can do with fewer points. That evens out their density, which is what kinks
//! need, and saves up to a third of them. Lines take the upper half of the rings.

use std::f64::consts::FRAC_PI_4;
use std::sync::Arc;

use lowdisc::Functions;
use lowdisc::parts::{RuleDesign, gauss_heights};
use pointgroup::parts::{Class, Wedge};

use super::directions::Directions;
use super::shells::{self, Shell, colatitude, largest, reach, reach_of_rounding};

/// The margin of a nearly exact ring. Its error falls by orders of magnitude within a few degrees of
/// the highest. A margin of 2 is no better on smooth integrands, and 10% worse on kinks.
const MARGIN: f64 = 1.0;

/// `m` heights, for one kind of integrand.
#[derive(Clone, Copy)]
struct Rings {
    m: usize,
    functions: Functions,
}

impl Rings {
    fn len(self) -> usize {
        if self.functions == Functions::Even { self.m.div_ceil(2) } else { self.m }
    }

    /// Whether ring `i` is the equator of a set of lines, of which half will do.
    fn is_halved(self, i: usize) -> bool {
        self.functions == Functions::Even && 2 * i + 1 == self.m
    }

    /// The points that ring `i` needs, to cancel the frequencies of `degree` up to `reach`.
    fn size(self, i: usize, degree: usize, reach: impl Fn(f64) -> f64) -> u64 {
        let highest = if self.functions == Functions::Even { degree & !1 } else { degree };
        let x = (degree as f64 + 0.5) * libm::sin(colatitude(i, self.m));
        let steps = (reach(x).ceil() as u64).min(highest as u64 + 1);
        if self.is_halved(i) { steps.div_ceil(2) } else { steps }
    }

    /// The sizes that are nearly exact at the heights' degree, and exact at half of it.
    fn economical(self) -> impl Iterator<Item = u64> {
        (0..self.len()).map(move |i| {
            self.size(i, 2 * self.m - 1, |x| reach(x, MARGIN)).max(self.size(
                i,
                self.m,
                reach_of_rounding,
            ))
        })
    }

    fn rule(self, sizes: &[u64]) -> RuleDesign {
        let is_exact = |degree| {
            degree < 2 * self.m
                && sizes
                    .iter()
                    .enumerate()
                    .all(|(i, &size)| size >= self.size(i, degree, reach_of_rounding))
        };
        let shell = |(i, (&size, [z, weight])): (usize, (&u64, [f64; 2]))| match self.functions {
            _ if self.is_halved(i) => Shell::ring(z, 2 * size, size, weight),
            Functions::Even => Shell::ring(z, size, size, 2.0 * weight),
            _ => Shell::ring(z, size, size, weight),
        };
        let shells = sizes.iter().zip(gauss_heights(3, self.m)).enumerate().map(shell).collect();
        shells::rule(3, shells, largest(0, self.m, is_exact) as u32)
    }
}

/// The points of the plain product of a degree, which [`exact`] never exceeds.
pub(super) fn count(functions: Functions, degree: u32) -> f64 {
    let m = f64::from(degree / 2 + 1);
    match functions {
        Functions::Even => (m / 2.0).floor() * (2.0 * m - 1.0) + m % 2.0 * m,
        _ => m * (f64::from(degree) + 1.0),
    }
}

pub(super) fn exact(functions: Functions, degree: u32) -> RuleDesign {
    let rings = Rings { m: degree as usize / 2 + 1, functions };
    let sizes = (0..rings.len()).map(|i| rings.size(i, degree as usize, reach_of_rounding));
    rings.rule(&sizes.collect::<Vec<_>>())
}

/// Exactly `count` points, at least 2: as many heights as fit, and the rest shared among the rings.
pub(super) fn within(functions: Functions, count: u64) -> RuleDesign {
    let total = |m| Rings { m, functions }.economical().sum::<u64>();
    // A ring has about 2m·sin θ points, so m rings have 4m²/π, and lines half as many.
    let whole = count as f64 * if functions == Functions::Even { 2.0 } else { 1.0 };
    let guess = (FRAC_PI_4 * whole).sqrt() as usize;
    let rings = Rings { m: largest(1, guess, |m| total(m) <= count), functions };
    let least: Vec<_> = rings.economical().collect();
    let (total, mut sum) = (u128::from(least.iter().sum::<u64>()), 0);
    let stretched = |sum: u64| (u128::from(sum) * u128::from(count) / total) as u64;
    let size = |least| {
        sum += least;
        stretched(sum) - stretched(sum - least)
    };
    rings.rule(&least.into_iter().map(size).collect::<Vec<_>>())
}

/// The Gauss nodes of a wedge take a second to compute at this degree.
const HIGHEST_ON_WEDGE: u32 = 40_000;

/// The most points of [`on_wedge`].
pub(super) fn count_on_wedge(class: Class, degree: u32) -> f64 {
    let (wedge, m) = (Wedge::of(class), degree / 2 + 1);
    let rings = if wedge.has_flip { m.div_ceil(2) } else { m };
    match degree {
        ..=HIGHEST_ON_WEDGE => {
            f64::from(rings) * (u64::from(degree) + 1).div_ceil(wedge.count()) as f64
        }
        _ => f64::INFINITY,
    }
}

/// The part of the rings that lies in one wedge of a group, and in its upper half if that has the
/// lower as an image. Each ring has the midpoints of equal steps, which mirrors keep.
pub(super) fn on_wedge(class: Class, degree: u32) -> Directions {
    let (wedge, m) = (Wedge::of(class), degree as usize / 2 + 1);
    let (rings, mut count) = (Rings { m, functions: Functions::All }, 0);
    let ring = |(i, [z, weight]): (usize, [f64; 2])| {
        let steps = rings.size(i, degree as usize, reach_of_rounding).div_ceil(wedge.count());
        let has_image = wedge.has_flip && 2 * i + 1 < m;
        count += steps;
        (count, steps, z, weight * if has_image { 2.0 } else { 1.0 } / steps as f64)
    };
    let heights =
        gauss_heights(3, m).into_iter().take(if wedge.has_flip { m.div_ceil(2) } else { m });
    let rings: Vec<_> = heights.enumerate().map(ring).collect();
    let point = move |index: u64| {
        let (end, steps, z, weight) = rings[rings.partition_point(|ring| ring.0 <= index)];
        let share = ((end - index) as f64 - 0.5) / steps as f64;
        let (sin, cos) = libm::sincos(wedge.start + share * wedge.width);
        let radius = ((1.0 - z) * (1.0 + z)).sqrt();
        ([radius * cos, radius * sin, z], weight)
    };
    Directions { count, degree, axes: Vec::new(), point: Arc::new(point) }
}
