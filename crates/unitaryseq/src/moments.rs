//! The moments of y = Re tr(U)/n, and the mean distance between two random elements.
//!
//! Over U(n), E exp(t·Re tr) = ₀F₁(n; t²I/4). SU(n) adds, twice for
//! each power q ≥ 1 of the determinant, (t/2)^(nq)·₀F₁(n + q; t²I/4)·Π i!/(i + q)!,
//! with i from 0 to n − 1.

use std::f64::consts::{PI, SQRT_2};

use orthoseq::toolkit::ZonalSeries;

use crate::family::{Determinant, Member};

/// The size of the last power's term. The terms fall at least as q⁻¹⁰.
const NEGLIGIBLE: f64 = 1e-13;

/// For each power of the determinant: the power of y that its series starts at, the series,
/// and the weight of its first term. Power m has the weight step(1)·step(2)⋯step(m).
fn series(
    group: Member,
    step: impl Fn(f64) -> f64,
) -> impl Iterator<Item = (usize, ZonalSeries, f64)> {
    let (n, mut first) = (group.n, 2.0);
    let powers = if group.determinant == Determinant::One { usize::MAX } else { 1 };
    (0..powers).map(move |q| {
        if q > 0 {
            first *= (0..n)
                .map(|i| step((n * (q - 1) + i + 1) as f64) / (q + i) as f64)
                .product::<f64>();
        }
        let (lower, decay) = ((n + q) as f64, (n * n + 1) as f64 / 2.0);
        let series = ZonalSeries { alpha: 1.0, rank: n, upper: None, lower, decay };
        (n * q, series, if q > 0 { first } else { 1.0 })
    })
}

/// The ratio of a term's weight to the one before, in a series that starts at the power `from`.
fn ratio(from: usize, step: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    move |j| step(from as f64 + 2.0 * j - 1.0) * step(from as f64 + 2.0 * j)
}

pub(crate) fn cosine(group: Member, highest: usize) -> Vec<f64> {
    let (step, mut moments) = (|m| m / (2 * group.n) as f64, vec![0.0; highest + 1]);
    for (from, series, first) in series(group, step).take_while(|part| part.0 <= highest) {
        let terms = series.terms((highest - from) / 2, ratio(from, step));
        moments[from..].iter_mut().step_by(2).zip(terms).for_each(|(sum, t)| *sum += first * t);
    }
    moments
}

/// The distance is √(2n)·√(1 − y), and this sums its binomial series.
pub(crate) fn mean_distance(group: Member) -> f64 {
    match (group.determinant, group.n) {
        (Determinant::One, 1) => 0.0,
        // The sum over q is slow here, but the group is S³ scaled by √2.
        (Determinant::One, 2) => SQRT_2 * 64.0 / (15.0 * PI),
        (_, n) => {
            let step = |m| (m - 1.5) / (2 * n) as f64;
            let parts = series(group, step)
                .map(|(from, series, first)| first * series.sum(ratio(from, step)));
            ((2 * n) as f64).sqrt() * parts.take_while(|part| part.abs() >= NEGLIGIBLE).sum::<f64>()
        }
    }
}
