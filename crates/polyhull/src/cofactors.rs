//! Hyperplanes through points of a grid, in exact arithmetic.
//!
//! The cofactors of a simplex with edges a₁ … a_(d−1) from its first corner are
//! the vector c with c · x = det(a₁, …, a_(d−1), x).

use crate::modular::{Modulus, PRIME_BITS, Primes};
use crate::vector::{Wide, difference, exponent_above, grow, normalise, refill, row};

/// A difference of two coordinates is at most `2^GRID_BITS` steps of the grid.
const GRID_BITS: i32 = 53;
/// The room, in residues, for the cofactors of simplices that were used lately.
const CACHE_LEN: usize = 1 << 20;

/// What one slot of the cache holds.
#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    simplex: u32,
    /// The number of primes, or 0 if the slot is empty.
    primes: usize,
    /// The power of two that was divided out of the edges.
    twos: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cofactors {
    /// For each axis, the exponent of the grid's step, and the steps in a unit of length.
    steps: Vec<i32>,
    densities: Vec<f64>,
    primes: Primes,
    entries: Vec<Entry>,
    /// For each entry, `stride` residues: the cofactors modulo each prime in turn.
    residues: Vec<u64>,
    stride: usize,
    integers: Vec<i64>,
    exponents: Vec<i32>,
    elimination: Elimination,
}

impl Cofactors {
    /// Rounds `points` to a grid on which all differences are exact, which moves
    /// each by at most half an ulp of the largest coordinate on that axis.
    /// Returns a bound on the coordinates.
    pub(crate) fn snap(&mut self, points: &mut [f64], d: usize) -> f64 {
        let bounds = &mut self.densities;
        refill(bounds, d, 1e-100);
        for point in points.chunks_exact(d) {
            bounds.iter_mut().zip(point).for_each(|(bound, x)| *bound = bound.max(x.abs()));
        }
        bounds.iter_mut().for_each(|bound| *bound = libm::scalbn(1.0, exponent_above(*bound)));
        for point in points.chunks_exact_mut(d) {
            for (x, bound) in point.iter_mut().zip(&*bounds) {
                *x = (x.abs() + bound - bound).copysign(*x);
            }
        }
        let reach = bounds.iter().copied().fold(0.0, f64::max);
        self.steps.clear();
        self.steps.extend(bounds.iter().map(|&bound| exponent_above(bound) - GRID_BITS));
        for (density, step) in self.densities.iter_mut().zip(&self.steps) {
            *density = libm::scalbn(1.0, -step);
        }
        self.stride = d * primes_for(d * longest_row_bits(d));
        let slots = (CACHE_LEN / self.stride).clamp(1, 1 << 12);
        refill(&mut self.entries, 1 << slots.ilog2(), Entry::default());
        reach
    }

    /// Must be called when the number `simplex` is given to other corners.
    #[inline]
    pub(crate) fn forget(&mut self, simplex: u32) {
        let slot = self.slot(simplex);
        self.entries[slot].primes = 0;
    }

    /// A number with the sign of c · (`point` − first corner).
    pub(crate) fn side(
        &mut self,
        points: &[f64],
        simplex: u32,
        corners: &[u32],
        point: u32,
    ) -> f64 {
        let d = corners.len();
        let (entry, start) = self.load(points, simplex, corners);
        self.integers.clear();
        self.push_edge(points, corners[0], point);
        let residue = |k, prime: Modulus| {
            let terms = self.residues[start + k * d..].iter().zip(&self.integers);
            terms.fold(0, |sum, (&c, &x)| prime.fold(sum + prime.product(c, prime.lift(x))))
        };
        self.primes.combine(entry.primes, residue).mantissa
    }

    /// Writes c / |c| to `normal` and returns |c|, both right to about d roundings.
    pub(crate) fn normal(
        &mut self,
        points: &[f64],
        simplex: u32,
        corners: &[u32],
        normal: &mut [f64],
    ) -> Wide {
        let d = corners.len();
        let (entry, start) = self.load(points, simplex, corners);
        self.exponents.clear();
        for (axis, x) in normal.iter_mut().enumerate() {
            let wide =
                self.primes.combine(entry.primes, |k, _| self.residues[start + k * d + axis]);
            *x = wide.mantissa;
            self.exponents.push(wide.exponent - self.steps[axis]);
        }
        // A zero must not set the scale, or the other components could underflow.
        let used = self.exponents.iter().zip(&*normal).filter(|(_, x)| **x != 0.0);
        let top = used.map(|(exponent, _)| *exponent).max().unwrap_or(0);
        for (x, exponent) in normal.iter_mut().zip(&self.exponents) {
            *x = libm::scalbn(*x, exponent - top);
        }
        let exponent = top + entry.twos + self.steps.iter().sum::<i32>();
        Wide { mantissa: normalise(normal), exponent }
    }

    #[inline]
    fn slot(&self, simplex: u32) -> usize {
        simplex as usize & (self.entries.len() - 1)
    }

    /// Appends an edge to `integers`, without the power of two that divides it.
    /// Returns the exponent of that power, and the bits in the length of the rest.
    fn push_edge(&mut self, points: &[f64], from: u32, to: u32) -> (i32, usize) {
        let (d, start) = (self.steps.len(), self.integers.len());
        let edge = difference(row(points, to, d), row(points, from, d));
        self.integers.extend(edge.zip(&self.densities).map(|(x, density)| (x * density) as i64));
        let edge = &mut self.integers[start..];
        let twos = edge.iter().fold(1 << GRID_BITS, |bits, x| bits | x).trailing_zeros();
        edge.iter_mut().for_each(|x| *x >>= twos);
        let length = edge.iter().map(|&x| x as f64 * x as f64).sum::<f64>().sqrt();
        (twos as i32, exponent_above(length) as usize)
    }

    /// Brings the simplex into the cache, and returns where its residues start.
    fn load(&mut self, points: &[f64], simplex: u32, corners: &[u32]) -> (Entry, usize) {
        let (d, slot) = (corners.len(), self.slot(simplex));
        let start = slot * self.stride;
        if self.entries[slot].primes == 0 || self.entries[slot].simplex != simplex {
            // Hadamard's inequality bounds the determinant with any last row.
            let (mut twos, mut bits) = (0, longest_row_bits(d));
            self.integers.clear();
            for &corner in &corners[1..] {
                let (edge_twos, edge_bits) = self.push_edge(points, corners[0], corner);
                twos += edge_twos;
                bits += edge_bits;
            }
            let primes = primes_for(bits);
            grow(&mut self.residues, start + self.stride);
            let outputs = self.residues[start..].chunks_exact_mut(d);
            for (&prime, cofactors) in self.primes.first(primes).iter().zip(outputs) {
                self.elimination.solve(prime, &self.integers, cofactors);
            }
            self.entries[slot] = Entry { simplex, primes, twos };
        }
        (self.entries[slot], start)
    }
}

/// A bound on the bits in the length of an edge.
fn longest_row_bits(d: usize) -> usize {
    GRID_BITS as usize + 2 + d.ilog2() as usize / 2
}

/// Enough primes to tell apart all integers of up to `bits` bits and either sign.
fn primes_for(bits: usize) -> usize {
    (bits + 2).div_ceil(PRIME_BITS as usize - 1)
}

/// Gaussian elimination modulo a prime, with a single division at the end.
#[derive(Clone, Debug, Default)]
struct Elimination {
    matrix: Vec<u64>,
    swaps: Vec<usize>,
}

impl Elimination {
    /// Writes the plain residues of the cofactors of `edges`.
    fn solve(&mut self, prime: Modulus, edges: &[i64], cofactors: &mut [u64]) {
        let d = cofactors.len();
        self.matrix.clear();
        self.matrix.extend(edges.iter().map(|&x| prime.lift(x)));
        self.swaps.clear();
        // The factor by which the steps so far have multiplied every minor.
        let mut gain = prime.lift(1);
        for k in 0..d - 1 {
            let Some(column) = (k..d).find(|&j| self.matrix[k * d + j] != 0) else {
                return cofactors.fill(0);
            };
            self.swaps.push(column);
            if column != k {
                self.matrix.chunks_exact_mut(d).for_each(|row| row.swap(k, column));
                gain = prime.negate(gain);
            }
            let (done, below) = self.matrix.split_at_mut((k + 1) * d);
            let pivot_row = &done[k * d + k..];
            for row in below.chunks_exact_mut(d).filter(|row| row[k] != 0) {
                let factor = prime.negate(row[k]);
                for (x, &y) in row[k + 1..].iter_mut().zip(&pivot_row[1..]) {
                    *x = prime.two_products(pivot_row[0], *x, factor, y);
                }
                gain = prime.product(gain, pivot_row[0]);
            }
        }
        cofactors[d - 1] = prime.product(prime.inverse(gain), 1);
        for (k, row) in self.matrix.chunks_exact(d).enumerate().rev() {
            let mut sum = 0;
            for (c, &x) in cofactors[k + 1..].iter_mut().zip(&row[k + 1..]) {
                sum = prime.fold(sum + prime.product(*c, x));
                *c = prime.product(*c, row[k]);
            }
            cofactors[k] = prime.negate(sum);
        }
        for (k, &column) in self.swaps.iter().enumerate().rev() {
            cofactors.swap(k, column);
        }
    }
}
