//! The constants of integral geometry.

use std::f64::consts::{PI, TAU};
use std::time::Duration;

/// The default for a whole measurement, and the limit on one shadow.
pub(super) const DEFAULT_BUDGET: Duration = Duration::from_secs(30);

/// Stands in for any longer budget, so that shares of it can be taken without overflow.
pub(super) const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// κ_n, the volume of the unit ball.
pub(super) fn ball_volume(n: usize) -> f64 {
    let first = if n % 2 == 1 { 2.0 } else { 1.0 };
    (2 + n % 2..=n).step_by(2).fold(first, |volume, m| volume * (TAU / m as f64))
}

/// C(n,j)·κ_n / (κ_j·κ_(n−j)), which takes the mean volume of a j-shadow to V_j.
pub(super) fn flag_coefficient(n: usize, j: usize) -> f64 {
    // The factor for i is Γ((i + 1)/2) / Γ(i/2).
    let factors = || {
        (1..).scan(PI.sqrt().recip(), |next, i| {
            Some(std::mem::replace(next, f64::from(i) / 2.0 / *next))
        })
    };
    let j = j.min(n - j);
    factors().skip(n - j).zip(factors()).take(j).map(|(above, below)| above / below).product()
}

/// C(n,k), rounded, and infinite if it is too large.
pub(super) fn binomial(n: usize, k: usize) -> f64 {
    let Some(rest) = n.checked_sub(k) else { return 0.0 };
    (0..k.min(rest)).fold(1.0, |product, i| product * (n - i) as f64 / (i + 1) as f64)
}
