//! Rules from symmetry, which have far fewer points than products at low degrees.

use std::array::from_fn;
use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::OnceLock;

use lowdisc::Functions;
use lowdisc::parts::RuleDesign;
use pointgroup::parts::Family;
use pointgroup::vector::{add_scaled, axis, dot, resized, unit};

use super::codes;
use crate::frame::{Frames, Signs};
use crate::orbit::random_vectors;
use crate::toolkit::matrix::multiply_rows;

/// The axes of a polytope with opposite vertices, and its degree as a spherical design.
pub(super) struct Polytope {
    n: usize,
    pub(super) degree: u32,
    axes: Vec<Vec<f64>>,
}

impl Polytope {
    /// Those in Rⁿ, smallest first: the binary tetrahedral, octahedral and icosahedral groups of
    /// quaternions, the shortest vectors of the dual of E₇, and the roots of E₈.
    pub(super) fn all(n: usize) -> impl Iterator<Item = &'static Self> {
        static ALL: OnceLock<[Polytope; 5]> = OnceLock::new();
        let all = ALL.get_or_init(|| {
            let group = |degree, family: Family| Self {
                n: 4,
                degree,
                axes: family.quaternions().into_iter().map(Vec::from).collect(),
            };
            // Those of E₇ are the roots at 60° from one root, projected along it. That root is
            // moved to the last axis by rotating the last two coordinates through 45°.
            let along = |root: &[f64; 8]| {
                let rest = root[..6].iter().copied().chain([(root[6] - root[7]) * FRAC_1_SQRT_2]);
                let is_at_60 = ((root[6] + root[7]).abs() - FRAC_1_SQRT_2).abs() < 0.1;
                is_at_60.then(|| rest.map(|x| x / 0.75f64.sqrt()).collect::<Vec<_>>())
            };
            let mut dual: Vec<Vec<f64>> = Vec::new();
            for axis in roots().iter().filter_map(along) {
                let cosine = |other: &Vec<f64>| dot::<7>(&resized(other), &resized(&axis));
                dual.extend(
                    dual.iter().all(|other| cosine(other).abs() < 0.5).then(|| axis.clone()),
                );
            }
            [
                group(5, Family::Tetrahedral),
                group(7, Family::Octahedral),
                group(11, Family::Icosahedral),
                Self { n: 7, degree: 5, axes: dual },
                Self { n: 8, degree: 7, axes: roots().into_iter().map(Vec::from).collect() },
            ]
        });
        all.iter().filter(move |polytope| polytope.n == n)
    }

    pub(super) fn count(&self, functions: Functions) -> u64 {
        self.axes.len() as u64 * sides(functions)
    }

    pub(super) fn rule(&'static self, functions: Functions) -> RuleDesign {
        let count = self.axes.len() as u64;
        symmetric(self.n, functions, count, self.degree, move |index, row| {
            row.copy_from_slice(&self.axes[index as usize]);
            1.0 / count as f64
        })
    }
}

/// One unit vector on each of the 120 lines through the roots of E₈: the sums and differences of two
/// axes, and the diagonals with an even number of minus signs.
fn roots() -> Vec<[f64; 8]> {
    let pairs = (0..8).flat_map(|i| (0..i).flat_map(move |j| [(i, j, 1.0), (i, j, -1.0)]));
    let pairs = pairs.map(|(i, j, sign)| add_scaled(&axis(i), sign, &axis(j)));
    let signs = (0..128u32).filter(|signs| signs.count_ones() % 2 == 0);
    let diagonals = signs.map(|signs| from_fn(|i| if signs >> i & 1 == 1 { -1.0 } else { 1.0 }));
    pairs.chain(diagonals).map(|root| unit(&root)).collect()
}

/// The points to each axis: both ends, or one for even functions.
pub(super) fn sides(functions: Functions) -> u64 {
    if functions == Functions::Even { 1 } else { 2 }
}

/// The rule with `count` weighted axes, randomly rotated.
fn symmetric(
    n: usize,
    functions: Functions,
    count: u64,
    degree: u32,
    axis: impl Fn(u64, &mut [f64]) -> f64 + Send + Sync + 'static,
) -> RuleDesign {
    let sides = sides(functions);
    let rule = RuleDesign::fixed(count * sides, n, degree, move |index, row| {
        let weight = axis(index / sides, row);
        if index % sides == 1 {
            row.iter_mut().for_each(|x| *x = -*x);
        }
        weight / sides as f64
    });
    rule.rotated(move |seed| {
        let rotation = random_vectors(Frames { n, k: n, signs: Signs::Positive }, seed)?;
        Ok(move |from: &[f64], to: &mut [f64]| multiply_rows(from, &rotation, n, to))
    })
}

/// The points of [`quintic`].
pub(super) fn quintic_count(n: usize, functions: Functions) -> u64 {
    (n as u64 + (1 << codes::Signs::smallest(n).1)) * sides(functions)
}

/// Stroud's rule of degree 5: the axes, and the diagonals of a cube with n/(n + 2) of the weight.
///
/// The diagonals' signs need only be balanced in every two and every four coordinates, so about n²
/// of them will do for all 2ⁿ, as Kuperberg and Victoir noted. In R¹⁶ and R⁶⁴ they and the axes are
/// mutually unbiased bases, and all weights are equal.
pub(super) fn quintic(n: usize, functions: Functions) -> RuleDesign {
    let (code, bits) = codes::Signs::smallest(n);
    let is_minus = code.words(n);
    let size = n as f64;
    symmetric(n, functions, n as u64 + (1 << bits), 5, move |index, row| {
        let Some(pattern) = index.checked_sub(n as u64) else {
            row.fill(0.0);
            row[index as usize] = 1.0;
            return 2.0 / (size * (size + 2.0));
        };
        for (x, place) in row.iter_mut().zip(0..) {
            *x = if is_minus(pattern as u32, place) { -1.0 } else { 1.0 } / size.sqrt();
        }
        size / (size + 2.0) / f64::from(1 << bits)
    })
}
