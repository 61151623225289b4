//! Rules for functions that ignore a global phase: the designs of quantum information.
//!
//! Their polynomials have as many entries as conjugates in each term, so a t-design has degree
//! 2t, and also 2t + 1.

use std::collections::HashSet;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::Arc;

use lowdisc::parts::{Orbits, RuleDesign, Rules, remembered};
use lowdisc::{Error, Functions, Space};
use orthoseq::parts::{sphere_rules, unbiased_phases};
use orthoseq::pointgroup::quaternion::from_z_to;

use super::unitary::SpecialUnitary;
use crate::family::{Determinant, Member};
use crate::matrix::{self, Matrix};
use crate::section::complete;
use crate::{Complex64, rules};

/// A design of states takes a product with a whole matrix for each, which past this size is too slow.
const LARGEST_N: usize = 256;

pub(super) fn root(turns: f64) -> Complex64 {
    let (sin, cos) = libm::sincos(TAU * turns);
    Complex64::new(cos, sin)
}

/// The rules on U(n) or SU(n). Their points lie in SU(n), whose `orbits` are 1-designs.
pub(super) fn of_group(n: usize, orbits: Option<Orbits>) -> Rules {
    let len = 2 * n * n;
    // U(2) up to phase is SO(3), where T, O and I are the smallest designs.
    let mut all = match n {
        2 => sphere_rules(4, Functions::Even).image(1, len, complete),
        _ => rules::special(n),
    };
    if let Some(Orbits { design, size, .. }) = orbits {
        all =
            all.or(one_rule(size, 3, move || Ok(RuleDesign::equal(design.clone(), size, len, 3))));
    }
    let (count, degree) = match n as u64 {
        4 => (11_520, 7),
        p @ (3 | 5 | 7) => (p.pow(3) * (p * p - 1), 5),
        _ => return all,
    };
    all.or(one_rule(count, degree, move || clifford_orbit((n, n), degree)))
}

/// The rules on the sphere in Cⁿ.
pub(super) fn of_states(n: usize) -> Rules {
    let all = match n {
        1 => return Rules::finite(vec![vec![1.0, 0.0]]),
        // A state of a qubit is a point on Bloch's sphere, whose coordinates are quadratic in it.
        2 => {
            return sphere_rules(3, Functions::All).quadratic_preimage(4, |point, state| {
                let [x, y, z, w] = from_z_to(&[point[0], point[1], point[2]]);
                state.copy_from_slice(&[w, -z, y, -x]);
            });
        }
        ..=LARGEST_N => sphere_rules(2 * n, Functions::Even),
        _ => return sphere_rules(2 * n, Functions::Even),
    };
    let basis = move || {
        let axis = move |index, j| Complex64::from(f64::from(index == j as u64));
        Ok(rotated((n, 1), n as u64, 3, axis, move |_| 1.0 / n as f64))
    };
    let all = all.or(one_rule(n as u64, 3, basis));
    let all = all.or(one_rule((n + field_size(n).pow(2)) as u64, 5, move || Ok(unbiased(n))));
    if !matches!(n, 4 | 8 | 16) {
        return all;
    }
    let stabiliser_states = (1..=n.ilog2()).map(|k| (1 << k) + 1).product::<u64>() * n as u64;
    all.or(one_rule(stabiliser_states, 7, move || clifford_orbit((n, 1), 7)))
}

/// The family that has one rule, of so many points and this degree.
fn one_rule(
    count: u64,
    degree: u32,
    rule: impl Fn() -> Result<RuleDesign, Error> + Send + Sync + 'static,
) -> Rules {
    Rules::from_fns(
        move |own| if own <= degree { count as f64 } else { f64::INFINITY },
        move |_| rule(),
    )
}

/// The rule of `count` matrices of a shape, all multiplied on the left by a random one of SU(n).
/// `entry` takes a point's index and a place among its entries, column by column.
fn rotated(
    (n, k): (usize, usize),
    count: u64,
    degree: u32,
    entry: impl Fn(u64, usize) -> Complex64 + Send + Sync + 'static,
    weight: impl Fn(u64) -> f64 + Send + Sync + 'static,
) -> RuleDesign {
    let rule = RuleDesign::fixed(count, 2 * n * k, degree, move |index, row| {
        for (place, pair) in row.as_chunks_mut().0.iter_mut().enumerate() {
            let Complex64 { re, im } = entry(index, place % k * n + place / k);
            *pair = [re, im];
        }
        weight(index)
    });
    rule.rotated(move |seed| {
        let rotation =
            SpecialUnitary(Member { n, determinant: Determinant::One }).random(seed)?.get(0)?;
        Ok(move |from: &[f64], to: &mut [f64]| {
            let from = from.as_chunks().0;
            for (place, pair) in to.as_chunks_mut().0.iter_mut().enumerate() {
                let column = from.iter().skip(place % k).step_by(k);
                let terms = column
                    .enumerate()
                    .map(|(j, &[re, im])| rotation[(place / k, j)] * Complex64::new(re, im));
                let sum: Complex64 = terms.sum();
                *pair = [sum.re, sum.im];
            }
        })
    })
}

/// The least power of 2 or prime from n on.
fn field_size(n: usize) -> usize {
    let is_prime = |p: usize| (2..=p.isqrt()).all(|factor| !p.is_multiple_of(factor));
    (n..).find(|&q| q.is_power_of_two() || is_prime(q)).unwrap_or(n)
}

/// A 2-design: the axes, and the first n entries of the vectors of q mutually unbiased bases in q
/// dimensions. For a prime q their phases are (a·j² + b·j)/q turns.
fn unbiased(n: usize) -> RuleDesign {
    let (q, size) = (field_size(n) as u64, n as f64);
    let quarters = unbiased_phases(if q.is_power_of_two() { q.ilog2() } else { 1 });
    let steps = if q.is_power_of_two() { 4 } else { q };
    let phases: Vec<_> = (0..steps).map(|k| root(k as f64 / steps as f64) / size.sqrt()).collect();
    let entry = move |index: u64, j: usize| match (index.checked_sub(n as u64), j as u64) {
        (None, j) => Complex64::from(f64::from(index == j)),
        (Some(vector), j) if q.is_power_of_two() => {
            phases[quarters(vector as u32, j as u32) as usize]
        }
        (Some(vector), j) => phases[((vector / q * j + vector % q) * j % q) as usize],
    };
    let weight = move |index| if index < n as u64 { 1.0 / size } else { size / (q * q) as f64 } / (size + 1.0);
    rotated((n, 1), n as u64 + q * q, 5, entry, weight)
}

/// The images of the first k axes under the Clifford group, one for each class up to phase. They are
/// the group itself for k = n, and the stabiliser states for k = 1.
fn clifford_orbit((n, k): (usize, usize), degree: u32) -> Result<RuleDesign, Error> {
    let search = || {
        // The entries are 0 or have one modulus, and no two images are nearly the same.
        let key = |m: &Matrix| -> Vec<[i8; 2]> {
            let first =
                m.iter().find(|z| z.norm_sqr() > 1e-3).map_or(Complex64::ONE, Complex64::conj);
            m.iter()
                .map(|z| z * first * 101.3)
                .map(|z| [z.re, z.im].map(|x| libm::round(x) as i8))
                .collect()
        };
        let (gates, mut found) = (clifford_gates(n), vec![Matrix::identity(n, k)]);
        let (mut keys, mut next) = (HashSet::from([key(&found[0])]), 0);
        while next < found.len() {
            let images: Vec<_> =
                gates.iter().map(|gate| matrix::multiply(gate, &found[next])).collect();
            found.extend(images.into_iter().filter(|image| keys.insert(key(image))));
            next += 1;
        }
        Ok::<_, Error>(Arc::new(found))
    };
    let found = remembered(("clifford", n, k), 1 << 20, search)?;
    let count = found.len() as u64;
    Ok(rotated(
        (n, k),
        count,
        degree,
        move |index, place| found[index as usize][place],
        move |_| 1.0 / count as f64,
    ))
}

/// Generators of the Clifford group of some qubits, or of one system of odd prime dimension, each
/// with the determinant 1.
fn clifford_gates(n: usize) -> Vec<Matrix> {
    let permutation =
        |to: &dyn Fn(usize) -> usize| Matrix::from_fn(n, n, |i, j| f64::from(i == to(j)).into());
    let diagonal = |turns: &dyn Fn(usize) -> f64| {
        Matrix::from_fn(n, n, |i, j| if i == j { root(turns(j)) } else { Complex64::ZERO })
    };
    let gates = if n.is_power_of_two() {
        let hadamard = |i: usize, j: usize| match (i / 2 == j / 2, i & j & 1) {
            (false, _) => 0.0,
            (true, 0) => FRAC_1_SQRT_2,
            (true, _) => -FRAC_1_SQRT_2,
        };
        // On the first qubit H and S, on the first two a controlled NOT, and a cycle of all.
        vec![
            Matrix::from_fn(n, n, |i, j| hadamard(i, j).into()),
            diagonal(&|j| (j % 2) as f64 / 4.0),
            permutation(&|j| j ^ (j & 1) << 1),
            permutation(&|j| j / 2 + j % 2 * n / 2),
        ]
    } else {
        let turns = |k: usize| (k % n) as f64 / n as f64;
        let fourier = Matrix::from_fn(n, n, |i, j| root(turns(i * j)) / (n as f64).sqrt());
        vec![fourier, diagonal(&|j| turns(j * j)), permutation(&|j| (j + 1) % n)]
    };
    let special = |gate: Matrix| {
        let Complex64 { re, im } = matrix::determinant(&gate);
        gate * root(-libm::atan2(im, re) / TAU / n as f64)
    };
    gates.into_iter().map(special).collect()
}
