//! Ellipsoids and balls.

use libm::{exp, log, log1p};
use worklimit::Limit;

use super::shape::Shape;
use crate::convex::constants::{ball_volume, flag_coefficient};
use crate::convex::linear::{largest, norm, orthonormalise, transpose};
use crate::{Error, Missing};

/// The semi-axes, all positive.
pub(in crate::convex) struct Ellipsoid(pub(in crate::convex) Vec<f64>);

/// ln(eᵃ + eᵇ).
fn log_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + log1p(exp(low - high)) }
}

/// The logarithms of the elementary symmetric polynomials of degree below `len`,
/// for each prefix of a list of logarithms.
fn symmetric_prefixes<'a>(logs: impl Iterator<Item = &'a f64>, len: usize) -> Vec<Vec<f64>> {
    let mut row = vec![f64::NEG_INFINITY; len];
    row[0] = 0.0;
    let mut rows = vec![row.clone()];
    for x in logs {
        (1..len).rev().for_each(|k| row[k] = log_sum(row[k], row[k - 1] + x));
        rows.push(row.clone());
    }
    rows
}

impl Ellipsoid {
    /// With x the squared semi-axes and e the elementary symmetric polynomials,
    ///
    /// V_j = κ_j Σ_i x_i·e_(j−1)(x without x_i) ∫₀^∞ t^(j−1) / ((1 + x_i t²) Π_l √(1 + x_l t²)) dt.
    ///
    /// In ln t the integrand is analytic in a strip and decays exponentially, so the
    /// trapezoid rule reaches rounding. Logarithms keep every factor in range.
    fn elliptic_integral(&self, order: usize) -> f64 {
        let (n, j) = (self.0.len(), order as f64);
        let logs: Vec<f64> = self.0.iter().map(|&a| 2.0 * log(a)).collect();
        let before = symmetric_prefixes(logs.iter(), order);
        let after = symmetric_prefixes(logs.iter().rev(), order);
        let weight = |i: usize| {
            let terms = before[i].iter().zip(after[n - 1 - i].iter().rev()).map(|(a, b)| a + b);
            logs[i] + terms.fold(f64::NEG_INFINITY, log_sum)
        };
        let weights: Vec<f64> = (0..n).map(weight).collect();

        let (least, most) =
            logs.iter().fold((f64::MAX, f64::MIN), |(a, b), &x| (a.min(x), b.max(x)));
        let margin = log(n as f64 + 2.0);
        let start = -most / 2.0 - margin - 40.0 / j;
        let end = -least / 2.0 + margin + 40.0 / (n + 2 - order) as f64;
        let step = 0.5 / (n as f64 + 8.0).sqrt();
        let mut factors = vec![0.0; n];
        let integrand = |node: usize| {
            let s = start + node as f64 * step;
            factors.iter_mut().zip(&logs).for_each(|(f, x)| *f = log_sum(0.0, x + 2.0 * s));
            let common = j * s - factors.iter().sum::<f64>() / 2.0;
            weights.iter().zip(&factors).map(|(w, f)| exp(w - f + common)).sum::<f64>()
        };
        ball_volume(order)
            * step
            * (0..=((end - start) / step) as usize).map(integrand).sum::<f64>()
    }
}

impl Shape for Ellipsoid {
    fn rank(&self) -> usize {
        self.0.len()
    }

    fn closed_form(&self, order: usize, limit: &Limit) -> Result<Option<f64>, Error> {
        let n = self.rank();
        if order == n || self.0.iter().all(|&a| a == self.0[0]) {
            let product: f64 = self.0[..order].iter().product();
            return Ok(Some(flag_coefficient(n, order) * ball_volume(order) * product));
        }
        // Below that rank, all the orders together take a moment.
        if n > 64 {
            limit.check().map_err(|_| Missing::OutOfTime.at(order))?;
        }
        Ok(Some(self.elliptic_integral(order)))
    }

    fn support(&self, direction: &[f64], point: &mut [f64]) -> Result<(), Error> {
        point.iter_mut().zip(&self.0).zip(direction).for_each(|((x, a), u)| *x = a * u);
        let height = norm(point).max(f64::MIN_POSITIVE);
        point.iter_mut().zip(&self.0).for_each(|(x, a)| *x = *x / height * a);
        Ok(())
    }

    fn shadows(
        &self,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        _: &Limit,
    ) -> Result<(), Error> {
        let (n, ball, mut vectors) = (self.rank(), ball_volume(order), Vec::new());
        for (basis, volume) in bases.chunks_exact(n * order).zip(volumes) {
            transpose(basis, order, &mut vectors);
            vectors.iter_mut().zip(self.0.iter().cycle()).for_each(|(x, a)| *x *= a);
            *volume = ball * orthonormalise(&mut vectors, n);
        }
        Ok(())
    }

    fn shadow_cost(&self, order: usize) -> Option<f64> {
        Some(order as f64)
    }

    fn bounding_ball(&self) -> Result<(Vec<f64>, f64), Error> {
        Ok((vec![0.0; self.rank()], largest(&self.0)))
    }
}
