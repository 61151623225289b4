//! The fast component-by-component search for a rank-1 lattice of any size.
//!
//! With p(i) the product of the kernel over the components chosen so far, the
//! next is the unit z modulo N that minimises E(z) = Σᵢ p(i)·ω(i·z mod N).
//! Multiplication by a unit g splits the residues into cycles, and on each cycle
//! the terms of E(c·gᵏ) are a circular correlation in k. So one FFT a cycle
//! scores a whole coset c·⟨g⟩ of candidates. For a prime or a power of two, ±⟨g⟩
//! is every unit. For other N we take as many cosets as the work allows.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use rustfft::{FftPlannerScalar, num_complex::Complex64};

use crate::Error;
use crate::check::check_limit;

/// The most cosets searched, times N. A coset costs a few FFTs of N points in all, so this
/// holds a component to about 0.1 s, and still tries every candidate for N up to about 2,000.
const WORK: usize = 1 << 21;

/// Scores closer than this, relative to Σ|p|, are equal but for rounding.
const TIE: f64 = 1e-14;

pub(super) fn search(dimension: usize, count: usize) -> Result<Vec<u64>, Error> {
    if count <= 2 {
        return Ok(vec![count as u64 - 1; dimension]);
    }
    // The kernel 2π²B₂(x) = Σ e^(2πihx)/h² over h ≠ 0. A weight of 1 would count
    // all interactions alike, and in many dimensions the high ones would swamp
    // the low ones that matter.
    let weight = (1.0 / dimension as f64).min(0.25);
    let omega: Vec<f64> = (0..count)
        .map(|i| i as f64 / count as f64)
        .map(|x| 2.0 * PI * PI * (x * (x - 1.0) + 1.0 / 6.0))
        .collect();
    let mut cycles = Cycles::new(count);
    let cosets = cycles.cosets();

    let mut product = vec![1.0; count];
    let mut vector = vec![1];
    while vector.len() < dimension {
        let last = vector[vector.len() - 1];
        for (i, p) in product.iter_mut().enumerate() {
            *p *= 1.0 + weight * omega[times(i, last, count)];
        }
        let spectrum = cycles.spectra(|i| product[i]);
        let mut scores = Vec::new();
        for &coset in &cosets {
            check_limit()?;
            let kernel = cycles.spectra(|i| omega[times(i, coset, count)]);
            let candidates = cycles.powers.iter().map(|&power| times(power, coset, count));
            let candidates: Vec<_> = candidates.map(|z| z.min(count - z)).collect();
            scores.extend(cycles.correlate(&spectrum, &kernel).into_iter().zip(candidates));
        }
        let least = scores.iter().map(|s| s.0).fold(f64::INFINITY, f64::min);
        let bound = least + TIE * product.iter().map(|p| p.abs()).sum::<f64>();
        vector.push(scores.iter().filter(|s| s.0 <= bound).map(|s| s.1).min().unwrap_or(1));
    }
    Ok(vector.into_iter().map(|z| z as u64).collect())
}

fn times(a: usize, b: usize, modulus: usize) -> usize {
    (a as u64 * b as u64 % modulus as u64) as usize
}

fn is_unit(mut a: usize, mut modulus: usize) -> bool {
    while a != 0 {
        (a, modulus) = (modulus % a, a);
    }
    modulus == 1
}

/// The cycles of multiplication by g on the residues, with i and −i taken as
/// one, since both p and ω are even.
struct Cycles {
    count: usize,
    /// 1, g, g², … up to the first power that is ±1.
    powers: Vec<usize>,
    /// For each length, the cycles of that length, one after another.
    by_length: BTreeMap<usize, Vec<usize>>,
    planner: FftPlannerScalar<f64>,
}

impl Cycles {
    fn new(count: usize) -> Self {
        let cycle = |start: usize, g: usize| {
            let next = move |&i: &usize| Some(times(i, g, count)).map(|j| j.min(count - j));
            std::iter::successors(Some(start), move |i| next(i).filter(|&j| j != start))
        };
        // The longer the cycle of g, the more candidates one FFT scores. Units of the highest
        // order are common, so one of the first 16 almost always has it.
        let small_units = (1..count).filter(|&g| is_unit(g, count)).take(16);
        let g = small_units.max_by_key(|&g| cycle(1, g).count()).unwrap_or(1);

        // The residues 0 and N/2 add the same to every score.
        let mut seen = vec![false; count.div_ceil(2)];
        let mut by_length = BTreeMap::<_, Vec<_>>::new();
        for start in 1..seen.len() {
            if !seen[start] {
                let members: Vec<_> = cycle(start, g).collect();
                members.iter().for_each(|&i| seen[i] = true);
                by_length.entry(members.len()).or_default().extend(members);
            }
        }
        Self { count, powers: cycle(1, g).collect(), by_length, planner: FftPlannerScalar::new() }
    }

    /// A member of each coset to search, spread over those that there are.
    fn cosets(&self) -> Vec<usize> {
        let longest = self.by_length[&self.powers.len()].iter().step_by(self.powers.len());
        let units: Vec<_> = longest.copied().filter(|&c| is_unit(c, self.count)).collect();
        // At least 1024 candidates, whatever the work: the best of so many is near the best of all.
        let wanted = (WORK / self.count).max(1024 / self.powers.len()).clamp(1, units.len());
        (0..wanted).map(|i| units[i * units.len() / wanted]).collect()
    }

    /// The Fourier transform of `f` along every cycle.
    fn spectra(&mut self, f: impl Fn(usize) -> f64) -> Vec<Vec<Complex64>> {
        let transform = |(&len, members): (&usize, &Vec<usize>)| {
            let mut values: Vec<_> = members.iter().map(|&i| Complex64::from(f(i))).collect();
            self.planner.plan_fft_forward(len).process(&mut values);
            values
        };
        self.by_length.iter().map(transform).collect()
    }

    /// Σᵢ p(i)·ω(i·gᵏ) for every k, from the spectra of p and ω.
    fn correlate(&mut self, p: &[Vec<Complex64>], omega: &[Vec<Complex64>]) -> Vec<f64> {
        let period = self.powers.len();
        let mut sum = vec![Complex64::ZERO; period];
        for ((&len, p), omega) in self.by_length.keys().zip(p).zip(omega) {
            for (frequency, (p, omega)) in (0..len).cycle().zip(p.iter().zip(omega)) {
                sum[frequency * (period / len)] += p.conj() * omega / len as f64;
            }
        }
        self.planner.plan_fft_inverse(period).process(&mut sum);
        sum.into_iter().map(|score| score.re).collect()
    }
}
