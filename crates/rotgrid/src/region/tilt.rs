//! The grid of a cone of tilts: [`Columns`] of rotations, as few as can be found.
//!
//! Each trial takes a number of columns, relaxes them, and then looks for the fewest steps in a
//! column that reach the resolution. Its covering radius is proved by a search for the deepest hole.
//! Angles are those between quaternions, which are half of those of rotations.

use std::f64::consts::{FRAC_PI_2, PI};

use pointgroup::quaternion::Quaternion;
use pointgroup::vector::scaled;

use super::columns::Columns;
use super::holes::{self, ROUGH, Shape};
use crate::Error;
use crate::meter::{Meter, Progress};

/// The step along a column, and the area of a column's share of the cone, in units of the
/// resolution. A body-centred cubic lattice along its diagonal has 1.55 and 1.85, and the twist of
/// the columns about each other costs a tenth.
const STEP: f64 = 1.55;
const AREA: f64 = 1.68;

/// The columns of all the trials together, and the most trials. Small grids vary the most.
const COLUMNS: usize = 300;
const MOST_TRIALS: usize = 12;

/// The steps of the first relaxation, and of each later one after the number of points in a column
/// has changed.
const RELAXATIONS: [usize; 2] = [120, 40];

/// About the work of a trial, for each column, in the units of a [`Meter`].
const WORK_PER_COLUMN: usize = 3_000_000;

/// The number of columns and of steps that a trial starts from.
fn sizes(extent: f64, arc: f64) -> (f64, f64) {
    // The outer columns stand a little inside the cone, and so have smaller shares of it.
    let ratio = libm::sin((extent + 0.3 * arc).min(FRAC_PI_2)) / arc;
    (PI * ratio * ratio / AREA, PI / (STEP * arc))
}

/// A little more than the number of points.
pub(super) fn estimate(extent: f64, arc: f64) -> f64 {
    let (columns, steps) = sizes(extent, arc);
    1.25 * (columns + 1.0) * steps
}

/// The points for tilts up to `extent`, and a bound on their covering radius that is at most `arc`.
pub(super) fn grid(
    extent: f64,
    arc: f64,
    progress: Progress<'_>,
) -> Result<(Vec<Quaternion>, f64), Error> {
    let (columns, steps) = sizes(extent, arc);
    let trials = (COLUMNS / columns.ceil() as usize).clamp(1, MOST_TRIALS);
    let mut meter =
        Meter::new((trials * columns.ceil() as usize * WORK_PER_COLUMN) as u64, progress);
    let mut best = single_column(extent, arc);
    for trial in 0.. {
        // The trials spread from 0.9 to 1.1 of the estimate, and grow past that until one succeeds.
        let factor = 0.9 + 0.2 * (trial as f64 + 0.5) / trials as f64;
        let count = (factor * columns).ceil() as usize + trial % 2;
        let is_enough =
            |best: &(Columns, f64)| trial >= trials || best.0.count() < count * steps as usize / 2;
        if best.as_ref().is_some_and(is_enough) {
            break;
        }
        let most =
            best.as_ref().map_or((2.0 * steps) as usize + 2, |best| (best.0.count() - 1) / count);
        let start = Columns::hexagonal(count, (steps.ceil() as usize).max(2), extent, arc, trial);
        best = fewest_steps(start, most, arc, &mut meter)?.or(best);
    }
    meter.finish()?;
    Ok(best.map(|(columns, radius)| (columns.points(), radius)).expect("a trial has succeeded"))
}

/// The rotations about z alone, if they are enough. The farthest point is on the cone's edge and
/// half a step from two of them, where cos(distance) = cos(extent)·cos(half a step).
fn single_column(extent: f64, arc: f64) -> Option<(Columns, f64)> {
    // The same with sines, which keep their digits at small angles.
    let (tilt, most) = (libm::sin(extent), libm::sin(arc));
    let half_step =
        libm::asin((((most - tilt) * (most + tilt)).max(0.0).sqrt() / libm::cos(extent)).min(1.0));
    (half_step > 0.01 * arc)
        .then(|| (Columns::about_z((FRAC_PI_2 / half_step).ceil() as usize, extent), arc))
}

/// These columns with the fewest steps that cover the cone, unless that is more than `limit`.
fn fewest_steps(
    mut columns: Columns,
    limit: usize,
    arc: f64,
    meter: &mut Meter<'_>,
) -> Result<Option<(Columns, f64)>, Error> {
    let (mut best, mut least, mut most) = (None, 1, limit);
    for round in 0.. {
        columns.relax(RELAXATIONS[round.min(1)], arc, meter)?;
        let (steps, mut sites) = (columns.steps(), columns.points());
        sites.extend(sites.clone().iter().map(|site| scaled(-1.0, site)));
        let shape = Shape::Tilts { period: PI / steps as f64 };
        let radius =
            holes::deepest(shape, columns.extent(), (&sites, FRAC_PI_2), ROUGH, meter)?.bound();
        if radius <= arc {
            (best, most) = (Some((columns.clone(), radius)), most.min(steps - 1));
        } else {
            least = steps + 1;
        }
        // The radius falls as about the cube root of the number of points.
        let ratio = radius / arc;
        let wanted = (steps as f64 * ratio * ratio * ratio).ceil() as usize;
        let is_settled =
            best.is_some() && (round >= 3 || (wanted as f64 / steps as f64 - 1.0).abs() < 0.01);
        if least > most || is_settled || wanted > most + most / 8 + 1 {
            break;
        }
        columns.divide(wanted.clamp(least, most));
    }
    Ok(best.filter(|(columns, _)| columns.steps() <= limit))
}
