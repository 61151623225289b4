//! The discrepancy and separation of points with weights or a symmetry.
//!
//! With m the mean distance in the space, and dᵢⱼ the mean distance between point i and the
//! images of point j, the discrepancy is given by (Σ wᵢ)² D² = Σᵢⱼ wᵢ wⱼ (m − dᵢⱼ).

use std::ops::ControlFlow;

use lowdisc::{Metric, Space};
use pointgroup::vector::{Matrix, apply, multiply};
use rayon::prelude::*;
use rotgrid::{Domain, Side};

use super::error::Error;
use super::points::Points;
use super::report::Prefix;
use crate::{memory, orientation};

/// The points that are compared side by side, in a loop that the compiler vectorises.
const LANES: usize = 8;

/// A point and its own image are one if they are closer than this, as on an axis.
const COINCIDENT: f64 = 1e-9;

/// Calls `visit` with the evenness of the first point, the first two, and so on.
pub(super) fn compare(
    points: &Points,
    mut visit: impl FnMut(Prefix) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (space, count) = (&points.space, points.paired);
    let (len, mean) = (space.embedding_len().max(1), space.mean_distance());
    let row = |i: usize| &points.rows[i * space.element_len()..][..space.element_len()];
    let embed = |row: &[f64]| {
        let mut image = vec![0.0; len];
        space.embed_row(row, &mut image[..space.embedding_len()]);
        image
    };
    // Scaling the weights keeps their products in range.
    let mut weights = points.weights.as_ref().map_or(vec![1.0; count], |all| all[..count].to_vec());
    let largest = weights.iter().fold(0.0, |most, weight| weight.abs().max(most));
    weights.iter_mut().for_each(|weight| *weight /= largest);

    memory::require(count * len * size_of::<f64>(), "comparing the points")?;
    let mut tiles = vec![[0.0; LANES]; count.div_ceil(LANES) * len];
    for i in 0..count {
        let tiles = tiles[i / LANES * len..].iter_mut();
        tiles.zip(embed(row(i))).for_each(|(tile, x)| tile[i % LANES] = x);
    }
    // On lines, k and −k are one map.
    let is_lines = orientation::domain(space.name()) == Some(Domain::Lines);
    let group = if is_lines { points.group.with_inversion().rotations() } else { points.group };
    let (side, group) = (group.side(), group.matrices());
    let order = group.len() as f64;

    // What point i adds to the sum, and its least distance from those before it and itself.
    let scan = |i: usize| {
        let (own, mut sum, mut nearest) = (embed(row(i)), 0.0, f64::INFINITY);
        for (index, k) in group.iter().enumerate() {
            let image = if index == 0 { own.clone() } else { embed(&multiplied(row(i), k, side)) };
            let apart = own.iter().zip(&image).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
            sum += weights[i] * (mean - apart);
            nearest = if apart < COINCIDENT { nearest } else { nearest.min(apart) };
            for (tiles, weights) in tiles.chunks_exact(len).zip(weights[..i].chunks(LANES)) {
                let mut squares = [0.0; LANES];
                for (tile, x) in tiles.iter().zip(&image) {
                    squares = std::array::from_fn(|lane| squares[lane] + (tile[lane] - x).powi(2));
                }
                let mut part = 0.0;
                for (distance, weight) in squares.map(f64::sqrt).into_iter().zip(weights) {
                    part += weight * (mean - distance);
                    nearest = if distance < nearest { distance } else { nearest };
                }
                sum += 2.0 * part;
            }
        }
        (weights[i] * sum / order, nearest)
    };

    let (mut excess, mut total, mut nearest) = (0.0, 0.0, f64::INFINITY);
    let batch = (1024 / group.len()).max(16);
    for first in (0..count).step_by(batch) {
        worklimit::check().map_err(|_| Error::Cancelled)?;
        let scans: Vec<_> = (first..count.min(first + batch)).into_par_iter().map(scan).collect();
        for (i, (term, distance)) in (first..).zip(scans) {
            (excess, total, nearest) = (excess + term, total + weights[i], nearest.min(distance));
            let prefix = Prefix {
                count: i + 1,
                discrepancy: excess.max(0.0).sqrt() / total,
                random_discrepancy: (mean / order / (i + 1) as f64).sqrt(),
                separation: nearest.is_finite().then_some(nearest),
            };
            // The first weights may be zero or negative, and then have no discrepancy.
            if total > 0.0 && visit(prefix).is_break() {
                return Err(Error::Cancelled);
            }
        }
    }
    Ok(())
}

/// The image of a rotation matrix or of a vector under the matrix k.
fn multiplied(point: &[f64], k: &Matrix<3>, side: Side) -> Vec<f64> {
    match (point.as_chunks().0, side) {
        (&[x, y, z], Side::Left) => multiply(k, &[x, y, z]).concat(),
        (&[x, y, z], Side::Right) => multiply(&[x, y, z], k).concat(),
        (vectors, _) => vectors.iter().flat_map(|vector| apply(k, vector)).collect(),
    }
}
