//! The moments of the trace over the classical groups, and their mean distances.
//!
//! Over real frames, E exp(t·tr) = ₀F₁(n/2; t²I/4), and over U(n), E exp(t·Re tr) =
//! ₀F₁(n; t²I/4). Fixing the determinant adds a series for each of its powers q:
//!
//! ```text
//! SO(n):  tⁿ/n! · ₀F₁(n/2 + 1; t²I/4),                          for q = 1,
//! SU(n):  2·(t/2)^(nq) · Π i!/(i + q)! · ₀F₁(n + q; t²I/4),     for q ≥ 1 and i < n.
//! ```
//!
//! The coefficient of tᵐ is E trᵐ/m!. Weighing it by m!/kᵐ gives the m-th moment of the
//! cosine y = tr/k, and other weights give the mean of any power series in y.

use super::ZonalSeries;

/// The size at which the sum over the powers of the determinant ends. Its terms fall at least
/// as q⁻¹⁰, so the tail is under 10⁻¹².
const NEGLIGIBLE: f64 = 1e-13;

/// The real part of tr(*X*\**Y*), for two random matrices of a family.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    /// `k` orthonormal vectors in `n` real dimensions.
    Frames { n: usize, k: usize },
    /// SO(*n*).
    Rotations(usize),
    /// U(*n*).
    Unitary(usize),
    /// SU(*n*).
    SpecialUnitary(usize),
}

impl Trace {
    /// The means of the powers 0 to `highest` of the cosine.
    pub fn cosine_moments(self, highest: usize) -> Vec<f64> {
        let (step, mut moments) = (|m| m / self.rank() as f64, vec![0.0; highest + 1]);
        for (from, first, series) in self.parts(step).take_while(|part| part.0 <= highest) {
            let terms = series.terms((highest - from) / 2, ratio(from, step));
            moments[from..].iter_mut().step_by(2).zip(terms).for_each(|(sum, t)| *sum += first * t);
        }
        moments
    }

    /// The mean Frobenius distance √(2*k*)·√(1 − *y*), by its binomial series. It is not for
    /// a finite group, or for SU(2), where the sum over the determinant's powers is too slow.
    pub fn mean_distance(self) -> f64 {
        let rank = self.rank() as f64;
        let step = |m| (m - 1.5) / rank;
        let sums =
            self.parts(step).map(|(from, first, series)| first * series.sum(ratio(from, step)));
        (2.0 * rank).sqrt() * sums.take_while(|sum| sum.abs() >= NEGLIGIBLE).sum::<f64>()
    }

    /// *k*, the number of columns.
    fn rank(self) -> usize {
        match self {
            Self::Frames { k, .. } => k,
            Self::Rotations(n) | Self::Unitary(n) | Self::SpecialUnitary(n) => n,
        }
    }

    /// For each power of the determinant: the power of t that its series starts at, the weight
    /// of its first term, and the series. Power m has the weight step(1)·step(2)⋯step(m).
    fn parts(self, step: impl Fn(f64) -> f64) -> impl Iterator<Item = (usize, f64, ZonalSeries)> {
        let (n, alpha, powers) = match self {
            Self::Frames { n, .. } => (n, 2.0, 1),
            Self::Rotations(n) => (n, 2.0, 2),
            Self::Unitary(n) => (n, 1.0, 1),
            Self::SpecialUnitary(n) => (n, 1.0, usize::MAX),
        };
        let (rank, is_real) = (self.rank(), alpha == 2.0);
        let dimension = if is_real { n * rank - rank * (rank + 1) / 2 } else { n * n };
        (0..powers).map(move |q| {
            // The factorials are divided out as the weight grows, so that neither overflows.
            let divisor = |m: usize| if is_real { m + 1 } else { 2 * (m / n + 1 + m % n) };
            let first: f64 = (0..n * q).map(|m| step(m as f64 + 1.0) / divisor(m) as f64).product();
            let conjugates = if is_real || q == 0 { 1.0 } else { 2.0 };
            let (lower, decay) = (n as f64 / alpha + q as f64, (dimension as f64 + 1.0) / 2.0);
            (n * q, conjugates * first, ZonalSeries { alpha, rank, upper: None, lower, decay })
        })
    }
}

/// The ratio of a term's weight to the one before, in a series in t²/4 that starts at t^`from`.
fn ratio(from: usize, step: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    move |j| step(from as f64 + 2.0 * j - 1.0) * step(from as f64 + 2.0 * j) / 4.0
}
