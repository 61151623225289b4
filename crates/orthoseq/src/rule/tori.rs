//! Rules on S³, and on the lines in R⁴, which are SO(3): Gauss nodes, and a lattice on each torus.
//!
//! Write a point as (r·e^(iα), s·e^(iβ)). Then r² is uniform, and a polynomial of degree L has
//! the frequencies (p, q) with |p| + |q| ≤ L in the angles. A lattice cancels all that are not in
//! its dual, and m Gauss–Legendre nodes in r² take what is left, up to L = 4m − 1.
//!
//! On one torus only the frequencies in an ellipse matter, with half-axes near L·r and L·s. A dual
//! that avoids just that is a nearly hexagonal lattice, with evenly dense points and up to 45%
//! fewer of them. Even functions have p + q even, and take half of a lattice that holds ±x.

use lowdisc::Functions;
use lowdisc::parts::{RuleDesign, gauss_heights};

use super::shells::{self, Lattice, Shell, colatitude, largest, reach, reach_of_rounding};

/// The margin of a nearly exact torus. It is less than a ring's, since it is paid in two angles.
const MARGIN: f64 = 1.0;

/// The trials in the search for one lattice. They cover every lattice of a small torus, and for
/// a large one those near the hexagonal, which are within a few percent of the best.
const TRIALS: u64 = 600;

/// The frequencies with |p| + |q| < `bound`, inside an ellipse.
#[derive(Clone, Copy)]
struct Region {
    bound: f64,
    axes: [f64; 2],
}

impl Region {
    /// Those of the degrees below `bound`, on torus `i` of `m`.
    fn new(i: usize, m: usize, bound: f64, reach: impl Fn(f64) -> f64) -> Self {
        let (s, r) = libm::sincos(colatitude(i, m) / 2.0);
        Self { bound, axes: [reach(bound * r), reach(bound * s)] }
    }

    /// The least p ≥ 0 that is outside, in row q.
    fn width(self, q: u64) -> u64 {
        let height = q as f64 / self.axes[1];
        let ellipse = self.axes[0] * (1.0 - height * height).max(0.0).sqrt();
        ellipse.min(self.bound - q as f64).ceil() as u64
    }
}

impl Lattice {
    /// The first row k of the dual that has a point other than 0 in the region whose rows have
    /// these widths, and that point's distance from the first place to the left of the region.
    fn intrusion(self, width: impl Fn(u64) -> u64) -> Option<(u64, u64)> {
        // Row k·c of the dual is at k·b modulo a, where b is at most a.
        let mut p = 0;
        let rows = (1..).map(|k| (k, width(k * self.c)));
        rows.take_while(|&(_, width)| width > 0).find_map(|(k, width)| {
            p += self.b;
            p -= if p >= self.a { self.a } else { 0 };
            let is_inside = p.min(self.a - p) < width;
            is_inside.then(|| (k, if p < width { p + width } else { p + width - self.a }))
        })
    }

    /// Whether the dual has no point but 0 in that region.
    fn avoids(self, width: impl Fn(u64) -> u64) -> bool {
        self.a >= width(0) && self.intrusion(width).is_none()
    }
}

/// `m` tori, for one kind of integrand.
#[derive(Clone, Copy)]
struct Tori {
    m: usize,
    /// 2 for even functions, whose dual has `a` and `b` + `c` even, and else 1.
    stride: u64,
}

impl Tori {
    fn new(m: usize, functions: Functions) -> Self {
        Self { m, stride: 1 + u64::from(functions == Functions::Even) }
    }

    fn count(self, lattice: Lattice) -> u64 {
        lattice.a * lattice.c / self.stride
    }

    /// A small lattice on torus `i` that is nearly exact below `bound`, and exact below half of it.
    fn search(self, i: usize, bound: f64) -> Lattice {
        let near = Region::new(i, self.m, bound, |x| reach(x, MARGIN));
        let exact = Region::new(i, self.m, bound / 2.0, reach_of_rounding);
        let widths =
            (0..).map(|q| near.width(q).max(exact.width(q))).take_while(|&width| width > 0);
        let widths: Vec<_> = widths.collect();
        let width = |q| widths.get(q as usize).copied().unwrap_or(0);
        let area = widths.iter().sum::<u64>() - width(0);
        let (mut best, mut trials) = (Lattice { a: u64::MAX, b: 0, c: 1 }, 0);
        // The first row of the dual starts just outside the region, and is then lowered step by
        // step.
        for c in (1..=widths.len() as u64).rev() {
            let mut a = width(0).max(2 * width(c)).next_multiple_of(self.stride);
            // The determinant a·c is at least a quarter of the region's area (Minkowski's theorem),
            // so the search starts just below that.
            a = a.max((area / c * 9 / 10).next_multiple_of(self.stride));
            while a * c < best.a * best.c && trials < TRIALS {
                // Even functions need a lattice that holds ±x. Any other must not, or half of it
                // would be wasted on an integrand's even part.
                let (mut highest, mut step) = (a / 2, 1);
                if a.is_multiple_of(2) {
                    let holds_opposites = (highest + c).is_multiple_of(2);
                    (highest, step) =
                        (highest - u64::from(holds_opposites != (self.stride == 2)), 2);
                }
                // The shears b are tried from the highest down. Each step moves row k by k·`step`,
                // so those that would leave an intruding point in the region are passed over.
                let (shears, mut tried) = ((highest + step).saturating_sub(width(c)) / step, 0);
                while tried < shears {
                    let lattice = Lattice { a, b: highest - tried * step, c };
                    let Some((k, distance)) = lattice.intrusion(width) else {
                        (best, tried) = (lattice, tried + 1);
                        break;
                    };
                    tried += distance.div_ceil(k * step);
                }
                trials += tried.min(shears);
                a += self.stride;
            }
        }
        best
    }

    fn rule(self, lattices: &[Lattice]) -> RuleDesign {
        let is_exact = |degree: usize| {
            let region = |i| Region::new(i, self.m, degree as f64 + 1.0, reach_of_rounding);
            let avoids = |(i, lattice): (usize, &Lattice)| {
                let region = region(i);
                lattice.avoids(|q| region.width(q))
            };
            degree < 4 * self.m && lattices.iter().enumerate().all(avoids)
        };
        let shell = |(&lattice, [z, weight]): (&Lattice, [f64; 2])| {
            let radii = [1.0 + z, 1.0 - z].map(|twice| (twice / 2.0).sqrt());
            Shell { radii, lattice, count: self.count(lattice), weight }
        };
        let shells = lattices.iter().zip(gauss_heights(3, self.m)).map(shell).collect();
        shells::rule(4, shells, largest(0, 2 * self.m, is_exact) as u32)
    }
}

/// The points of [`exact`].
pub(super) fn count(functions: Functions, degree: u32) -> f64 {
    let half = f64::from(degree / 2 + 1);
    f64::from(degree / 4 + 1) * half * half * if functions == Functions::Even { 1.0 } else { 2.0 }
}

/// The dual is the smallest that avoids the whole square |p| + |q| ≤ `degree`.
pub(super) fn exact(functions: Functions, degree: u32) -> RuleDesign {
    let (tori, half) = (Tori::new(degree as usize / 4 + 1, functions), u64::from(degree / 2 + 1));
    tori.rule(&vec![Lattice { a: 2 * half, b: half, c: half }; tori.m])
}

/// The finest tori that have at most `count` points, which must be at least 2. The search ends once
/// they have the share `enough` of them.
pub(super) fn within(functions: Functions, count: u64, enough: f64) -> RuleDesign {
    // m nodes suit the degrees from 4m − 3. A hexagonal dual has √3/2 times the product of the
    // half-axes to a point, and rounding adds a little.
    let estimate = |tori: Tori| {
        let bound = 4.0 * tori.m as f64 - 2.0;
        let axes = |i| Region::new(i, tori.m, bound, |x| reach(x, MARGIN)).axes;
        let area = |i| (0.9 * axes(i)[0] * axes(i)[1]).min(bound * bound / 2.0);
        (0..tori.m).map(area).sum::<f64>() / tori.stride as f64
    };
    let guess = libm::cbrt(count as f64) as usize;
    let tori = Tori::new(
        largest(1, guess, |m| estimate(Tori::new(m, functions)) <= count as f64),
        functions,
    );

    let at = |bound| {
        let lattices: Vec<_> = (0..tori.m).map(|i| tori.search(i, bound)).collect();
        (lattices.iter().map(|&lattice| tori.count(lattice)).sum::<u64>(), lattices)
    };
    // The count grows as the square of the bound. Follow that until it is enough.
    let mut bound = (4.0 * tori.m as f64 - 2.0) * (count as f64 / estimate(tori)).sqrt();
    let ((mut total, mut lattices), mut finer) = (at(1.0), (u64::MAX, Vec::new()));
    for _ in 0..8 {
        let trial = at(bound);
        bound *= ((2.0 + enough) / 3.0 * count as f64 / trial.0 as f64).sqrt();
        if (total..=count).contains(&trial.0) {
            (total, lattices) = trial;
        } else if (count..finer.0).contains(&trial.0) {
            finer = trial;
        }
        if total as f64 >= enough * count as f64 {
            break;
        }
    }
    // Spare points go to those tori of the next finer rule that fit. Then they move the rows of
    // a dual apart, which keeps them clear of the region.
    for (lattice, finer) in lattices.iter_mut().zip(finer.1) {
        let swapped = total - tori.count(*lattice) + tori.count(finer);
        if (total..=count).contains(&swapped) {
            (*lattice, total) = (finer, swapped);
        }
    }
    loop {
        let roomy = lattices.iter_mut().filter(|lattice| total + lattice.a <= count);
        let Some(lattice) = roomy.min_by_key(|lattice| lattice.c) else { break };
        (lattice.c, total) = (lattice.c + tori.stride, total + lattice.a);
    }
    tori.rule(&lattices)
}
