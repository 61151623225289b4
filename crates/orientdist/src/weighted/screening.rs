//! A screening of the evaluated points for the flank of a peak that the search missed.
//!
//! A point on such a flank may have far too little weight to disturb the mean, and may even be
//! lower than a neighbour. But it is much higher than other points at the same distance from the
//! known peaks.
//!
//! So the points are sorted by that distance, and cut into blocks. A point's *depth* is the
//! logarithm of how far its log weight is below the highest. In each block a robust line is fitted
//! to the depths, and local searches start from the few points that lie furthest under their lines.

use groupopt::{CallError, Minimizer};
use lowdisc::Cube;

use super::functions::{Functions, Interrupt, Sample};
use super::geometry::Geometry;
use super::mixture::{Mixture, Start};
use crate::numerics::largest;

/// The most points that are kept, and the most numbers in their rows: 32 MB.
const MOST_POINTS: usize = 1 << 17;
const MOST_NUMBERS: usize = 1 << 22;

/// The points in a block: enough for stable medians, and few enough for the trend to be straight.
const BLOCK: usize = 64;

/// A point is an outlier if its residual is this many times the block's median one, which for
/// normal residuals is 5.4 standard deviations.
const OUTLIER: f64 = 8.0;

/// Its residual must also exceed this, which means that it is a tenth nearer to the top than the
/// line predicts. The curvature of a smooth trend seldom explains that.
const LEAST_RESIDUAL: f64 = 0.1;

/// A block whose residuals are under this rounding error is a plateau, on which any larger residual
/// is an outlier.
const FLAT: f64 = 1e-13;

/// The most searches in one screening. Each may cost a whole fit.
const MOST_SEARCHES: usize = 4;

/// The largest dimension in which a slight rise on a plateau is followed. In more, the small search
/// of [`maximum_near`] would not find its top.
const MAX_DIMENSION: usize = 4;

/// The evaluations of that search, for each dimension. They pay for a small scan and one descent.
const EFFORT: u64 = 80;

#[derive(Default)]
pub(super) struct Screening {
    samples: Vec<Sample>,
    /// The indices of the samples from which a search has started.
    used: Vec<usize>,
}

impl Screening {
    pub(super) fn keep(&mut self, rows: &[f64], log_weights: &[f64]) {
        let len = rows.len() / log_weights.len();
        let room = MOST_POINTS.min(MOST_NUMBERS / len) - self.samples.len();
        let sample = |(row, &value): (&[f64], &f64)| Sample { row: row.to_vec(), value };
        self.samples.extend(rows.chunks_exact(len).zip(log_weights).take(room).map(sample));
    }

    /// Searches from the outliers, and returns whether one has led to a new peak.
    pub(super) fn search_outliers(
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
                _ if residual > LEAST_RESIDUAL => Some(outlier.clone()),
                Some(geometry) if geometry.dimension() <= MAX_DIMENSION => {
                    // The side of a cube with the volume per point, assuming that half of the
                    // points are uniform.
                    let count = self.samples.len() as f64 / 2.0 * geometry.symmetry.order() as f64;
                    let side = libm::exp(
                        (geometry.log_volume() - libm::log(count)) / geometry.dimension() as f64,
                    );
                    maximum_near((geometry, functions), (outlier, side), seed)?
                }
                _ => None,
            };
            if let Some(start) = start {
                has_new_peak |= mixture.try_add_peak(functions, start, Start::Flank)?.is_new_peak();
            }
        }
        Ok(has_new_peak)
    }

    /// The residual and the index of the most extreme outliers.
    fn outliers(&self, mixture: &Mixture) -> Vec<(f64, usize)> {
        let top = largest(self.samples.iter().chain(&mixture.centres).map(|sample| sample.value));
        // A weight of 0 gets the greatest depth. Adding 1 suppresses the small differences on top
        // of a peak.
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
            let least = (OUTLIER * scatter).max(if scatter > FLAT { LEAST_RESIDUAL } else { FLAT });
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

/// The highest point in the cube of half-width `reach` about `centre`, in local coordinates. It is
/// `None` if that point is on the cube's boundary, or the budget has no room. Unlike a mode's fit,
/// this follows a rise however slight.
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
        Ok(_) | Err(CallError::Library(_) | CallError::Function(Interrupt::OutOfBudget)) => {
            Ok(None)
        }
        Err(CallError::Function(interrupt)) => Err(interrupt),
    }
}
