//! Whether a flat meets a shape, from its support points alone.
//!
//! Seen along the flat, the flat is a point and the shape a convex set. Wolfe's
//! algorithm walks through simplices of support points towards that point, until it
//! reaches it or finds a hyperplane between the two.

use super::linear::{add_scaled, dot, norm, raise, reject, transpose};
use super::shapes::Shape;
use crate::Error;

/// A flat this near the shape, which is of about unit size, counts as meeting it.
const TOUCHING: f64 = 1e-13;
/// The most steps of Wolfe's algorithm. Only a flat that grazes a curved shape can take so many.
const MOST_STEPS: usize = 10_000;

pub(super) struct Incidence<'a> {
    shape: &'a dyn Shape,
    /// The flat's directions, and then a point of it.
    flat: Vec<f64>,
    /// The corners of a simplex, relative to the flat, and its nearest point's weights.
    corners: Vec<f64>,
    weights: Vec<f64>,
    /// The weights of the nearest point of the simplex's affine hull.
    target: Vec<f64>,
    /// An orthonormal basis of the simplex's edges.
    axes: Vec<f64>,
    direction: Vec<f64>,
}

impl<'a> Incidence<'a> {
    pub(super) fn new(shape: &'a dyn Shape) -> Self {
        let [flat, corners, weights, target, axes, direction] = Default::default();
        Self { shape, flat, corners, weights, target, axes, direction }
    }

    /// Takes a row of [`grassmann::AffineGrassmann`], and the centre of its ball.
    pub(super) fn meets(&mut self, row: &[f64], centre: &[f64]) -> Result<bool, Error> {
        let n = centre.len();
        transpose(row, row.len() / n, &mut self.flat);
        let through = row.len() - n;
        self.corners.clear();
        self.weights.clear();
        self.direction.clear();
        self.direction.extend(self.flat[through..].iter().zip(centre).map(|(x, c)| x - c));
        if raise(&mut self.direction, &self.flat[..through]) == 0.0 {
            // Any direction across the flat will do, and some axis has a part across it.
            for axis in 0..n {
                self.direction[axis] = 1.0;
                if raise(&mut self.direction, &self.flat[..through]) > 0.0 {
                    break;
                }
            }
        }

        let mut distance = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let start = self.corners.len();
            self.corners.resize(start + n, 0.0);
            let corner = &mut self.corners[start..];
            self.shape.support(&self.direction, corner)?;
            add_scaled(corner, -1.0, &self.flat[through..]);
            reject(corner, &self.flat[..through]);
            if dot(corner, &self.direction) < 0.0 {
                return Ok(false);
            }
            self.weights.push(f64::from(start == 0));
            self.descend(n);

            self.direction.fill(0.0);
            for (corner, weight) in self.corners.chunks_exact(n).zip(&self.weights) {
                add_scaled(&mut self.direction, -weight, corner);
            }
            // With no hyperplane between them, only rounding can stop the distance falling.
            let nearer = raise(&mut self.direction, &self.flat[..through]);
            if nearer <= TOUCHING || nearer >= distance * (1.0 - 1e-12) {
                return Ok(true);
            }
            distance = nearer;
        }
        Ok(true)
    }

    /// Moves the weights to the simplex's nearest point, and drops the corners that it
    /// does not need.
    fn descend(&mut self, n: usize) {
        while self.aim(n) {
            let blocked = self.weights.iter().zip(&self.target).enumerate();
            let blocked = blocked.filter(|(_, (_, to))| **to < 0.0);
            let steps = blocked.map(|(i, (from, to))| (i, from / (from - to)));
            let Some((corner, step)) = steps.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                return self.weights.clone_from(&self.target);
            };
            for (weight, to) in self.weights.iter_mut().zip(&self.target) {
                *weight = (*weight + step * (to - *weight)).max(0.0);
            }
            self.weights.remove(corner);
            self.corners.drain(corner * n..(corner + 1) * n);
        }
    }

    /// Finds the target by least squares, unless the simplex is flat.
    fn aim(&mut self, n: usize) -> bool {
        let (anchor, others) = self.corners.split_at(n);
        self.axes.clear();
        for corner in others.chunks_exact(n) {
            let start = self.axes.len();
            self.axes.extend(corner.iter().zip(anchor).map(|(x, a)| x - a));
            let (earlier, edge) = self.axes.split_at_mut(start);
            let length = norm(edge);
            if raise(edge, earlier) <= f64::EPSILON * length {
                return false;
            }
        }
        // Back substitution, with the nearest point so far in `direction`.
        self.direction.copy_from_slice(anchor);
        self.target.clear();
        self.target.resize(self.weights.len(), 0.0);
        let edges = others.chunks_exact(n).zip(self.axes.chunks_exact(n));
        for (weight, (corner, axis)) in self.target[1..].iter_mut().zip(edges).rev() {
            let edge = || corner.iter().zip(anchor).map(|(x, a)| x - a);
            *weight =
                -dot(&self.direction, axis) / edge().zip(axis).map(|(e, u)| e * u).sum::<f64>();
            self.direction.iter_mut().zip(edge()).for_each(|(x, e)| *x += *weight * e);
        }
        self.target[0] = 1.0 - self.target[1..].iter().sum::<f64>();
        true
    }
}
