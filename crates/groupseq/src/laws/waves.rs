//! A test of whether two random elements have the same distribution.
//!
//! Two distributions are equal if every plane wave has the same mean under both. The
//! waves here run across an element's position and across its coset. A bias that is
//! too fine for them in a large group shows in the subgroup where it arises.

use super::points::{Draws, spread};
use super::{Failure, Trial};
use crate::{CosetSection, row};

/// The random wave vectors in each of the two views (position and coset), and the most that
/// lie along a coset's axes. A bias shows in almost any direction, so a few will do.
const DIRECTIONS: usize = 6;
const AXES: usize = 12;

/// The multiples of the lowest frequency, which is in radians to a standard deviation. From
/// 0.8 to 3.2 they span the range in which a characteristic function is far from 0 and 1.
const HARMONICS: usize = 4;
const FREQUENCY: f64 = 0.8;

/// The standard errors by which two means may differ. A normal passes 7 with a chance of
/// 3·10⁻¹², and a level makes a few thousand comparisons.
const STANDARD_ERRORS: f64 = 7.0;

/// What two sums may differ by besides: 16 points that each differ by the whole range of a
/// wave. It covers values that are too rare to show in the standard error.
const SLACK: f64 = 32.0;

pub(super) struct Waves<'a, G> {
    group: &'a G,
    /// The wave vectors in each view.
    vectors: [Vec<Vec<f64>>; 2],
}

fn views<G: CosetSection>(group: &G, g: &G::Element) -> [Vec<f64>; 2] {
    [group.position(g), row::components(&group.project(g))]
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl<'a, G: CosetSection> Waves<'a, G> {
    /// Waves whose lengths suit the spread of the trial's random elements.
    pub(super) fn new(trial: &'a Trial<'_, G>, draws: &mut Draws) -> Self {
        let group = trial.group();
        let pilot: Vec<_> = (0..64).map(|_| views(group, &trial.sample(draws))).collect();
        let vectors = [0, 1].map(|view| {
            let len = pilot[0][view].len();
            let random = |_| draws.point(len).iter().map(|u| u - 0.5).collect();
            let axis = |axis| (0..len).map(|i| f64::from(i == axis)).collect();
            let mut vectors: Vec<Vec<f64>> = (0..DIRECTIONS).map(random).collect();
            vectors.extend(spread(len, AXES * view).map(axis));
            for vector in &mut vectors {
                let heights: Vec<_> = pilot.iter().map(|views| dot(vector, &views[view])).collect();
                // A direction that hardly varies gets the scale of a unit sphere.
                let deviation = Some(deviation(&heights)).filter(|&s| s > 1e-6).unwrap_or(1.0);
                vector.iter_mut().for_each(|x| *x *= FREQUENCY / deviation);
            }
            vectors
        });
        Self { group, vectors }
    }

    /// The value of each wave at `g`.
    pub(super) fn at(&self, g: &G::Element) -> Vec<f64> {
        let mut values = Vec::with_capacity(2 * HARMONICS * (2 * DIRECTIONS + AXES));
        for (view, vectors) in views(self.group, g).iter().zip(&self.vectors) {
            for vector in vectors {
                push_harmonics(dot(vector, view), &mut values);
            }
        }
        values
    }
}

/// Waves in the direction of the identity, at the powers of `g` up to `highest`.
///
/// They detect dependence between the levels of a chain, each of which may be uniform alone.
/// A determinant with the wrong distribution, for one, shows in the trace of the n-th power.
pub(super) fn at_powers<G: CosetSection>(group: &G, g: &G::Element, highest: usize) -> Vec<f64> {
    let (mut power, mut values) = (group.identity(), Vec::new());
    let direction = group.position(&power);
    let scale = FREQUENCY / dot(&direction, &direction).sqrt().max(1e-6);
    for _ in 0..highest {
        power = group.multiply(&power, g);
        push_harmonics(scale * dot(&direction, &group.position(&power)), &mut values);
    }
    values
}

fn push_harmonics(angle: f64, values: &mut Vec<f64>) {
    let (sin, cos) = libm::sincos(angle);
    let mut wave = [cos, sin];
    for _ in 0..HARMONICS {
        values.extend(wave);
        wave = [wave[0] * cos - wave[1] * sin, wave[0] * sin + wave[1] * cos];
    }
}

fn deviation(values: &[f64]) -> f64 {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (values.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / count).sqrt()
}

/// The differences of each wave over pairs of elements.
#[derive(Clone, Default)]
pub(super) struct Tally {
    count: f64,
    /// Their sum and the sum of their squares.
    sums: Vec<[f64; 2]>,
}

impl Tally {
    pub(super) fn add(&mut self, a: &[f64], b: &[f64]) {
        self.count += 1.0;
        self.sums.resize(a.len(), [0.0; 2]);
        for ([sum, squares], (a, b)) in self.sums.iter_mut().zip(a.iter().zip(b)) {
            *sum += a - b;
            *squares += (a - b) * (a - b);
        }
    }

    /// Judges the present attempt by the wave whose means differ most surely.
    pub(super) fn judge<G>(&self, trial: &Trial<'_, G>) -> Result<(), Failure> {
        let measure = |&[sum, squares]: &[f64; 2]| {
            let limit = STANDARD_ERRORS * squares.max(0.0).sqrt() + SLACK;
            (sum.abs().min(f64::INFINITY) / self.count, limit / self.count)
        };
        let worst =
            self.sums.iter().map(measure).max_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        worst.map_or(Ok(()), |(defect, limit)| trial.referee.require(defect, limit))
    }
}
