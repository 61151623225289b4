//! Descent of a set's energy, for sets that are small enough to compare every pair.
//!
//! The variance of a randomly rotated set on an integrand is its energy Σ K(cᵢⱼ) in the
//! integrand's covariance kernel, where c is the cosine between two images. We take
//!
//! ```text
//! K(c) = −√(1 − c) − √(1 − c²),
//! ```
//!
//! the distance between two points and that between their lines, so that the energy is the sum of
//! two squared discrepancies. It knows nothing of the integrand: every degree has a positive
//! weight in it, which falls as a power. The first term alone would pair each point with its
//! opposite, and waste half of them on an even integrand. Where x and −x are one point, only the
//! second is left.
//!
//! On a sphere in n dimensions, degree 2 is about n²/6 times as stiff as degree 4, and would allow
//! only tiny steps. Newton's method cancels the degrees 1 and 2 afterwards anyway. So there the
//! descent takes K(c) − a·c − b·c²/2, where a and b remove nearly all of those two degrees. Five
//! steps then gain more than dozens would.

use std::f64::consts::SQRT_2;

use lanemath::{LANES, Lanes, Real, Tile, WithLanes, tiles_to_rows, with_lanes, write_lane};

use super::erased::DynHomogeneous;
use crate::check::check_limit;
use crate::{Error, Functions, parallel};

/// Below this dimension spirals are within a few percent of the best sets. Above the other,
/// points are nearly orthogonal anyway, and whole orbits gain all that there is.
const DIMENSIONS: std::ops::RangeInclusive<usize> = 4..=64;

/// The dimensions in which a sphere's descent leaves out the lowest degrees. Below them little is
/// stiff, and above them the sets that can be afforded gain under 5%.
const SPHERES: std::ops::RangeInclusive<usize> = 11..=128;

/// The most multiply-adds of a descent, which take about a second on one thread. Those spheres gain
/// much from larger blocks, and get more.
const WORK: f64 = 8e9;
const SPHERE_WORK: f64 = 1.4e10;

/// Fewer steps are not worth taking, and more gain under 2%.
const STEPS: std::ops::RangeInclusive<usize> = 4..=80;

/// The largest set, unless the lowest degrees are left out. Larger ones would need more steps than
/// the work allows.
const MOST_POINTS: u64 = 1 << 12;

/// How a set descends.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    /// The number of equal blocks that the set must be cut into, of which one descends.
    pub(super) blocks: u64,
    functions: Functions,
    steps: usize,
    /// The first rate, which is about the inverse of the greatest stiffness.
    rate: f64,
    /// a and b.
    removed: [f64; 2],
}

impl Descent {
    /// The descent of `count` points that will then be balanced to `degree`, if there is one.
    pub(super) fn new(
        space: &DynHomogeneous,
        functions: Functions,
        count: u64,
        degree: usize,
    ) -> Option<Self> {
        let (dimension, width) = (space.manifold_dimension(), space.embedding_len() as f64);
        // A pair takes a dot product and an update, and a square root and division worth 16 more.
        let pair = 2.0 * width + 16.0;
        let steps = |work: f64, size: f64| ((work / pair / size / size) as usize).min(*STEPS.end());
        if space.embedding_len() == dimension + 1 && SPHERES.contains(&dimension) && degree >= 2 {
            // Blocks that have descended gain more than a whole set with no exact degree 4.
            let blocks = count.div_ceil((SPHERE_WORK / pair / *STEPS.start() as f64).sqrt() as u64);
            let size = count as f64 / blocks as f64;
            // Degree 4 has about n⁴/24 harmonics, and the points size·n degrees of freedom. Its
            // greatest stiffness is the edge of the Marchenko–Pastur law for their ratio.
            let root = 1.0 + (24.0 * size / (width * width * width)).sqrt();
            let stiffness = 0.5 * root * root / size;
            // The degrees 1 and 2 have the stiffnesses a and 2b/n, and are left as stiff as that.
            // With less, the descent would give them up for the higher degrees.
            let [a, b] = lowest_degrees(functions, width);
            let removed = [(a - stiffness).max(0.0), b - stiffness * width / 2.0];
            // Here half of the most steps are as good as all.
            let steps = steps(SPHERE_WORK, size).min(STEPS.end() / 2);
            let descent = Self { blocks, functions, steps, rate: 1.4 / stiffness, removed };
            return (blocks == 1 || degree < 4).then_some(descent);
        }
        // The stiffest modes are the set's mean, of stiffness about dimension/(2·width), and its
        // second moments, of 2/width.
        let rate = if functions == Functions::All { width / dimension as f64 } else { width / 2.0 };
        let steps = steps(WORK, count as f64);
        (DIMENSIONS.contains(&dimension)
            && (3..=MOST_POINTS).contains(&count)
            && STEPS.contains(&steps))
        .then_some(Self { blocks: 1, functions, steps, rate, removed: [0.0; 2] })
    }
}

/// The part a + b·c of K′ that comes from the degrees 1 and 2, on the sphere in Rⁿ. The derivatives
/// of its harmonics are orthogonal under the weight (1 − c²)^((n − 1)/2), so this is a projection.
fn lowest_degrees(functions: Functions, n: f64) -> [f64; 2] {
    // The weight is smooth and vanishes to a high order at ±1, so the midpoint rule is ample.
    const NODES: u32 = 256;
    let (mut total, mut a, mut b) = (0.0, 0.0, 0.0);
    for c in (0..NODES).map(|i| f64::from(2 * i + 1) / f64::from(NODES) - 1.0) {
        let weight = libm::pow(1.0 - c * c, (n - 1.0) / 2.0);
        let odd = if functions == Functions::All { 0.5 / (1.0 - c).sqrt() } else { 0.0 };
        let slope = c / (1.0 - c * c).sqrt() + odd;
        (total, a, b) = (total + weight, a + weight * odd, b + weight * slope * c);
    }
    [a / total, b / total * (n + 2.0)]
}

/// Polyak's heavy-ball method: each step repeats most of the last move, and adds a multiple of the
/// negative gradient. If the energy rises, the step is undone, and the descent restarts with no
/// momentum and a smaller rate.
pub(super) fn descend(
    space: &DynHomogeneous,
    descent: Descent,
    rows: &mut [f64],
) -> Result<(), Error> {
    // An oscillation is damped in about 1/(1 − MOMENTUM) steps, which suits a few dozen steps in
    // all.
    const MOMENTUM: f64 = 0.85;
    let (len, width) = (space.element_len(), space.embedding_len());
    let mut here = State::new(space, descent, rows)?;
    let mut velocity = vec![0.0; here.images.len()];
    let mut rate = descent.rate;
    let (mut trial, mut shift) = (rows.to_vec(), vec![0.0; width]);
    for _ in 0..descent.steps {
        let pulls = velocity.chunks_exact(width).zip(here.gradient.chunks_exact(width));
        trial.copy_from_slice(rows);
        for (row, (velocity, gradient)) in trial.chunks_exact_mut(len).zip(pulls) {
            for ((shift, velocity), gradient) in shift.iter_mut().zip(velocity).zip(gradient) {
                *shift = (MOMENTUM * velocity - rate * gradient) * here.radius;
            }
            space.displace(row, &shift);
        }
        let there = State::new(space, descent, &trial)?;
        if there.energy < here.energy {
            let moves = there.images.iter().zip(&here.images).map(|(new, old)| new - old);
            velocity.iter_mut().zip(moves).for_each(|(velocity, moved)| *velocity = moved);
            rows.copy_from_slice(&trial);
            (here, rate) = (there, rate * 1.15);
        } else {
            velocity.fill(0.0);
            rate *= 0.5;
        }
    }
    Ok(())
}

/// A set's images, scaled to unit length, with its energy and each point's mean gradient.
struct State {
    images: Vec<f64>,
    /// The length of an image before scaling.
    radius: f64,
    energy: f64,
    gradient: Vec<f64>,
}

impl State {
    fn new(space: &DynHomogeneous, descent: Descent, rows: &[f64]) -> Result<Self, Error> {
        let (len, width) = (space.element_len(), space.embedding_len());
        let count = rows.len() / len;
        // The padding is 0, which adds a constant to the energy and nothing to a gradient.
        let (mut images, mut radius) = (vec![0.0; count.next_multiple_of(LANES) * width], 0.0);
        for (row, image) in rows.chunks_exact(len).zip(images.chunks_exact_mut(width)) {
            space.embed_row(row, image);
            radius = image.iter().map(|x| x * x).sum::<f64>().sqrt();
            image.iter_mut().for_each(|x| *x /= radius);
        }
        check_limit()?;
        let mut gradient = vec![0.0; images.len()];
        let groups = images.chunks(LANES * width).zip(gradient.chunks_mut(LANES * width)).collect();
        let energies = parallel::map(groups, |(group, gradient): (&[f64], &mut [f64])| {
            let (mut own, mut sums) = (vec![Tile::ZERO; width], vec![Tile::ZERO; width]);
            for (lane, image) in group.chunks_exact(width).enumerate() {
                write_lane(image, lane, &mut own);
            }
            let mut energy = Tile::ZERO;
            with_lanes(Forces {
                descent,
                own: &own,
                others: &images,
                sums: &mut sums,
                energy: &mut energy,
            });
            tiles_to_rows(&sums, width, 0, gradient);
            gradient.iter_mut().for_each(|x| *x /= count as f64);
            energy.0.iter().sum::<f64>()
        });
        Ok(Self { images, radius, energy: energies.iter().sum(), gradient })
    }
}

/// Σⱼ K(cᵢⱼ) and Σⱼ K′(cᵢⱼ)·xⱼ, for eight points i at once.
struct Forces<'a> {
    descent: Descent,
    own: &'a [Tile],
    others: &'a [f64],
    sums: &'a mut [Tile],
    energy: &'a mut Tile,
}

impl WithLanes for Forces<'_> {
    #[inline(always)]
    fn run<L: Lanes<Cell = Tile>>(self, l: L) {
        // Four points j at a time give the processor independent sums to overlap.
        const UNROLL: usize = 4;
        // A point exerts no force on itself. Rounding leaves its 1 − c² near 10⁻¹⁶, not at 0.
        const SAME: f64 = 1e-12;
        let (width, zero, one) = (self.own.len(), l.splat(0.0), l.splat(1.0));
        let Descent { functions, removed: [a, b], .. } = self.descent;
        let opposite = l.splat(if functions == Functions::All { SQRT_2 } else { 0.0 });
        let mut energy = zero;
        for others in self.others.chunks_exact(UNROLL * width) {
            let others: [&[f64]; UNROLL] = std::array::from_fn(|j| &others[j * width..][..width]);
            let mut slopes = [zero; UNROLL];
            for (axis, &own) in self.own.iter().enumerate() {
                for j in 0..UNROLL {
                    slopes[j] = l.load(own).mul_add(l.splat(others[j][axis]), slopes[j]);
                }
            }
            for slope in &mut slopes {
                let (c, gap) = (*slope, one - *slope * *slope);
                let (mut distance, mut steepness) = (gap.sqrt(), c);
                let divisor = distance;
                if functions == Functions::All {
                    distance = distance + (one - c).abs().sqrt();
                    steepness = steepness + (one + c).abs().sqrt() * 0.5;
                }
                // An opposite point has no pull either, and only the first term.
                let apart = c.if_less(zero, opposite, zero);
                energy =
                    energy - gap.if_less(l.splat(SAME), apart, distance) - c * (c * (b / 2.0) + a);
                *slope = gap.if_less(l.splat(SAME), zero, steepness / divisor) - (c * b + a);
            }
            for (axis, sum) in self.sums.iter_mut().enumerate() {
                let mut total = l.load(*sum);
                for j in 0..UNROLL {
                    total = slopes[j].mul_add(l.splat(others[j][axis]), total);
                }
                *sum = total.store();
            }
        }
        *self.energy = energy.store();
    }
}
