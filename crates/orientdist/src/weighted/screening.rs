//! A second look at the points that have been evaluated, for the foot of a peak that the search missed.
//!
//! Such a point may have far too little weight to disturb the mean, and may even be lower than a neighbour.
//! But it is much higher than other points that are as far from the known peaks. So the points are sorted
//! by that distance, and in each block a line is fitted to the logarithm of their depth below the highest
//! peak. A search starts from the few that lie furthest under their lines.

use groupopt::{CallError, Minimizer};
use lowdisc::Cube;

use super::functions::{Functions, Interrupt, Sample};
use super::geometry::Geometry;
use super::mixture::{Mixture, Start};
use crate::numerics::largest;

/// The most points that are kept, and the most numbers in their rows: 32 MB.
const MOST_POINTS: usize = 1 << 17;
const MOST_NUMBERS: usize = 1 << 22;

/// The points that share a line.
const BLOCK: usize = 64;

/// A point stands out if its residual is this many times the block's median one, which for normal
/// residuals is 5.4 standard deviations.
const OUTLIER: f64 = 8.0;

/// Its depth must also be a tenth less than the line's, which the bend of a smooth curve seldom explains.
/// On a plateau, any rise above the rounding will do.
const STEEP: f64 = 0.1;
const FLAT: f64 = 1e-13;

/// The most searches of one look.
const MOST_SEARCHES: usize = 4;

/// The most dimensions in which the faint foot of a peak is followed, and the evaluations for each.
const MAX_DIMENSION: usize = 4;
const EFFORT: u64 = 80;

#[derive(Default)]
pub(super) struct Screening {
    samples: Vec<Sample>,
    /// Those that have been searched from.
    used: Vec<usize>,
}

impl Screening {
    pub(super) fn keep(&mut self, rows: &[f64], log_weights: &[f64]) {
        let len = rows.len() / log_weights.len();
        let room = MOST_POINTS.min(MOST_NUMBERS / len) - self.samples.len();
        let sample = |(row, &value): (&[f64], &f64)| Sample { row: row.to_vec(), value };
        self.samples.extend(rows.chunks_exact(len).zip(log_weights).take(room).map(sample));
    }

    /// Searches from the points that stand out, and says whether one has led to a new peak.
    pub(super) fn look(
        &mut self,
        mixture: &mut Mixture,
        functions: &mut Functions<'_>,
        seed: u64,
    ) -> Result<bool, Interrupt> {
        let mut has_new_peak = false;
        for (residual, index) in self.outliers(mixture) {
            self.used.push(index);
            let outlier = &self.samples[index];
            let start = match &mixture.geometry {
                _ if residual > STEEP => Some(outlier.clone()),
                Some(geometry) if geometry.dimension() <= MAX_DIMENSION => {
                    // The side of the cube that each point has to itself, if half of them are uniform.
                    let count = self.samples.len() as f64 / 2.0 * geometry.symmetry.order() as f64;
                    let side = libm::exp(
                        (geometry.log_volume() - libm::log(count)) / geometry.dimension() as f64,
                    );
                    maximum_near((geometry, functions), (outlier, side), seed)?
                }
                _ => None,
            };
            if let Some(start) = start {
                has_new_peak |= mixture.offer(functions, start, Start::Foot)?.is_new_peak();
            }
        }
        Ok(has_new_peak)
    }

    /// The residual and the index of the points that stand out most.
    fn outliers(&self, mixture: &Mixture) -> Vec<(f64, usize)> {
        let top = largest(self.samples.iter().chain(&mixture.centres).map(|sample| sample.value));
        // A weight of 0 is deeper than any other. The 1 leaves out the differences on top of a peak.
        let depth = |value: f64| libm::log((1.0 + top - value).min(f64::MAX));
        let point =
            |(index, own): (usize, &Sample)| (mixture.nearness(&own.row), depth(own.value), index);
        let mut points: Vec<_> = self.samples.iter().enumerate().map(point).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut outliers = Vec::new();
        for block in points.chunks_exact(BLOCK) {
            // Tukey's resistant line goes through the medians of the two halves.
            let middle = |half: &[(f64, f64, usize)]| {
                [half[half.len() / 2].0, median(half.iter().map(|own| own.1))]
            };
            let ([x, y], [far_x, far_y]) =
                (middle(&block[..BLOCK / 2]), middle(&block[BLOCK / 2..]));
            let slope =
                Some((far_y - y) / (far_x - x)).filter(|slope| slope.is_finite()).unwrap_or(0.0);
            let residual = |own: &(f64, f64, usize)| y + slope * (own.0 - x) - own.1;
            let scatter = median(block.iter().map(|own| residual(own).abs()));
            let least = (OUTLIER * scatter).max(if scatter > FLAT { STEEP } else { FLAT });
            let high =
                block.iter().filter(|own| residual(own) > least && !self.used.contains(&own.2));
            outliers.extend(high.map(|own| (residual(own), own.2)));
        }
        outliers.sort_by(|a, b| b.0.total_cmp(&a.0));
        outliers.truncate(MOST_SEARCHES);
        outliers
    }
}

fn median(numbers: impl Iterator<Item = f64>) -> f64 {
    let mut numbers: Vec<_> = numbers.collect();
    let middle = numbers.len() / 2;
    *numbers.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// The highest point of the cube that reaches so far from a point in local coordinates, unless that is on
/// its boundary or there is no room to search. Unlike a mode's fit, it follows a rise of any size.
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
        Ok(best) if best.x.iter().all(|x| (0.01..0.99).contains(x)) => {
            Ok(Some(Sample { row: row(best.x.as_slice()), value: -best.value }))
        }
        Ok(_) | Err(CallError::Library(_) | CallError::Function(Interrupt::Spent)) => Ok(None),
        Err(CallError::Function(interrupt)) => Err(interrupt),
    }
}
