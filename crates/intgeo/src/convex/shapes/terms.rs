//! Sampling the terms of a zonotope's sum.
//!
//! Generators are drawn in turn, each in proportion to its height above those before it.
//! The volume that j of them span, over the chance of drawing them, has the mean j!·V_j.
//! That holds for heights in any metric. The variance is small in one where the j longest
//! axes of the zonotope are about equal, so that no long axis is used up too early.

use nalgebra::DMatrix;

use crate::convex::linear::{dot, largest, norm, project, raise, reject, transpose};

pub(super) struct Terms {
    /// The generators, along their principal axes.
    generators: Vec<f64>,
    /// The sum of their squares on each axis.
    spreads: Vec<f64>,
}

impl Terms {
    pub(super) fn new(vectors: &[f64], n: usize) -> Self {
        let (mut columns, mut generators, count) = (Vec::new(), Vec::new(), vectors.len() / n);
        transpose(vectors, n, &mut columns);
        let column = |i: usize| &columns[i * count..][..count];
        let axes = DMatrix::from_fn(n, n, |i, j| dot(column(i), column(j))).symmetric_eigen();
        project(vectors, axes.eigenvectors.as_slice(), n, &mut generators);
        let spread = |axis: usize| generators[axis..].iter().step_by(n).map(|x| x * x).sum();
        Self { spreads: (0..n).map(spread).collect(), generators }
    }

    /// The factor 1/√(s + λ) for each spread s, where Σ s/(s + λ) is about `order`.
    fn metric(&self, order: usize) -> Vec<f64> {
        let filled = |level: f64| self.spreads.iter().map(|s| s / (s + level)).sum::<f64>();
        let top = largest(&self.spreads) * self.spreads.len() as f64;
        let levels = std::iter::successors(Some(top), |level| Some(level / 2.0)).take(128);
        let level = levels.take_while(|&level| filled(level) < order as f64 - 0.25).last();
        self.spreads.iter().map(|s| (s + level.unwrap_or(top)).sqrt().recip()).collect()
    }

    /// One estimate of V_j, from a point of the j-dimensional unit cube.
    pub(super) fn draw(&self, cube: &[f64]) -> f64 {
        let (n, metric) = (self.spreads.len(), self.metric(cube.len()));
        let mut rest: Vec<_> =
            self.generators.iter().zip(metric.iter().cycle()).map(|(x, m)| x * m).collect();
        let (mut totals, mut latest, mut axes) = (Vec::new(), vec![0.0; n], Vec::new());
        let mut estimate = 1.0;
        for (step, u) in cube.iter().enumerate() {
            let mut total = 0.0;
            totals.clear();
            for vector in rest.chunks_exact_mut(n) {
                reject(vector, &latest);
                total += norm(vector);
                totals.push(total);
            }
            let drawn = totals.partition_point(|&sum| sum <= u * total).min(totals.len() - 1) * n;
            latest.copy_from_slice(&rest[drawn..][..n]);
            rest[drawn..][..n].fill(0.0);
            let weight = raise(&mut latest, &[]);
            if weight == 0.0 {
                return 0.0;
            }
            axes.extend_from_slice(&self.generators[drawn..][..n]);
            let (earlier, vector) = axes.split_at_mut(step * n);
            estimate *= raise(vector, earlier) / weight * total / (step + 1) as f64;
        }
        estimate
    }
}
