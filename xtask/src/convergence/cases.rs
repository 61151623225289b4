//! Spaces, each with integrands whose means are known.

use std::f64::consts::PI;

use anyhow::Result;
use grassmann::Grassmann;
use intgeo::ConvexBody;
use lowdisc::{Design, Estimate, Homogeneous, Integrator, Method};
use orthoseq::{Orthogonal, SpecialOrthogonal};

/// The kinds of a case's first three integrands.
pub(super) const KINDS: [&str; 3] = ["smooth", "kinked", "discontinuous"];

/// Writes a value for each of some rows.
type Evaluate = Box<dyn Fn(&[f64], &mut [f64]) + Sync>;
pub(super) type Motion = Box<dyn Fn(&[f64], &mut [f64]) + Sync>;

pub(super) struct Integrand {
    pub(super) name: &'static str,
    pub(super) exact: f64,
    pub(super) evaluate: Evaluate,
}

pub(super) struct Case {
    pub(super) name: String,
    pub(super) space: Box<dyn AnySpace>,
    pub(super) integrands: Vec<Integrand>,
}

/// What the studies need of a space, whatever its type.
pub(super) trait AnySpace: Sync {
    fn row_len(&self) -> usize;
    fn points(&self, method: Method, count: u64) -> Result<Design>;
    fn rotation(&self, seed: u64) -> Result<Motion>;
    /// The estimate for an integrand that has been rotated.
    fn estimate(&self, by: &Integrator<'_>, rotation: &Motion, f: &Integrand) -> Result<Estimate>;
}

impl<S: Homogeneous> AnySpace for S {
    fn row_len(&self) -> usize {
        self.element_len()
    }

    fn points(&self, method: Method, count: u64) -> Result<Design> {
        Ok(self.design(method, count)?)
    }

    fn rotation(&self, seed: u64) -> Result<Motion> {
        Ok(Box::new(self.motion(seed)?))
    }

    fn estimate(&self, by: &Integrator<'_>, rotation: &Motion, f: &Integrand) -> Result<Estimate> {
        let evaluate = |rows: &[f64], values: &mut [f64]| {
            (f.evaluate)(&rotated(rotation, rows, self.element_len()), values);
        };
        let found = by.integrate_rows(self, 1, || evaluate)?;
        Ok(found.map(|components| components[0]))
    }
}

pub(super) fn rotated(rotation: &Motion, rows: &[f64], len: usize) -> Vec<f64> {
    let mut rotated = vec![0.0; rows.len()];
    rows.chunks(len).zip(rotated.chunks_mut(len)).for_each(|(from, to)| rotation(from, to));
    rotated
}

pub(super) fn all() -> Result<Vec<Case>> {
    let mut lines = subspaces(3, 1)?;
    let kirkman = ConvexBody::polytope(&xtask::vertices::kirkman(), 3)?;
    let exact = kirkman.mean_width()?.value;
    let evaluate = Box::new(move |rows: &[f64], widths: &mut [f64]| {
        kirkman.shadows_onto(1, rows, widths).expect("the rows are unit vectors");
    });
    lines.integrands.push(Integrand { name: "Kirkman's width", exact, evaluate });

    let mut so3 = group("SO", 3, SpecialOrthogonal::new(3)?);
    // e²·(I₀(4) − I₁(4)), and the share of rotations by less than a third of a turn.
    let bessel = |order: f64| series(|j| 4.0 / (j * (j + order))) * 2f64.powf(order);
    let exact = 2f64.exp() * (bessel(0.0) - bessel(1.0));
    so3.integrands[0] = pointwise("exp(2 tr R)", exact, 9, |r| (2.0 * trace(r, 3)).exp());
    so3.integrands[2].exact = 2.0 / 3.0 - 0.75f64.sqrt() / PI;

    let mut cases = vec![lines, subspaces(4, 1)?, subspaces(4, 2)?, so3];
    cases.push(group("SO", 4, SpecialOrthogonal::new(4)?));
    cases.extend([subspaces(5, 2)?, subspaces(8, 1)?, subspaces(16, 1)?, subspaces(16, 4)?]);
    for n in [5, 8, 16] {
        cases.push(group("O", n, Orthogonal::new(n)?));
    }
    Ok(cases)
}

fn subspaces(n: usize, k: usize) -> Result<Case> {
    // A diagonal entry of the projector, which has a beta distribution.
    let kept = move |row: &[f64], i: usize| row[i * k..][..k].iter().map(|x| x * x).sum::<f64>();
    let (a, b) = (k as f64 / 2.0, n as f64 / 2.0);
    let kummer = series(|j| 4.0 * (a + j - 1.0) / (b + j - 1.0) / j);
    let integrands = vec![
        pointwise("exp(4 P₁₁)", kummer, n * k, move |row| (4.0 * kept(row, 0)).exp()),
        pointwise("the cube's shadow", ball(k) * ball(n - k) / ball(n), n * k, cube_shadow(n, k)),
        pointwise("P₁₁ > P₂₂", 0.5, n * k, move |row| {
            f64::from(kept(row, 0) > kept(row, 1))
        }),
    ];
    Ok(Case { name: format!("G({n},{k})"), space: Box::new(Grassmann::new(n, k)?), integrands })
}

fn group(family: &str, n: usize, space: impl Homogeneous) -> Case {
    let len = n * n;
    let entries = 2.0 * n as f64 * ball(n - 1) / ball(n);
    let integrands = vec![
        pointwise("exp(tr R)", mean_exponential(&space, n as f64), len, move |r| trace(r, n).exp()),
        pointwise("Σ|Rᵢⱼ|", entries, len, |r| r.iter().map(|x| x.abs()).sum()),
        pointwise("tr R > 0", 0.5, len, move |r| f64::from(trace(r, n) > 0.0)),
        pointwise("(tr R)²", 1.0, len, move |r| trace(r, n).powi(2)),
    ];
    Case { name: format!("{family}({n})"), space: Box::new(space), integrands }
}

/// The mean of exp(`factor` times the cosine to a fixed element), from its moments.
pub(super) fn mean_exponential(space: &impl Homogeneous, factor: f64) -> f64 {
    let moments = space.cosine_moments(40);
    1.0 + (1..=40).rev().fold(0.0, |sum, j| (sum + moments[j]) * factor / j as f64)
}

fn pointwise(
    name: &'static str,
    exact: f64,
    len: usize,
    f: impl Fn(&[f64]) -> f64 + Sync + 'static,
) -> Integrand {
    let evaluate = move |rows: &[f64], values: &mut [f64]| {
        values.iter_mut().zip(rows.chunks(len)).for_each(|(value, row)| *value = f(row));
    };
    Integrand { name, exact, evaluate: Box::new(evaluate) }
}

/// The shadow of the unit cube is the sum of the absolute k × k minors of a basis. Those
/// of each size come from the size before, by expansion along the last column.
fn cube_shadow(n: usize, k: usize) -> impl Fn(&[f64]) -> f64 {
    let subsets = |size| (0..1u32 << n).filter(|set| set.count_ones() == size).collect::<Vec<_>>();
    // For each minor in turn, each of its rows and the smaller minor without that row.
    let expansion = |size| {
        let smaller = subsets(size - 1);
        let terms =
            |set: u32| (0..n).filter(move |i| set >> i & 1 == 1).map(move |i| (i, set ^ 1 << i));
        let place = |(i, rest)| (i, smaller.partition_point(|&other| other < rest));
        subsets(size).into_iter().flat_map(terms).map(place).collect::<Vec<_>>()
    };
    let expansions: Vec<_> = (1..=k as u32).map(expansion).collect();
    move |basis| {
        let mut minors = vec![1.0];
        for (column, terms) in expansions.iter().enumerate() {
            let alternate =
                |sum, &(i, rest): &(usize, usize)| basis[i * k + column] * minors[rest] - sum;
            minors =
                terms.chunks(column + 1).map(|terms| terms.iter().fold(0.0, alternate)).collect();
        }
        minors.iter().map(|minor: &f64| minor.abs()).sum()
    }
}

fn trace(row: &[f64], n: usize) -> f64 {
    row.iter().step_by(n + 1).sum()
}

/// The series whose first term is 1, and whose term j is `ratio(j)` times the one before.
pub(super) fn series(ratio: impl Fn(f64) -> f64) -> f64 {
    (1..60).rev().fold(1.0, |sum, j| 1.0 + sum * ratio(f64::from(j)))
}

/// The volume of the unit ball.
fn ball(dimension: usize) -> f64 {
    match dimension {
        0 => 1.0,
        1 => 2.0,
        _ => ball(dimension - 2) * 2.0 * PI / dimension as f64,
    }
}

#[cfg(test)]
mod tests {
    use lowdisc::Integrator;

    #[test]
    fn the_known_means_are_the_means() {
        let by = Integrator::new().with_method(lowdisc::Method::Sobol).with_count(2048);
        for case in super::all().unwrap() {
            let rotation = case.space.rotation(0).unwrap();
            for f in &case.integrands {
                let found = case.space.estimate(&by, &rotation, f);
                let found = found.unwrap();
                let miss = (found.value - f.exact).abs();
                assert!(miss < 2.0 * found.error, "{} on {}: {found}", f.name, case.name);
            }
        }
    }
}
