//! Local coordinates on the flats that meet a ball.
//!
//! A flat is a subspace, and an offset in the unit ball of its orthogonal complement. That ball is
//! the projection of a unit sphere with one more coordinate, so the flat is an orthonormal frame
//! of Rⁿ⁺¹: the subspace's basis, and the point on that sphere. No step then leaves the ball.

use lowdisc::parts::{Chart, LocalMap, TangentBasis};
use lowdisc::{Homogeneous, Metric};
use orthoseq::toolkit::matrix::orthonormalize;

use super::AffineGrassmann;
use crate::Grassmann;

pub(super) fn of_flats(flats: &AffineGrassmann) -> Option<Chart> {
    let (n, k) = (flats.ambient_dimension(), flats.rank());
    let (directions, own) = (Grassmann::new(n, k).ok()?, flats.clone());
    let dimension = directions.manifold_dimension() + n - k;
    let position = move |frame: &[f64]| {
        let basis: Vec<_> = (0..n * k).map(|at| frame[at % k * (n + 1) + at / k]).collect();
        let mut position = vec![0.0; directions.embedding_len()];
        directions.embed_row(&basis, &mut position);
        position.extend(&frame[k * (n + 1)..]);
        position
    };
    let centre = move |row: &[f64]| -> LocalMap {
        let centre = frame_of(&own, row);
        let basis =
            TangentBasis::new(centre.len(), dimension, |shift| position(&moved(&centre, shift, n)));
        let flats = own.clone();
        Box::new(move |step, row| {
            let mut shift = vec![0.0; centre.len()];
            basis.add_to(&mut shift, 1.0, step);
            let frame = moved(&centre, &shift, n);
            for (i, row) in row.chunks_exact_mut(k + 1).enumerate() {
                row.iter_mut().zip(frame[i..].iter().step_by(n + 1)).for_each(|(x, own)| *x = *own);
                row[k] = flats.centre()[i] + flats.radius() * row[k];
            }
        })
    };
    let flats = flats.clone();
    Some(Chart::new(dimension, centre, move |row, all| {
        all.extend(position(&frame_of(&flats, row)))
    }))
}

/// The columns of a row's frame, one after another.
fn frame_of(flats: &AffineGrassmann, row: &[f64]) -> Vec<f64> {
    let (n, k) = (flats.ambient_dimension(), flats.rank());
    let column = |j: usize| row[j..].iter().step_by(k + 1).copied();
    let mut frame: Vec<f64> = (0..k).flat_map(|j| column(j).chain([0.0])).collect();
    frame.extend(column(k).zip(flats.centre()).map(|(x, centre)| (x - centre) / flats.radius()));
    let square: f64 = frame[k * (n + 1)..].iter().map(|x| x * x).sum();
    frame.push((1.0 - square).max(0.0).sqrt());
    frame
}

/// A frame moved by the part of a shift that changes its flat.
fn moved(frame: &[f64], shift: &[f64], n: usize) -> Vec<f64> {
    let (basis, point) = frame.split_at(frame.len() - (n + 1));
    let mut moved = shift.to_vec();
    for (j, column) in moved.chunks_exact_mut(n + 1).enumerate() {
        let is_point = j * (n + 1) == basis.len();
        if !is_point {
            column[n] = 0.0;
        }
        for axis in basis.chunks_exact(n + 1).chain(is_point.then_some(point)) {
            let along: f64 = axis.iter().zip(&*column).map(|(a, x)| a * x).sum();
            column.iter_mut().zip(axis).for_each(|(x, a)| *x -= along * a);
        }
    }
    moved.iter_mut().zip(frame).for_each(|(x, own)| *x += own);
    orthonormalize(&mut moved, n + 1);
    moved
}
