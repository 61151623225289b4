//! The distribution of an angle a whose density is proportional to exp(−k·sin² a). The angle 2a is
//! von Mises, with the concentration κ = k/2.
//!
//! Each point of a Bingham distribution has its own k for each of two such angles, so the
//! distribution function cannot be tabulated. For small k it is a Fourier series, whose
//! coefficients are Iⱼ(κ)/I₀(κ). For large k it is ∫ exp(−k·s²)/√(1 − s²) ds in s = sin a, with the
//! root expanded in powers of s².

use std::f64::consts::{FRAC_PI_2, PI};

use crate::numerics::{gauss_rule, root};

/// From this k on, the expansion's smallest term, about e⁻ᵏ, is below the rounding.
const LARGE: f64 = 40.0;

/// Iⱼ/I₀ is about exp(−j²/k), so this many terms are enough below that.
const MOST_TERMS: usize = 56;

pub(super) struct Phase {
    k: f64,
    /// The mean of exp(−k·sin² a) over uniform a, which is I₀(κ)·exp(−κ).
    pub(super) mean: f64,
    /// For small k, Iⱼ/(j·I₀) from j = 1, and their number.
    fourier: [f64; MOST_TERMS],
    terms: usize,
}

impl Phase {
    pub(super) fn new(k: f64) -> Self {
        let mut phase = Self { k, mean: 0.0, fourier: [0.0; MOST_TERMS], terms: 0 };
        if k >= LARGE {
            phase.mean = phase.expansion(0.0, 1.0) / FRAC_PI_2;
            return phase;
        }
        phase.terms = 14 + (6.5 * k.sqrt()) as usize;
        // The ratios Iⱼ/Iⱼ₋₁ follow from their continued fraction, downwards.
        let (fourier, mut ratio) = (&mut phase.fourier[..phase.terms], 0.0);
        for (j, own) in fourier.iter_mut().enumerate().rev() {
            ratio = k / (4.0 * (j + 1) as f64 + k * ratio);
            *own = ratio;
        }
        // At a = 0 the series sums to 1 over the mean.
        let (mut product, mut sum) = (1.0, 1.0);
        for (own, j) in fourier.iter_mut().zip(1..) {
            product *= *own;
            sum += 2.0 * product;
            *own = product / f64::from(j);
        }
        phase.mean = sum.recip();
        phase
    }

    /// For large k, the integral of exp(−k·sin² a) from arcsin `s` to π/2. `height` is exp(−k·s²).
    fn expansion(&self, s: f64, height: f64) -> f64 {
        let whole = (PI / self.k).sqrt() / 2.0;
        // The j-th moment is that of t²ʲ·exp(−k·t²) from s on, and follows by parts.
        let mut moment = whole * libm::erfc(self.k.sqrt() * s);
        let (mut sum, mut edge, mut coefficient) = (moment, s * height, 1.0);
        for odd in (1..2 * LARGE as u32).step_by(2).map(f64::from) {
            moment = (odd * moment + edge) / (2.0 * self.k);
            (edge, coefficient) = (edge * s * s, coefficient * odd / (odd + 1.0));
            sum += coefficient * moment;
            if coefficient * moment < 1e-17 * whole {
                break;
            }
        }
        sum
    }

    /// The probability between `a` and π/2, and the density at `a`, among angles from −π/2 to π/2.
    fn tail(&self, a: f64) -> (f64, f64) {
        let (sin, cos) = libm::sincos(a);
        let (height, mass) = (libm::exp(-self.k * sin * sin), PI * self.mean);
        if self.k >= LARGE {
            return (self.expansion(sin, height) / mass, height / mass);
        }
        // Clenshaw's recurrence for the sum of the terms in sin 2ja.
        let twice = 2.0 * (cos - sin) * (cos + sin);
        let step = |(last, before): (f64, f64), c: &f64| (twice * last + (c - before), last);
        let sum = self.fourier[..self.terms].iter().rfold((0.0, 0.0), step).0 * 2.0 * sin * cos;
        ((FRAC_PI_2 - a - sum) / PI, height / mass)
    }

    /// The cosine and sine of the angle from −π/2 to π/2 below which lies the probability `u`.
    pub(super) fn half_circle(&self, u: f64) -> [f64; 2] {
        // The series is right to some roundings of 1, so a smaller tail cannot be told from 0.
        let tail = u.min(1.0 - u).max(1e-15);
        // Pólya's approximation to the normal quantile, unless the uniform one is nearer.
        let normal = (-PI / 4.0 * libm::log(4.0 * tail * (1.0 - tail)) / self.k).sqrt();
        let last = FRAC_PI_2.min(FRAC_PI_2 * (LARGE / self.k).sqrt());
        // The logarithm of the tail is nearly a parabola, on which Newton's method is quick.
        let a = root([0.0, last], normal.min(last * (1.0 - 2.0 * tail)), |a| {
            let (own, density) = self.tail(a);
            (libm::log(tail / own), density / own)
        });
        let (sin, cos) = libm::sincos(a);
        [cos, sin.copysign(u - 0.5)]
    }

    /// The same for the angle from −π/2 to 3π/2.
    pub(super) fn whole_circle(&self, u: f64) -> [f64; 2] {
        if u < 0.5 {
            self.half_circle(2.0 * u)
        } else {
            self.half_circle(2.0 * u - 1.0).map(|x| -x)
        }
    }

    /// The Gauss rule of `m` points for sin² a.
    pub(super) fn gauss_rule(&self, m: usize) -> Vec<[f64; 2]> {
        // The midpoint rule converges geometrically on a periodic function, even if that is cut off
        // where it has fallen to e⁻¹⁰⁰.
        let (last, count) = (libm::asin((100.0 / self.k).sqrt().min(1.0)), 48 + 2 * m);
        let square = |i| libm::sin(last * (i as f64 + 0.5) / count as f64).powi(2);
        gauss_rule((0..count).map(square).map(|y| [y, libm::exp(-self.k * y)]), m)
    }
}
