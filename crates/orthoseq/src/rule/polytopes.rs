//! Rules from symmetry, which have far fewer points than products at low degrees.

use std::sync::OnceLock;

use lowdisc::Functions;
use lowdisc::parts::RuleDesign;

use crate::frame::{Frames, Signs};
use crate::orbit::random_vectors;
use crate::toolkit::matrix::multiply_rows;
use crate::toolkit::quaternion_product;

const GOLDEN: f64 = 1.618_033_988_749_895;

/// The axes of a polytope with opposite vertices, and its degree as a spherical design.
pub(super) struct Polytope {
    n: usize,
    pub(super) degree: u32,
    axes: Vec<Vec<f64>>,
}

impl Polytope {
    /// Those in Rⁿ, smallest first: the icosahedron, and the binary tetrahedral, octahedral and
    /// icosahedral groups of quaternions.
    pub(super) fn all(n: usize) -> impl Iterator<Item = &'static Self> {
        static ALL: OnceLock<[Polytope; 4]> = OnceLock::new();
        let all = ALL.get_or_init(|| {
            let vertex = |i: usize| {
                let mut x = [0.0, if i < 3 { 1.0 } else { -1.0 }, GOLDEN];
                x.rotate_left(i % 3);
                x.iter().map(|x| x / (2.0 + GOLDEN).sqrt()).collect()
            };
            let group = |degree, generator| Self { n: 4, degree, axes: quaternions(generator) };
            let root = std::f64::consts::FRAC_1_SQRT_2;
            [
                Self { n: 3, degree: 5, axes: (0..6).map(vertex).collect() },
                group(5, [1.0, 0.0, 0.0, 0.0]),
                group(7, [root, 0.0, 0.0, root]),
                group(11, [(GOLDEN - 1.0) / 2.0, 0.5, 0.0, GOLDEN / 2.0]),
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

/// One of each pair ±q in the group that `generator` and a third of a turn about (1, 1, 1) make.
fn quaternions(generator: [f64; 4]) -> Vec<Vec<f64>> {
    let (mut found, mut next) = (vec![[0.0, 0.0, 0.0, 1.0]], 0);
    while let Some(&q) = found.get(next) {
        for product in [generator, [0.5; 4]].map(|factor| quaternion_product(q, factor)) {
            let cosine =
                |other: &[f64; 4]| other.iter().zip(product).map(|(a, b)| a * b).sum::<f64>();
            // Distinct elements are at least 36° apart.
            if found.iter().all(|other| cosine(other).abs() < 0.9) {
                found.push(product.map(|x| x / cosine(&product).sqrt()));
            }
        }
        next += 1;
    }
    found.into_iter().map(Vec::from).collect()
}

/// The points to each axis: both ends, or one for even functions.
pub(super) fn sides(functions: Functions) -> u64 {
    if functions == Functions::Even { 1 } else { 2 }
}

/// The rule with `count` weighted axes, turned at random.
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
    rule.turned(move |seed| {
        let turn = random_vectors(Frames { n, k: n, signs: Signs::Positive }, seed)?;
        Ok(move |from: &[f64], to: &mut [f64]| multiply_rows(from, &turn, n, to))
    })
}

/// The bits in a label of [`quintic`]: those of two elements of a field that has n, or else one
/// for each axis but the first.
fn label_bits(n: usize) -> u32 {
    (2 * n.next_power_of_two().ilog2()).min(n as u32 - 1)
}

/// The points of [`quintic`].
pub(super) fn quintic_count(n: usize, functions: Functions) -> u64 {
    (n as u64 + (1 << label_bits(n))) * sides(functions)
}

/// Stroud's rule of degree 5: the axes, and the diagonals of a cube with n/(n + 2) of the weight.
///
/// The diagonals' signs need only be balanced in every two and every four coordinates, so about n²
/// of them will do for all 2ⁿ, as Kuperberg and Victoir noted. They are a BCH code: coordinate x
/// has the label (x, x³) in a binary field, and no two or four such labels cancel.
pub(super) fn quintic(n: usize, functions: Functions) -> RuleDesign {
    let bits = label_bits(n);
    let labels: Vec<u32> = if bits as usize == n - 1 {
        (0..n).map(|axis| 1 << axis >> 1).collect()
    } else {
        let modulus = irreducible(bits / 2);
        let times = |a, b| remainder(carryless_product(a, b), modulus);
        (0..n as u32).map(|x| times(times(x, x), x) << (bits / 2) | x).collect()
    };
    let size = n as f64;
    symmetric(n, functions, n as u64 + (1 << bits), 5, move |index, row| {
        let Some(pattern) = index.checked_sub(n as u64) else {
            row.fill(0.0);
            row[index as usize] = 1.0;
            return 2.0 / (size * (size + 2.0));
        };
        for (x, label) in row.iter_mut().zip(&labels) {
            *x = if (pattern as u32 & label).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 }
                / size.sqrt();
        }
        size / (size + 2.0) / f64::from(1 << bits)
    })
}

/// The product of two polynomials over the field of two elements, whose bits are the coefficients.
fn carryless_product(a: u32, b: u32) -> u32 {
    (0..16).filter(|i| b >> i & 1 == 1).fold(0, |sum, i| sum ^ a << i)
}

fn remainder(mut a: u32, modulus: u32) -> u32 {
    while a != 0 && a.ilog2() >= modulus.ilog2() {
        a ^= modulus << (a.ilog2() - modulus.ilog2());
    }
    a
}

/// The first polynomial of a degree that has no factor.
fn irreducible(degree: u32) -> u32 {
    let is_irreducible = |&p: &u32| (2..1 << degree).all(|factor| remainder(p, factor) != 0);
    (1 << degree..).find(is_irreducible).expect("there is one of every degree")
}
