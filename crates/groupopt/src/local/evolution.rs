//! An evolution strategy that adapts its covariance matrix, for minima where the function is not
//! smooth.
//!
//! It uses only the order of the values, so kinks, jumps and forbidden points do not mislead it.
//! This is the form of CMA-ES that updates a square root M of the covariance (H.-G. Beyer and
//! B. Sendhoff, "Simplify your covariance matrix adaptation evolution strategy", 2017), with
//! the negative weights of active CMA-ES. The learning rates are the standard ones, except where a
//! comment says otherwise.

use std::f64::consts::TAU;

use lowdisc::parts::unit_interval;
use nalgebra::{DMatrix, DVector};

use super::Status;

/// The radius of the population at convergence, in radians. At a kink, the error of the value is
/// then this times the slope.
const LEAST_RADIUS: f64 = 1e-11;

/// The generations without progress after which the population is doubled, in *d* dimensions.
/// Learning a covariance takes about ten generations for each dimension.
const fn patience(dimension: usize) -> usize {
    30 + 10 * dimension
}

/// If a population this many times its first size makes no progress either, the differences between
/// the values are taken to be noise.
const MOST_GROWTH: usize = 4;

pub(super) struct Evolution {
    pub(super) mean: DVector<f64>,
    /// A point is mean + M·z, for a standard normal vector z. M includes the step size.
    matrix: DMatrix<f64>,
    /// The evolution path: a running mean of the selected z. It is long if the steps are too short.
    path: DVector<f64>,
    /// The weights of the better half of a generation, from its best. They sum to 1.
    weights: Vec<f64>,
    normals: Vec<DVector<f64>>,
    /// The best point of all, and its value.
    best: (DVector<f64>, f64),
    /// How far the latest generation's median is above the best value.
    pub(super) spread: f64,
    /// The lowest median of any generation, and the number of generations since it.
    record: (f64, usize),
    seed: u64,
    draws: u64,
}

impl Evolution {
    /// Starts at a point of known value, with a population that has the shape of `covariance` and
    /// about this radius.
    pub(super) fn new(
        (mean, value): (DVector<f64>, f64),
        covariance: Option<DMatrix<f64>>,
        radius: f64,
        seed: u64,
    ) -> Self {
        let d = mean.len();
        let identity = DMatrix::identity(d, d);
        // No axis starts shorter than a hundredth of the longest, in case the estimate is wrong.
        let root = covariance.and_then(|c| (&c / c.trace() + &identity * 1e-4).cholesky());
        let root = root.map_or(identity, |root| root.unpack());
        let mut evolution = Self {
            matrix: root.normalize() * radius,
            path: DVector::zeros(d),
            weights: weights(first_parents(d)),
            normals: Vec::new(),
            best: (mean.clone(), value),
            spread: f64::INFINITY,
            record: (f64::INFINITY, 0),
            mean,
            seed,
            draws: 0,
        };
        evolution.draw();
        evolution
    }

    /// The root mean square distance of the population from its mean.
    pub(super) fn radius(&self) -> f64 {
        self.matrix.norm()
    }

    /// Draws a generation, by the Box–Muller transform.
    fn draw(&mut self) {
        let mut uniform = || {
            self.draws += 1;
            unit_interval(self.seed, self.draws)
        };
        let mut normal = |_, _| (-2.0 * libm::log(uniform())).sqrt() * libm::cos(TAU * uniform());
        let vector = |_| DVector::from_fn(self.mean.len(), &mut normal);
        self.normals = (0..2 * self.weights.len()).map(vector).collect();
    }

    pub(super) fn ask(&self) -> Vec<DVector<f64>> {
        self.normals.iter().map(|z| &self.mean + &self.matrix * z).collect()
    }

    pub(super) fn tell(&mut self, values: &[f64]) -> Status {
        let points = self.ask();
        // Among equal values, such as those of forbidden points, the nearer to the best ranks first.
        let distances: Vec<_> = points.iter().map(|x| x.metric_distance(&self.best.0)).collect();
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|&a, &b| {
            values[a].total_cmp(&values[b]).then(distances[a].total_cmp(&distances[b]))
        });
        if values[order[0]] < self.best.1 {
            self.best = (points[order[0]].clone(), values[order[0]]);
        }
        self.adapt(&order);

        let median = values[order[self.weights.len()]];
        self.spread = median - self.best.1;
        self.record =
            if median < self.record.0 { (median, 0) } else { (self.record.0, self.record.1 + 1) };
        let is_flat =
            values[order[order.len() - 1]] - self.best.1 <= 4.0 * f64::EPSILON * self.best.1.abs();
        let is_stuck = self.record.1 > patience(self.mean.len());
        let is_noise =
            is_stuck && self.weights.len() == MOST_GROWTH * first_parents(self.mean.len());
        if is_stuck {
            (self.weights, self.record) = (weights(2 * self.weights.len()), (f64::INFINITY, 0));
        }
        self.draw();
        if is_flat || is_noise || self.radius() < LEAST_RADIUS {
            Status::Converged
        } else {
            Status::Running
        }
    }

    /// Moves the mean towards the better half of the generation. M is stretched along their steps,
    /// and shrunk along those of the worse half.
    fn adapt(&mut self, order: &[usize]) {
        let d = self.mean.len() as f64;
        let parents = 1.0 / self.weights.iter().map(|weight| weight * weight).sum::<f64>();
        let path_rate = (parents + 2.0) / (parents + d + 5.0);
        let rank_one = 2.0 / ((d + 1.3) * (d + 1.3) + parents);
        // The rank-μ rate is twice the standard one, which saves a fifth of the evaluations in a
        // valley with a kink. The upper limit keeps M nonsingular under the negative weights.
        let rank_many = 4.0 * (parents - 2.0 + 1.0 / parents) / ((d + 2.0) * (d + 2.0) + parents);
        let rank_many = rank_many.min(1.5 / d.max(3.0));

        let ranked = order.iter().map(|&i| &self.normals[i]);
        let (better, worse) = (ranked.clone().zip(&self.weights), ranked.rev().zip(&self.weights));
        let step = better.clone().fold(DVector::zeros(self.mean.len()), |sum, (z, &w)| sum + z * w);
        self.mean += &self.matrix * &step;
        self.path.axpy((parents * path_rate * (2.0 - path_rate)).sqrt(), &step, 1.0 - path_rate);

        let stretched = better.map(|(z, w)| (z, w * rank_many)).chain([(&self.path, rank_one)]);
        let shrunk = worse.map(|(z, w)| (z, -w * rank_many * d / z.norm_squared()));
        let mut matrix = &self.matrix * (1.0 - rank_one / 2.0);
        for (z, rate) in stretched.chain(shrunk) {
            matrix.ger(rate / 2.0, &(&self.matrix * z), z, 1.0);
        }
        let growth = path_rate / 2.0 * (self.path.norm_squared() / d - 1.0);
        self.matrix = matrix * libm::exp(growth.min(1.0));
    }
}

/// The standard number of parents μ, which are the better half of a generation.
fn first_parents(dimension: usize) -> usize {
    3 + (1.5 * libm::log(dimension as f64)) as usize
}

fn weights(parents: usize) -> Vec<f64> {
    let weights = (1..=parents).map(|rank| libm::log((parents as f64 + 0.5) / rank as f64));
    let total: f64 = weights.clone().sum();
    weights.map(|weight| weight / total).collect()
}
