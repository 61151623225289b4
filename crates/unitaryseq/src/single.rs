//! The [direct map](crate::givens) for one large matrix, with its columns across the SIMD lanes.
//! It is equal to that map bit for bit.

use lowdisc::lanes::{Lanes, Real, Scalar, run_scalar};
use lowdisc::parts::{
    AnyWidth, Block, Factors, LEAST_SINGLE_LEN, Panel, multiply_out, with_widest,
};

use crate::family::Member;
use crate::givens::{Givens, phase, polar, product, root, rotate, rotate_by_real, rotate_first};

pub(crate) fn map(group: Member, cube: &[f64], matrix: &mut [f64]) {
    if matrix.len() < LEAST_SINGLE_LEN {
        return run_scalar(&Givens(group), cube, matrix);
    }
    let (n, phase) = (group.n, phase(Scalar, group, cube));
    matrix[2 * (n * n - 1)..].copy_from_slice(&phase);
    multiply_out(&Chains { n, phase, cube }, matrix);
}

/// Factor i is the chain of rotations of SU(n − i). Its coefficients are the real and imaginary
/// part of a, and |b|, for each rotation in turn, and then the last b.
struct Chains<'a> {
    n: usize,
    phase: [f64; 2],
    cube: &'a [f64],
}

impl Factors for Chains<'_> {
    const PARTS: usize = 2;

    fn shape(&self) -> (usize, usize) {
        (self.n, self.n)
    }

    fn count(&self) -> usize {
        self.n - 1
    }

    fn factor_len(&self) -> usize {
        3 * self.n - 1
    }

    fn filled(&self, first: usize) -> (usize, usize) {
        (first, first)
    }

    fn compute(&self, factor: usize, coefficients: &mut [f64]) {
        let (n, m) = (self.n, self.n - factor);
        let cube = &self.cube[n * n - m * m..][..2 * m - 1];
        with_widest(Angles { cube, coefficients: &mut coefficients[..3 * m - 1] });
    }

    #[inline(always)]
    fn apply<L: Lanes, const W: usize>(&self, block: &Block<'_>, panel: Panel<'_, L, W>) {
        let (l, width, n) = (panel.lanes, W * L::WIDTH, self.n);
        for left in (block.factors.start..block.factors.end.min(panel.columns.end)).rev() {
            let (m, rows) = (n - left, &mut panel.numbers[2 * width * left..]);
            let (rotations, last_b) = block.get(left)[..3 * m - 1].as_chunks::<3>();
            let b = |k: usize| match k + 2 == m {
                true => [last_b[0], last_b[1]],
                false => [rotations[k][2], 0.0],
            };

            // Each rotation finishes its upper row, and its lower row stays in registers.
            let (mut upper, later) = rows.split_at_mut(2 * width);
            let mut carried = [[l.splat(0.0); 2]; W];
            let mut steps = later.chunks_exact_mut(2 * width).zip(rotations);
            let (first, last) = (steps.next(), steps.next_back());
            // Replaces `upper` and `carried` by a rotation of `carried` and the lower row.
            macro_rules! step {
                ($lower:ident, |$x:pat_param, $y:ident| $rotated:expr) => {
                    for (j, carried) in carried.iter_mut().enumerate() {
                        let at = j * L::WIDTH;
                        let ($x, $y) =
                            (*carried, [l.read(&$lower[at..]), l.read(&$lower[width + at..])]);
                        let done;
                        (done, *carried) = $rotated;
                        l.write(done[0], &mut upper[at..]);
                        l.write(done[1], &mut upper[width + at..]);
                    }
                    upper = $lower;
                };
            }
            if let Some((lower, &[re, im, _])) = first {
                step!(lower, |_, y| rotate_first(splat(l, [re, im]), splat(l, b(0)), y));
            }
            for (lower, &[re, im, b]) in steps {
                step!(lower, |x, y| rotate_by_real(splat(l, [re, im]), l.splat(b), x, y));
            }
            if let Some((lower, &[re, im, _])) = last {
                step!(lower, |x, y| rotate(splat(l, [re, im]), splat(l, b(m - 2)), x, y));
            }
            for (j, [re, im]) in carried.into_iter().enumerate() {
                l.write(re, &mut upper[j * L::WIDTH..]);
                l.write(im, &mut upper[width + j * L::WIDTH..]);
            }

            if let Some(column) = left.checked_sub(panel.columns.start) {
                let mut rest = self.phase;
                for (k, row) in rows.chunks_exact_mut(2 * width).enumerate() {
                    let mut entry = rest;
                    if let Some(&[re, im, _]) = rotations.get(k) {
                        (entry, rest) = (product([re, im], rest), product(b(k), rest));
                    }
                    [row[column], row[width + column]] = entry;
                }
            }
        }
    }
}

#[inline(always)]
fn splat<L: Lanes>(l: L, [re, im]: [f64; 2]) -> [L::Real; 2] {
    [l.splat(re), l.splat(im)]
}

/// The coefficients of one chain from its cube coordinates, with the rotations across the lanes.
struct Angles<'a> {
    cube: &'a [f64],
    coefficients: &'a mut [f64],
}

impl AnyWidth for Angles<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) {
        // The rotations of one pass through the loops below: enough for the processor to overlap.
        const BATCH: usize = 64;
        let ((pairs, last_turn), (rotations, last_b)) =
            (self.cube.as_chunks::<2>(), self.coefficients.as_chunks_mut::<3>());
        let count = pairs.len();
        // Lanes past the last rotation of a batch compute with stale values, which are not used.
        let [mut turns, mut moduli, mut later] = [[1.0; BATCH]; 3];
        for first in (0..count).step_by(BATCH) {
            let pairs = &pairs[first..count.min(first + BATCH)];
            let vectors = (0..pairs.len().min(BATCH)).step_by(L::WIDTH);
            for (i, pair) in pairs.iter().enumerate().take(BATCH) {
                (turns[i], moduli[i], later[i]) =
                    (pair[0], pair[1], (count - first - i) as u32 as f64);
            }
            for i in vectors.clone() {
                let v = l.load_unit(l.read(&moduli[i..]).store());
                l.write((v.ln() * (l.splat(0.5) / l.read(&later[i..]))).exp(), &mut moduli[i..]);
            }
            // The last two roots of a chain are square roots.
            for (i, pair) in pairs.iter().enumerate().skip(count.saturating_sub(first + 2)) {
                moduli[i] = root(Scalar.load_unit(pair[1]), count - first - i);
            }
            let [mut res, mut ims] = [[0.0; BATCH]; 2];
            for i in vectors {
                let modulus = l.read(&moduli[i..]);
                let a =
                    polar((-modulus).mul_add(modulus, l.splat(1.0)).sqrt(), l.read(&turns[i..]));
                l.write(a[0], &mut res[i..]);
                l.write(a[1], &mut ims[i..]);
            }
            for (i, rotation) in rotations[first..].iter_mut().enumerate().take(BATCH) {
                *rotation = [res[i], ims[i], moduli[i]];
            }
        }
        last_b.copy_from_slice(&polar(rotations[count - 1][2], last_turn[0]));
    }
}
