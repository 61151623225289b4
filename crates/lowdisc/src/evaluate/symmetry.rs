//! The check that a function has the symmetry which its caller has declared.
//!
//! It compares the function at a few random points and at their images under the group's
//! generators. Where the values differ, it measures the function's own noise by moving both points
//! slightly. That also changes the rounding errors of a function that is otherwise repeatable.

use super::{Evaluator, Halt};
use crate::seed::unit_interval;
use crate::space::{DynMap, Equivalence};
use crate::{Error, derive_seed};

/// A difference is ignored if it is below this fraction of the range of the values. A symmetry that
/// comes from coordinates with four decimals is that inexact.
const OF_SPREAD: f64 = 1e-3;

/// Single precision may cause a difference of this part of the largest value.
const OF_SIZE: f64 = 2e-6;

/// What the caller's result depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensitivity {
    /// The values, as a mean does. A difference that is tiny beside their size does not matter.
    Values,
    /// Their differences, as the position of a minimum does. A large constant offset then does not
    /// make a difference negligible, unless the values are in single precision.
    Differences,
}

/// The pairs that measure the noise, and how far they are moved in the cube.
const REPEATS: usize = 6;
const SMALL_STEP: f64 = 1e-5;

/// The values at a point and at its image differ clearly if the gap between their ranges is this
/// many times the wider range. With normal noise that happens less than once in a million.
const GAP: f64 = 4.0;

/// The evaluations that [`check_symmetry`] makes for each point, if it finds no difference.
pub fn symmetry_check_cost(symmetry: &Equivalence) -> u64 {
    1 + symmetry.generators() as u64
}

/// Compares the function at `points` random points of `space` and at their images. A check for
/// which the budget has no room is left out, and so are values that are not finite.
///
/// # Errors
///
/// [`Error::FalseSymmetry`] with a pair that differs clearly, or those of the evaluator.
pub fn check_symmetry(
    evaluator: &mut Evaluator<'_, '_>,
    space: &DynMap,
    symmetry: &Equivalence,
    (points, seed): (u64, u64),
    sensitivity: Sensitivity,
) -> Result<(), Halt> {
    let (len, stride) = (space.element_len(), symmetry_check_cost(symmetry) as usize);
    // A point, moved by `steps` small steps, and then its images under some generators.
    let orbit = |point: u64, steps: usize, generators: std::ops::Range<usize>| {
        let coordinate = |axis| {
            let own = unit_interval(derive_seed(seed, point), axis as u64);
            (own + steps as f64 * SMALL_STEP).min(1.0)
        };
        let (cube, mut row) = ((0..space.cube_dimension()).map(coordinate), vec![0.0; len]);
        space.map_row(&cube.collect::<Vec<_>>(), &mut row);
        let mut rows = row.repeat(1 + generators.len());
        for (image, generator) in rows.chunks_exact_mut(len).skip(1).zip(generators) {
            symmetry.apply(generator, image);
        }
        rows
    };
    let rows: Vec<_> = (0..points).flat_map(|point| orbit(point, 0, 0..stride - 1)).collect();
    let Some(values) = evaluator.values(&rows, len)? else { return Ok(()) };
    let count = points as usize * stride;
    let components = values.len() / count.max(1);
    let is_single = values.iter().all(|&value| f64::from(value as f32) == value);
    let of_size = if is_single || sensitivity == Sensitivity::Values { OF_SIZE } else { 0.0 };
    let Some((image, component)) = largest_difference(&values, (components, stride), of_size)
    else {
        return Ok(());
    };

    let (point, generator) = (image / stride, image % stride - 1);
    let pairs = (1..=REPEATS).flat_map(|k| orbit(point as u64, k, generator..generator + 1));
    let Some(repeated) = evaluator.values(&pairs.collect::<Vec<_>>(), len)? else { return Ok(()) };
    let places = [point * stride, image];
    let first = places.map(|place| values[place * components + component]);
    let [own, other] = [0, 1].map(|side| {
        let later = repeated.iter().skip(side * components + component).step_by(2 * components);
        range(later.chain([&first[side]]))
    });
    let gap = (own[0] - other[1]).max(other[0] - own[1]);
    if gap > GAP * (own[1] - own[0]).max(other[1] - other[0]) {
        let [point, image] = places.map(|place| rows[place * len..][..len].to_vec());
        return Err(Error::FalseSymmetry { point, image, values: first }.into());
    }
    Ok(())
}

/// The row and the component where an image differs most from its point, unless all are too close
/// to matter. Every `stride` rows are a point and its images.
fn largest_difference(
    values: &[f64],
    (components, stride): (usize, usize),
    of_size: f64,
) -> Option<(usize, usize)> {
    let column = |component| values.iter().skip(component).step_by(components);
    let ranges: Vec<_> = (0..components).map(|component| range(column(component))).collect();
    // A component that is 0 by symmetry holds nothing but the rounding errors of the others.
    let rounding = 1e-13 * range(values.iter()).into_iter().fold(0.0, |most, x| x.abs().max(most));
    let allowed = |&[least, most]: &[f64; 2]| {
        (OF_SPREAD * (most - least)).max(of_size * least.abs().max(most.abs())).max(rounding)
    };
    let excess = |place: usize| {
        let (row, component) = (place / components, place % components);
        let difference = values[place] - values[(row - row % stride) * components + component];
        (difference.abs() / allowed(&ranges[component]), (row, component))
    };
    let clear = (0..values.len()).map(excess).filter(|own| own.0 > 1.0 && own.0.is_finite());
    clear.max_by(|a, b| a.0.total_cmp(&b.0)).map(|largest| largest.1)
}

fn range<'a>(values: impl Iterator<Item = &'a f64>) -> [f64; 2] {
    let finite = values.filter(|value| value.is_finite());
    finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], &x| [least.min(x), most.max(x)])
}
