//! The mean Frobenius distance between two random frames.
//!
//! With y = tr(XᵀY)/k the distance is √(2k)·√(1 − y), whose binomial series needs
//! the moments of y. Over frames, E exp(t·tr) = ₀F₁(n/2; t²I/4). Over rotations the
//! determinant adds tⁿ/n!·₀F₁(n/2 + 1; t²I/4).

use crate::frame::{Frames, Signs};
use crate::toolkit::ZonalSeries;

pub(crate) fn mean(Frames { n, k, signs }: Frames) -> f64 {
    if k == 0 || n == 1 {
        return if k == 1 && signs == Signs::Both { 1.0 } else { 0.0 };
    }
    let (half, rank) = (n as f64 / 2.0, k as f64);
    let decay = ((n * k - k * (k + 1) / 2) as f64 + 1.0) / 2.0;
    // The coefficient of yᵐ in √(1 − y), times m!/kᵐ, over that of the power before.
    let step = |m: f64| (m - 1.5) / rank;
    let moments = |from: f64, lower| {
        let series = ZonalSeries { alpha: 2.0, rank: k, upper: None, lower, decay };
        series.sum(|j| step(from + 2.0 * j - 1.0) * step(from + 2.0 * j) / 4.0)
    };
    let mut mean = moments(0.0, half);
    if signs == Signs::Positive {
        let first: f64 = (1..=n).map(|m| step(m as f64) / m as f64).product();
        mean += first * moments(n as f64, half + 1.0);
    }
    (2.0 * rank).sqrt() * mean
}
