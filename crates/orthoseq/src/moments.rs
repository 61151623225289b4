//! The moments of y = tr(XᵀY)/k between two random frames, and their mean distance.
//!
//! Over frames, E exp(t·tr) = ₀F₁(n/2; t²I/4). Over rotations the determinant adds
//! tⁿ/n!·₀F₁(n/2 + 1; t²I/4).

use lowdisc::Homogeneous;

use crate::frame::{Frames, Signs};
use crate::toolkit::ZonalSeries;

/// Each series of E exp(t·tr), with the power of t that it starts at.
fn series(frames: Frames) -> impl Iterator<Item = (usize, ZonalSeries)> {
    let Frames { n, k, signs } = frames;
    let decay = (frames.manifold_dimension() as f64 + 1.0) / 2.0;
    let series = move |lower| ZonalSeries { alpha: 2.0, rank: k, upper: None, lower, decay };
    let determinant = (signs == Signs::Positive).then(|| (n, series(n as f64 / 2.0 + 1.0)));
    std::iter::once((0, series(n as f64 / 2.0))).chain(determinant)
}

/// For a series that starts at the power `from`, its first weight and the ratio of each
/// to the one before, when power m is to have the weight step(1)·step(2)⋯step(m).
fn weights(from: usize, step: impl Fn(f64) -> f64) -> (f64, impl Fn(f64) -> f64) {
    let first = (1..=from).map(|m| step(m as f64) / m as f64).product();
    (first, move |j| step(from as f64 + 2.0 * j - 1.0) * step(from as f64 + 2.0 * j) / 4.0)
}

pub(crate) fn cosine(frames: Frames, highest: usize) -> Vec<f64> {
    let mut moments = vec![0.0; highest + 1];
    for (from, series) in series(frames).filter(|&(from, _)| from <= highest) {
        let (first, ratio) = weights(from, |m| m / frames.k as f64);
        let terms = series.terms((highest - from) / 2, ratio);
        moments[from..].iter_mut().step_by(2).zip(terms).for_each(|(sum, t)| *sum += first * t);
    }
    moments
}

/// The distance is √(2k)·√(1 − y), and this sums its binomial series.
pub(crate) fn mean_distance(frames: Frames) -> f64 {
    if frames.manifold_dimension() == 0 {
        return f64::from(frames.is_disconnected());
    }
    let rank = frames.k as f64;
    let part = |(from, series): (usize, ZonalSeries)| {
        let (first, ratio) = weights(from, |m| (m - 1.5) / rank);
        first * series.sum(ratio)
    };
    (2.0 * rank).sqrt() * series(frames).map(part).sum::<f64>()
}
