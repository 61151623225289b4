//! The points of rules on the circle, S² and S³, which lie on circles or flat tori.

use std::sync::Arc;

use lanemath::{Kernel, LANES, Lanes, Real, Tile, run_tiles, tiles_to_rows};
use lowdisc::parts::RuleDesign;
use lowdisc::{Design, Error, Generator};

use crate::frame::{Frames, Signs};
use crate::orbit::random_vectors;

/// The groups of eight points that are computed together.
const GROUPS: usize = 16;

/// A lattice on a flat torus, given by the basis (`a`, 0), (`b`, `c`) of its dual: the frequencies
/// that it does not cancel. Point (j, k) has the angles j/a and (k − b·j/a)/c, in turns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub(super) a: u64,
    pub(super) b: u64,
    pub(super) c: u64,
}

/// Equally weighted points (r·e^(iα), s·e^(iβ)) of S³, or (r·e^(iα), s) of S², or e^(iα).
#[derive(Clone, Copy, Debug)]
pub(super) struct Shell {
    /// r and s.
    pub(super) radii: [f64; 2],
    pub(super) lattice: Lattice,
    /// The number of points. It is half of the lattice's if the other half are their opposites.
    pub(super) count: u64,
    /// The weight of all of them together.
    pub(super) weight: f64,
}

impl Shell {
    /// `count` points in equal steps of 2π/`steps`, on the circle at height `z`.
    pub(super) fn ring(z: f64, steps: u64, count: u64, weight: f64) -> Self {
        let radii = [((1.0 - z) * (1.0 + z)).sqrt(), z];
        Self { radii, lattice: Lattice { a: steps, b: 0, c: 1 }, count, weight }
    }
}

/// The rule that `shells` make on the sphere in Rⁿ, randomly rotated.
pub(super) fn rule(n: usize, shells: Vec<Shell>, degree: u32) -> RuleDesign {
    let mut count = 0;
    let with_end = |shell: Shell| {
        count += shell.count;
        (shell, count)
    };
    let shells: Arc<[_]> = shells.into_iter().map(with_end).collect();
    let rows = Design::new(move |seed| {
        let kernel = RotatedPoint {
            n,
            matrix: random_vectors(Frames { n, k: n, signs: Signs::Positive }, seed)?,
        };
        Ok(Box::new(Rows { shells: Arc::clone(&shells), kernel, tiles: Vec::new() }))
    });
    RuleDesign::new(rows, count, n, degree)
}

#[derive(Clone)]
struct Rows {
    /// Each shell, and the index after its last point.
    shells: Arc<[(Shell, u64)]>,
    kernel: RotatedPoint,
    tiles: Vec<Tile>,
}

/// The numbers that describe a point: α, β, r, s and its weight.
const INPUTS: usize = 5;

impl Rows {
    /// Writes the descriptions of `count` points from index `first`.
    fn describe(shells: &[(Shell, u64)], first: u64, count: usize, tiles: &mut [Tile]) {
        // Multiples of these, from the golden ratio and √2, are as far from repeating as can be.
        // They stagger the shells, by a part of one step.
        const STAGGER: [f64; 2] = [0.618_033_988_749_894_9, 0.414_213_562_373_095_1];
        let (mut done, start) = (0, shells.partition_point(|&(_, end)| end <= first));
        for (number, &(shell, end)) in shells.iter().enumerate().skip(start) {
            let (Lattice { a, b, c }, index) = (shell.lattice, first + done as u64);
            let [along, across] = STAGGER.map(|step| (number as f64 * step).fract());
            let (place, weight) = (index - (end - shell.count), shell.weight / shell.count as f64);
            let (mut j, mut k, mut shear) = (place / c, place % c, place / c * b % a);
            let steps = [(a as f64).recip(), (c as f64).recip()];
            let stop = count.min(done + (end - index).min(count as u64) as usize);
            for point in done..stop {
                let alpha = (j as f64 + along) * steps[0];
                let beta = (k as f64 + across - shear as f64 * steps[0]) * steps[1];
                let values = [alpha, beta, shell.radii[0], shell.radii[1], weight];
                for (tile, value) in
                    tiles[point / LANES * INPUTS..][..INPUTS].iter_mut().zip(values)
                {
                    tile.0[point % LANES] = value;
                }
                k += 1;
                if k == c {
                    (j, k, shear) =
                        (j + 1, 0, if shear + b >= a { shear + b - a } else { shear + b });
                }
            }
            done = stop;
            if done == count {
                return;
            }
        }
    }
}

impl Generator for Rows {
    fn count(&self) -> u64 {
        self.shells.last().map_or(0, |&(_, end)| end)
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let len = self.kernel.n + 1;
        for (rows, first) in
            rows.chunks_mut(GROUPS * LANES * len).zip((first..).step_by(GROUPS * LANES))
        {
            let groups = (rows.len() / len).div_ceil(LANES);
            self.tiles.resize(groups * (INPUTS + len), Tile::ZERO);
            let (input, output) = self.tiles.split_at_mut(groups * INPUTS);
            Self::describe(&self.shells, first, rows.len() / len, input);
            run_tiles(&self.kernel, groups, input, output, &mut Vec::new());
            tiles_to_rows(output, len, 0, rows);
        }
        Ok(())
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.kernel.n + 1)
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}

/// Makes a point from its description, and multiplies it by a rotation.
#[derive(Clone)]
struct RotatedPoint {
    n: usize,
    matrix: Vec<f64>,
}

impl Kernel for RotatedPoint {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, input: &[L::Cell], row: &mut [L::Cell], _: &mut [L::Cell]) {
        let (r, s) = (l.load(input[2]), l.load(input[3]));
        let (sin, cos) = l.load(input[0]).sin_cos_turns();
        let mut point = [r * cos, r * sin, s, s];
        if self.n == 4 {
            let (sin, cos) = l.load(input[1]).sin_cos_turns();
            (point[2], point[3]) = (s * cos, s * sin);
        }
        for (entry, factors) in row.iter_mut().zip(self.matrix.chunks_exact(self.n)) {
            let mut sum = l.splat(0.0);
            for (&x, &factor) in point.iter().zip(factors) {
                sum = x.mul_add(l.splat(factor), sum);
            }
            *entry = sum.store();
        }
        row[self.n] = input[4];
    }
}

/// The highest frequency that matters on a circle, where x is its radius times the degree plus ½.
///
/// A spherical harmonic's coefficient at frequency M there is at most about the Bessel function
/// J_M(x). That falls as exp(−(2d)^(3/2)/3) at M = x + d·x^(1/3), so d is the `margin`.
pub(super) fn reach(x: f64, margin: f64) -> f64 {
    x + margin * libm::cbrt(x)
}

/// The frequency from which J_M(x) is under 10⁻¹⁴. The 2 allows for small x, where the
/// asymptotic form falls too fast.
pub(super) fn reach_of_rounding(x: f64) -> f64 {
    reach(x, 10.5) + 2.0
}

/// The colatitude of node `i` of Gauss–Legendre's `m`, to 2%. It sizes a shell before any node is
/// computed.
pub(super) fn colatitude(i: usize, m: usize) -> f64 {
    std::f64::consts::PI * (i as f64 + 0.75) / (m as f64 + 0.5)
}

/// The largest number from `least` on that `fits`, which is true up to some point. The search moves
/// away from `guess` in doubling steps, and then bisects, so a close guess takes few trials.
pub(super) fn largest(least: usize, guess: usize, fits: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high, mut step) = (least, guess.max(least + 1), 1);
    while fits(high) {
        (low, high, step) = (high, high + step, 2 * step);
    }
    while low == least && high > least + step {
        if fits(high - step) {
            low = high - step;
        } else {
            (high, step) = (high - step, 2 * step);
        }
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if fits(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}
