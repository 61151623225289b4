//! Integrals with known values, which each seed rotates to a new orientation at no cost to a point.

use std::f64::consts::PI;

use anyhow::Result;
use grassmann::Grassmann;
use haarseq::AnySpace;
use lowdisc::{Space, derive_seed};
use orthoseq::{Orthogonal, SpecialOrthogonal};
use unitaryseq::SpecialUnitary;

use super::cases::{mean_exponential, series};

pub(super) struct Problem {
    pub(super) title: (&'static str, &'static str),
    pub(super) space: AnySpace,
    pub(super) exact: f64,
    /// The space of the random element that rotates the integrand.
    poles: AnySpace,
    /// Takes a point's row and that element's.
    integrand: fn(&[f64], &[f64]) -> f64,
}

impl Problem {
    fn new(
        title: (&'static str, &'static str),
        [space, poles]: [&str; 2],
        exact: f64,
        integrand: fn(&[f64], &[f64]) -> f64,
    ) -> Result<Self> {
        let (space, poles) = (AnySpace::new(space.parse()?)?, AnySpace::new(poles.parse()?)?);
        Ok(Self { title, space, exact, poles, integrand })
    }

    /// The integrand in one seed's orientation.
    pub(super) fn rotated(&self, seed: u64) -> Result<impl Fn(&[f64]) -> f64 + Sync + use<>> {
        let (pole, integrand) = (self.poles.random(derive_seed(!seed, 0))?.get(0)?, self.integrand);
        Ok(move |row: &[f64]| integrand(row, &pole))
    }

    /// The start of its line in a table.
    pub(super) fn cells(&self) -> String {
        format!("| {} | {} |", self.title.0, self.title.1.replace('|', "\\|"))
    }
}

/// A height on a sphere, or the real part of the trace of AᵀR.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// uᵀPu, for a unit vector u.
fn kept(basis: &[f64], u: &[f64]) -> f64 {
    let k = basis.len() / u.len();
    (0..k)
        .map(|j| u.iter().enumerate().map(|(i, u)| u * basis[i * k + j]).sum::<f64>().powi(2))
        .sum()
}

/// The sum of the absolute entries of A·R, in SO(3).
fn entries(r: &[f64], a: &[f64]) -> f64 {
    let entry = |i: usize| (0..3).map(|m| a[i / 3 * 3 + m] * r[3 * m + i % 3]).sum::<f64>();
    (0..9).map(|i| entry(i).abs()).sum()
}

/// The shadow on a plane in R⁴ of the unit square that another plane's basis spans.
fn shadow(basis: &[f64], square: &[f64]) -> f64 {
    let entry =
        |i: usize, j: usize| (0..4).map(|m| basis[2 * m + i] * square[2 * m + j]).sum::<f64>();
    (entry(0, 0) * entry(1, 1) - entry(0, 1) * entry(1, 0)).abs()
}

/// The mean of exp(κ(tr R − 3)) over SO(3), which is e^(−2κ)·(I₀(2κ) − I₁(2κ)).
fn fisher(kappa: f64) -> f64 {
    let bessel = |order: f64| series(|j| kappa * kappa / (j * (j + order))) * kappa.powf(order);
    (-2.0 * kappa).exp() * (bessel(0.0) - bessel(1.0))
}

/// The mean of |x₁| on the sphere in Rⁿ.
pub(super) fn mean_height(n: usize) -> f64 {
    // It is 2/π in the plane and ½ in space, and the volumes of balls would underflow.
    let steps = (4..=n).rev().step_by(2).map(|m| (m - 2) as f64 / (m - 1) as f64);
    steps.product::<f64>() * if n.is_multiple_of(2) { 2.0 / PI } else { 0.5 }
}

const S2: [&str; 2] = ["sphere:3"; 2];
const SO3: [&str; 2] = ["so:3"; 2];

fn kinks() -> Result<[Problem; 2]> {
    Ok([
        Problem::new(("S²", "|z − 0.3|"), S2, 0.545, |x, u| (dot(x, u) - 0.3).abs())?,
        Problem::new(("SO(3)", "Σ|Rᵢⱼ|"), SO3, 4.5, entries)?,
    ])
}

fn square() -> Result<Problem> {
    Problem::new(("G(4,2)", "A unit square's shadow"), ["grassmann:4,2"; 2], 1.0 / 3.0, shadow)
}

/// Each with its relative tolerance.
pub(super) fn to_certify() -> Result<Vec<(Problem, f64)>> {
    let [s2_kink, so3_kink] = kinks()?;
    let kummer = |space: Grassmann| {
        let (a, b) = (space.rank() as f64 / 2.0, space.ambient_dimension() as f64 / 2.0);
        series(|j| 4.0 * (a + j - 1.0) / (b + j - 1.0) / j)
    };
    let (exp_kept, height): (fn(&_, &_) -> _, fn(&_, &_) -> _) =
        (|y, u| (4.0 * kept(y, u)).exp(), |x, u| dot(x, u).abs());
    let new = Problem::new;
    Ok(vec![
        (
            new(("S²", "exp(30(z − 1))"), S2, 1.0 / 60.0, |x, u| {
                (30.0 * (dot(x, u) - 1.0)).exp()
            })?,
            1e-6,
        ),
        (
            new(("S²", "exp(1000(z − 1))"), S2, 5e-4, |x, u| {
                (1000.0 * (dot(x, u) - 1.0)).exp()
            })?,
            1e-3,
        ),
        (s2_kink, 1e-5),
        (new(("S²", "z > 0.3"), S2, 0.35, |x, u| f64::from(dot(x, u) > 0.3))?, 3e-3),
        (
            new(("S²", "√(1 − z)"), S2, 8f64.sqrt() / 3.0, |x, u| {
                (1.0 - dot(x, u)).max(0.0).sqrt()
            })?,
            1e-5,
        ),
        (
            new(("SO(3)", "exp(3(tr R − 3))"), SO3, fisher(3.0), |r, a| {
                (3.0 * (dot(r, a) - 3.0)).exp()
            })?,
            1e-4,
        ),
        (so3_kink, 1e-4),
        (
            new(("SO(3)", "tr R > 0"), SO3, 2.0 / 3.0 - 0.75f64.sqrt() / PI, |r, a| {
                f64::from(dot(r, a) > 0.0)
            })?,
            3e-3,
        ),
        (
            new(
                ("G(4,2)", "exp(4P₁₁)"),
                ["grassmann:4,2", "sphere:4"],
                kummer(Grassmann::new(4, 2)?),
                exp_kept,
            )?,
            1e-5,
        ),
        (square()?, 3e-4),
        (
            new(
                ("SO(4)", "exp(tr R)"),
                ["so:4"; 2],
                mean_exponential(&SpecialOrthogonal::new(4)?, 4.0),
                |r, a| dot(r, a).exp(),
            )?,
            3e-4,
        ),
        (
            new(
                ("SU(2)", "exp(2 Re tr U)"),
                ["su:2"; 2],
                mean_exponential(&SpecialUnitary::new(2)?, 4.0),
                |u, a| (2.0 * dot(u, a)).exp(),
            )?,
            1e-5,
        ),
        (
            new(
                ("SU(3)", "exp(Re tr U)"),
                ["su:3"; 2],
                mean_exponential(&SpecialUnitary::new(3)?, 3.0),
                |u, a| dot(u, a).exp(),
            )?,
            1e-3,
        ),
        (
            new(
                ("Sphere in R⁶", "exp(5x₁)"),
                ["sphere:6"; 2],
                series(|j| 6.25 / (j * (j + 2.0))),
                |x, u| (5.0 * dot(x, u)).exp(),
            )?,
            1e-4,
        ),
        (new(("Sphere in R¹⁶", "|x₁|"), ["sphere:16"; 2], mean_height(16), height)?, 3e-3),
        (new(("Sphere in R²⁰⁰", "|x₁|"), ["sphere:200"; 2], mean_height(200), height)?, 1e-2),
        (
            new(
                ("G(16,4)", "exp(4P₁₁)"),
                ["grassmann:16,4", "sphere:16"],
                kummer(Grassmann::new(16, 4)?),
                exp_kept,
            )?,
            3e-3,
        ),
        (
            new(
                ("O(8)", "exp(tr R / 2)"),
                ["o:8"; 2],
                mean_exponential(&Orthogonal::new(8)?, 4.0),
                |r, a| (dot(r, a) / 2.0).exp(),
            )?,
            3e-3,
        ),
    ])
}

/// A smooth one, for small budgets.
pub(super) fn expensive() -> Result<Problem> {
    Problem::new(("SO(3)", "exp(tr R / 2)"), SO3, fisher(0.5) * 1.5f64.exp(), |r, a| {
        (dot(r, a) / 2.0).exp()
    })
}

/// Those on which rules and lattices of one size are compared.
pub(super) fn for_rules() -> Result<Vec<Problem>> {
    let [s2_kink, so3_kink] = kinks()?;
    Ok(vec![
        Problem::new(("S²", "exp(50(z − 1))"), S2, 0.01, |x, u| {
            (50.0 * (dot(x, u) - 1.0)).exp()
        })?,
        s2_kink,
        Problem::new(("SO(3)", "exp(8(tr R − 3))"), SO3, fisher(8.0), |r, a| {
            (8.0 * (dot(r, a) - 3.0)).exp()
        })?,
        so3_kink,
        square()?,
    ])
}
