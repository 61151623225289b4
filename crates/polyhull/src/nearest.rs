//! The point of a convex hull nearest to a target, by Wolfe's algorithm.

use crate::vector::{add_scaled, difference, dot, extend_basis, lead, normalise, reject, row};

/// Affinely independent points whose hull holds the nearest point found so far.
#[derive(Debug, Default)]
pub(crate) struct Corral {
    pub(crate) members: Vec<u32>,
    weights: Vec<f64>,
    /// The unit vector from the nearest point to the target, or 0 while there are no members.
    pub(crate) direction: Vec<f64>,
    basis: Vec<f64>,
}

impl Corral {
    pub(crate) fn reset(&mut self, d: usize) {
        self.members.clear();
        self.weights.clear();
        self.direction = vec![0.0; d];
    }

    /// Takes in `point`, drops the members no longer needed, and returns the new
    /// distance to the target. Returns `None` if rounding prevents progress.
    pub(crate) fn admit(&mut self, points: &[f64], target: &[f64], point: u32) -> Option<f64> {
        if self.members.contains(&point) {
            return None;
        }
        self.members.push(point);
        self.weights.push(0.0);
        loop {
            let goal = self.project(points, target)?;
            // Move towards the goal as far as the weights stay positive.
            let pairs = self.weights.iter().zip(&goal).enumerate();
            let stops = pairs
                .filter(|(_, (_, to))| **to < 0.0)
                .map(|(k, (from, to))| (k, from / (from - to)));
            let Some((leaver, step)) = stops.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                self.weights = goal;
                return Some(normalise(&mut self.direction));
            };
            for (weight, to) in self.weights.iter_mut().zip(goal) {
                *weight = (*weight + step * (to - *weight)).max(0.0);
            }
            self.members.remove(leaver);
            self.weights.remove(leaver);
        }
    }

    /// The affine weights of the target's projection on the flat through the
    /// members. Leaves the rest of the target in `direction`.
    fn project(&mut self, points: &[f64], target: &[f64]) -> Option<Vec<f64>> {
        let d = target.len();
        let at = |k: usize| row(points, self.members[k], d);
        self.basis.clear();
        for k in 1..self.members.len() {
            extend_basis(&mut self.basis, at(k), at(0));
        }
        let mut rest: Vec<f64> = difference(target, at(0)).collect();
        self.direction.copy_from_slice(&rest);
        reject(&mut self.direction, &self.basis);
        let mut weights = vec![0.0; self.members.len()];
        for (k, axis) in self.basis.chunks_exact(d).enumerate().rev() {
            let edge: Vec<f64> = difference(at(k + 1), at(0)).collect();
            weights[k + 1] = dot(&rest, axis) / lead(axis, at(k + 1), at(0));
            add_scaled(&mut rest, -weights[k + 1], &edge);
        }
        weights[0] = 1.0 - weights.iter().sum::<f64>();
        weights[0].is_finite().then_some(weights)
    }
}
