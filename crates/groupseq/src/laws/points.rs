//! Where the laws are tried.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lowdisc::Space;
use lowdisc::parts::unit_interval;

use super::{Law, Trial};
use crate::{CosetSection, row};

/// The cube coordinates at which maps tend to have their poles and jumps.
const LANDMARKS: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Lengths of steps in the cube, down to rounding. Catastrophic cancellation in a section
/// shows at one of these distances from its singular point.
const STEPS: [f64; 7] = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12, 1e-15];

/// A fixed stream of random numbers.
pub(super) struct Draws {
    seed: u64,
    index: u64,
}

impl Draws {
    pub(super) fn new(seed: u64) -> Self {
        Self { seed, index: 0 }
    }

    pub(super) fn uniform(&mut self) -> f64 {
        self.index += 1;
        unit_interval(self.seed, self.index)
    }

    pub(super) fn point(&mut self, dimension: usize) -> Vec<f64> {
        (0..dimension).map(|_| self.uniform()).collect()
    }

    /// Corners, edges and midpoints of the cube.
    pub(super) fn landmarks(&mut self, dimension: usize) -> Vec<Vec<f64>> {
        let mut points = Vec::from(LANDMARKS.map(|value| vec![value; dimension]));
        for axis in spread(dimension, 8) {
            for mut point in [vec![0.0; dimension], vec![1.0; dimension], self.point(dimension)] {
                for value in LANDMARKS {
                    point[axis] = value;
                    points.push(point.clone());
                }
            }
        }
        for _ in 0..64 {
            let pick = |u: &f64| LANDMARKS[(u * LANDMARKS.len() as f64) as usize];
            points.push(self.point(dimension).iter().map(pick).collect());
        }
        points
    }
}

/// At most `most` of the indices below `len`, evenly spaced from the first to the last.
pub(super) fn spread(len: usize, most: usize) -> impl Iterator<Item = usize> + Clone {
    let count = len.min(most);
    (0..count).map(move |i| i * (len - 1) / (count - 1).max(1))
}

impl<G: CosetSection> Trial<'_, G> {
    pub(super) fn image(&self, cube: &Vec<f64>) -> G::Element {
        self.referee.begin(Law::Coset, self.level, cube);
        self.chain.image(cube)
    }

    pub(super) fn sample(&self, draws: &mut Draws) -> G::Element {
        self.image(&draws.point(self.chain.cube_dimension()))
    }

    /// Quotients of the images of close cube points.
    pub(super) fn near_identity(&self, draws: &mut Draws) -> Vec<G::Element> {
        let quotient = |step: f64| {
            let from = draws.point(self.chain.cube_dimension());
            let to = from.iter().map(|u| u + step * (draws.uniform() - u)).collect();
            let (from, to) = (self.image(&from), self.image(&to));
            self.referee.begin(Law::Inverse, self.level, &from);
            self.group().multiply(&self.group().inverse(&from), &to)
        };
        STEPS.map(quotient).into()
    }

    /// Members made without the sampler's help, by editing the components of the
    /// identity and of a random element.
    pub(super) fn probes(&self, draws: &mut Draws) -> Vec<G::Element> {
        const MOST_FROM_EACH: usize = 12;
        let mut probes = Vec::new();
        for mut element in [self.group().identity(), self.sample(draws)] {
            let original = row::components(&element);
            let mut found = Vec::new();
            for_each_edit(&original, |edited| {
                if edited != original && !found.iter().any(|row| row == edited) {
                    self.referee.begin(Law::Drift, self.level, &edited.to_vec());
                    // A group may panic at what is not its element.
                    let drift = catch_unwind(AssertUnwindSafe(|| {
                        let mut candidate = element.clone();
                        row::read(&mut candidate, edited);
                        self.group().drift(&candidate)
                    }));
                    if drift.is_ok_and(|drift| drift <= self.tolerance) {
                        found.push(edited.to_vec());
                    }
                }
            });
            for index in spread(found.len(), MOST_FROM_EACH) {
                row::read(&mut element, &found[index]);
                probes.push(element.clone());
            }
        }
        probes
    }
}

/// Calls `visit` with `row` negated, and with one component negated, one taken from 1,
/// or two exchanged.
fn for_each_edit(row: &[f64], mut visit: impl FnMut(&[f64])) {
    let mut edit = |change: &dyn Fn(&mut [f64])| {
        let mut edited = row.to_vec();
        change(&mut edited);
        visit(&edited);
    };
    edit(&|row| row.iter_mut().for_each(|x| *x = -*x));
    for i in spread(row.len(), 256) {
        edit(&|row| row[i] = -row[i]);
        edit(&|row| row[i] = 1.0 - row[i]);
        for j in (i + 1..row.len()).take(3) {
            edit(&|row| row.swap(i, j));
        }
    }
}
