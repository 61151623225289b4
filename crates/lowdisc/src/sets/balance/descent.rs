//! Descent of a set's energy, for sets that are small enough to compare every pair.
//!
//! The variance of a randomly turned set on an integrand is its energy Σ K(cᵢⱼ) in the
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

use std::f64::consts::SQRT_2;

use lanemath::{LANES, Lanes, Real, Tile, WithLanes, tiles_to_rows, with_lanes, write_lane};

use crate::check::check_limit;
use crate::{Error, Functions, Homogeneous, parallel};

/// Below this dimension spirals are within a few percent of the best sets. Above the other,
/// points are nearly orthogonal anyway, and whole orbits gain all that there is.
const DIMENSIONS: std::ops::RangeInclusive<usize> = 4..=64;

/// The most multiply-adds of a descent, which take about a second on one thread.
const WORK: f64 = 8e9;

/// Fewer steps are not worth taking, and more gain under 2%.
const STEPS: std::ops::RangeInclusive<usize> = 4..=80;

/// The largest set.
const MOST_POINTS: u64 = 1 << 12;

/// The number of steps that a set gets, if any.
pub(super) fn steps(space: &impl Homogeneous, count: u64) -> Option<usize> {
    // A pair takes a dot product and an update, and a square root and division worth 16 more.
    let work = (count as f64).powi(2) * (2.0 * space.embedding_len() as f64 + 16.0);
    let steps = ((WORK / work) as usize).min(*STEPS.end());
    let applies =
        DIMENSIONS.contains(&space.manifold_dimension()) && (3..=MOST_POINTS).contains(&count);
    (applies && STEPS.contains(&steps)).then_some(steps)
}

/// Polyak's heavy ball: each step repeats most of the last move, and adds some of the force.
/// Where the energy rises, the step is undone and the ball starts again from rest, more gently.
pub(super) fn descend(
    space: &impl Homogeneous,
    functions: Functions,
    steps: usize,
    rows: &mut [f64],
) -> Result<(), Error> {
    // A mode loses its swing in about 1/(1 − MOMENTUM) steps, which suits a few dozen in all.
    const MOMENTUM: f64 = 0.85;
    let (len, width) = (space.element_len(), space.embedding_len());
    let mut here = State::new(space, functions, rows)?;
    let mut velocity = vec![0.0; here.images.len()];
    // The stiffest modes are the set's mean, of stiffness about dimension/(2·width), and its second
    // moments, of 2/width. The first rate is about the inverse.
    let mut rate = match functions {
        Functions::All => width as f64 / space.manifold_dimension() as f64,
        Functions::Even => width as f64 / 2.0,
    };
    let (mut trial, mut shift) = (rows.to_vec(), vec![0.0; width]);
    for _ in 0..steps {
        let pulls = velocity.chunks_exact(width).zip(here.gradient.chunks_exact(width));
        trial.copy_from_slice(rows);
        for (row, (velocity, gradient)) in trial.chunks_exact_mut(len).zip(pulls) {
            for ((shift, velocity), gradient) in shift.iter_mut().zip(velocity).zip(gradient) {
                *shift = (MOMENTUM * velocity - rate * gradient) * here.radius;
            }
            space.displace(row, &shift);
        }
        let there = State::new(space, functions, &trial)?;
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
    fn new(space: &impl Homogeneous, functions: Functions, rows: &[f64]) -> Result<Self, Error> {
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
                functions,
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
    functions: Functions,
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
        let opposite = l.splat(if self.functions == Functions::All { SQRT_2 } else { 0.0 });
        let mut energy = zero;
        for others in self.others.chunks_exact(UNROLL * width) {
            let others: [&[f64]; UNROLL] = std::array::from_fn(|j| &others[j * width..][..width]);
            let mut slopes = [zero; UNROLL];
            for (axis, &own) in self.own.iter().enumerate() {
                for j in 0..UNROLL {
                    slopes[j] = slopes[j] + l.load(own) * others[j][axis];
                }
            }
            for slope in &mut slopes {
                let (c, gap) = (*slope, one - *slope * *slope);
                let (mut distance, mut steepness) = (gap.sqrt(), c);
                let divisor = distance;
                if self.functions == Functions::All {
                    distance = distance + (one - c).abs().sqrt();
                    steepness = steepness + (one + c).abs().sqrt() * 0.5;
                }
                // An opposite point has no pull either, and only the first term.
                let apart = c.if_less(zero, opposite, zero);
                energy = energy - gap.if_less(l.splat(SAME), apart, distance);
                *slope = gap.if_less(l.splat(SAME), zero, steepness / divisor);
            }
            for (axis, sum) in self.sums.iter_mut().enumerate() {
                let mut total = l.load(*sum);
                for j in 0..UNROLL {
                    total = total + slopes[j] * others[j][axis];
                }
                *sum = total.store();
            }
        }
        *self.energy = energy.store();
    }
}
