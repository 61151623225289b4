//! Chords of a product of circles.

use std::f64::consts::{PI, TAU};

use lowdisc::lanes::Real;

/// The point at `x` along a circle of length 1.
pub(super) fn bend(x: f64) -> [f64; 2] {
    let (sin, cos) = x.sin_cos_turns();
    [cos / TAU, sin / TAU]
}

/// The mean chord, to about 10⁻¹⁴ of itself.
///
/// On unit circles the squared chord *s* is a sum of independent terms, and
/// √*s* = ∫ (1 − e^(−*ts*))·*t*^(−3/2) d*t* / (2√π). In ln *t* the integrand is analytic and
/// decays exponentially, so the trapezoid rule converges geometrically.
pub(super) fn mean(dimension: usize) -> f64 {
    // The error is about exp(−π²/STEP) = 10⁻¹⁷, and 300 steps each way cut tails of e^(−37).
    const STEP: f64 = 0.25;
    let d = dimension as f64;
    let term = |node: i32| {
        let t = libm::exp(f64::from(node) * STEP) / d;
        -libm::expm1(d * ln_laplace(t)) / t.sqrt()
    };
    (-300..=300).map(term).sum::<f64>() * STEP / (2.0 * PI.sqrt()) / TAU
}

/// ln E e^(−*ts*) = ln(e^(−2*t*)·I₀(2*t*)), for the squared chord *s* of one unit circle.
fn ln_laplace(t: f64) -> f64 {
    // The trapezoid rule errs by about exp(−NODES²/4t), which is e^(−41) at t = 400. From
    // there six terms of the asymptotic series are exact to rounding.
    const NODES: u32 = 256;
    if t > 400.0 {
        // The asymptotic series of I₀.
        let nested = |rest, k: f64| 1.0 + rest * (2.0 * k - 1.0) * (2.0 * k - 1.0) / (16.0 * k * t);
        let series = (1..=6).rev().map(f64::from).fold(1.0, nested);
        return libm::log(series / (4.0 * PI * t).sqrt());
    }
    let term = |node| {
        let (sin, _) = (f64::from(node) / f64::from(2 * NODES)).sin_cos_turns();
        libm::expm1(-4.0 * t * sin * sin)
    };
    libm::log1p((0..NODES).map(term).sum::<f64>() / f64::from(NODES))
}
