//! A second look at the uniform points of an integration, for the foot of a peak that the search missed.
//!
//! Such a point may have far too little weight to disturb the mean. But its weight is out of place: if the
//! points are ranked once by their weight and once by their nearness to the known peaks, its first rank is
//! much the higher. The neighbourhoods of the few points that are most out of place are searched.

use groupopt::{BatchError, Minimizer};
use lowdisc::Cube;

use super::functions::{Functions, Interrupt, Sample};
use super::geometry::Geometry;
use super::mixture::{Mixture, Outcome};

/// The most points that are kept, and the most dimensions in which so many can resolve anything.
const MOST_SCOUTS: usize = 1 << 17;
const MAX_DIMENSION: usize = 4;

/// A point is out of place if its two ranks differ by this part of all points. The error in the shape of a
/// single peak explains less.
const DISPLACED: f64 = 0.15;

/// The neighbourhoods that are searched, and the evaluations of each for each dimension.
const MOST_LOOKS: usize = 4;
const EFFORT: u64 = 80;

#[derive(Default)]
pub(super) struct Scouts(Vec<Sample>);

impl Scouts {
    pub(super) fn keep(&mut self, mixture: &Mixture, samples: impl Iterator<Item = Sample>) {
        if mixture.geometry.as_ref().is_some_and(|geometry| geometry.dimension() <= MAX_DIMENSION) {
            self.0.extend(samples.take(MOST_SCOUTS - self.0.len()));
        }
    }

    /// Searches about the points that are out of place, and says whether a peak has got a component.
    pub(super) fn look(
        &self,
        mixture: &mut Mixture,
        functions: &mut Functions<'_>,
        seed: u64,
    ) -> Result<bool, Interrupt> {
        let mut has_new_peak = false;
        for scout in self.displaced(mixture) {
            let Some(geometry) = &mixture.geometry else { break };
            // The side of the cube that each point has to itself.
            let share = geometry.log_volume()
                - libm::log(self.0.len() as f64 * geometry.symmetry.order() as f64);
            let spacing = libm::exp(share / geometry.dimension() as f64);
            if let Some(peak) = maximum_near((geometry, functions), (scout, spacing), seed)? {
                has_new_peak |= matches!(mixture.offer(functions, peak)?, Outcome::Added(_));
            }
        }
        Ok(has_new_peak)
    }

    /// The points that are most out of place. One that is above every known peak comes first.
    fn displaced(&self, mixture: &Mixture) -> Vec<&Sample> {
        let weights: Vec<_> = self.0.iter().map(|scout| scout.value).collect();
        let nearness: Vec<_> = self.0.iter().map(|scout| mixture.nearness(&scout.row)).collect();
        let is_highest = |i: usize| mixture.centres.iter().all(|centre| centre.value < weights[i]);
        let differences = ranks(&weights).into_iter().zip(ranks(&nearness)).map(|(a, b)| a - b);
        let score =
            |(i, difference): (usize, f64)| (difference + f64::from(is_highest(i)), &self.0[i]);
        let mut scores: Vec<_> =
            differences.enumerate().map(score).filter(|own| own.0 > DISPLACED).collect();
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        scores.into_iter().take(MOST_LOOKS).map(|own| own.1).collect()
    }
}

/// For each number, the share of all that are lower.
fn ranks(numbers: &[f64]) -> Vec<f64> {
    let mut sorted = numbers.to_vec();
    sorted.sort_by(f64::total_cmp);
    numbers
        .iter()
        .map(|x| sorted.partition_point(|lower| lower < x) as f64 / numbers.len() as f64)
        .collect()
}

/// The highest point of the cube that reaches so far from a point in local coordinates, unless that is on
/// its boundary or there is no room to search.
fn maximum_near(
    (geometry, functions): (&Geometry, &mut Functions<'_>),
    (centre, reach): (&Sample, f64),
    seed: u64,
) -> Result<Option<Sample>, Interrupt> {
    let (d, frame) = (geometry.dimension(), geometry.frame(&geometry.basis(&centre.row)));
    // The corners must stay within the unit ball.
    let side = 2.0 * reach.min(0.9 / (d as f64).sqrt());
    let row = |cube: &[f64]| {
        let coordinates: Vec<_> = cube.iter().map(|x| side * (x - 0.5)).collect();
        geometry.row(&geometry.point(&frame, &coordinates))
    };
    let negated = |cubes: &[f64]| {
        let values = functions.probe(&cubes.chunks_exact(d).flat_map(row).collect::<Vec<_>>())?;
        Ok(values.iter().map(|value| -value).collect())
    };
    let minimizer = Minimizer::new().with_seed(seed).with_point_budget(EFFORT * d as u64);
    match minimizer.minimize_batches(&Cube::new(d)?, negated) {
        Ok(best)
            if best.x.iter().all(|x| (0.01..0.99).contains(x)) && -best.value >= centre.value =>
        {
            Ok(Some(Sample { row: row(best.x.as_slice()), value: -best.value }))
        }
        // A region of weight so small that this search has missed it.
        Err(BatchError::Search(groupopt::Error::AllForbidden { .. })) => Ok(Some(centre.clone())),
        Ok(_) | Err(BatchError::Search(_) | BatchError::Function(Interrupt::Spent)) => Ok(None),
        Err(BatchError::Function(interrupt)) => Err(interrupt),
    }
}
