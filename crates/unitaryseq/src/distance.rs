//! The mean Frobenius distance between two random elements.
//!
//! With y = Re tr(U)/n the distance is √(2n)·√(1 − y), whose binomial series needs
//! the moments of y. Over U(n), E exp(t·Re tr) = ₀F₁(n; t²I/4). SU(n) adds, twice for
//! each power q ≥ 1 of the determinant, (t/2)^(nq)·₀F₁(n + q; t²I/4)·Π i!/(i + q)!,
//! with i from 0 to n − 1.

use std::f64::consts::{PI, SQRT_2};

use orthoseq::toolkit::ZonalSeries;

use crate::family::{Determinant, Member};

/// The size of the last power's term. The terms fall at least as q⁻¹⁰.
const NEGLIGIBLE: f64 = 1e-13;

pub(crate) fn mean(group: Member) -> f64 {
    let rank = group.n as f64;
    // The coefficient of yᵐ in √(1 − y), times m!/(2n)ᵐ, over that of the power before.
    let step = |m: f64| (m - 1.5) / (2.0 * rank);
    let moments = |q: f64| {
        let decay = (rank * rank + 1.0) / 2.0;
        let series = ZonalSeries { alpha: 1.0, rank: group.n, upper: None, lower: rank + q, decay };
        series.sum(|j| step(rank * q + 2.0 * j - 1.0) * step(rank * q + 2.0 * j))
    };
    let mut mean = match (group.determinant, group.n) {
        (Determinant::One, 1) => return 0.0,
        // The sum over q is slow here, but the group is S³ scaled by √2.
        (Determinant::One, 2) => return SQRT_2 * 64.0 / (15.0 * PI),
        _ => moments(0.0),
    };
    if group.determinant == Determinant::One {
        let mut first = 2.0;
        for q in (1..u32::MAX).map(f64::from) {
            let factor = |i: f64| step(rank * (q - 1.0) + i + 1.0) / (q + i);
            first *= (0..group.n).map(|i| factor(i as f64)).product::<f64>();
            let term = first * moments(q);
            mean += term;
            if term.abs() < NEGLIGIBLE {
                break;
            }
        }
    }
    (2.0 * rank).sqrt() * mean
}
