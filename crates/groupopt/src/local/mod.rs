//! The refinement of one starting point, in the chart about it.
//!
//! A [`Descent`] asks for the values at a few points and is told them, so that several descents can
//! share a batch. It starts with a quasi-Newton method, which is quick where the function is
//! smooth. If that stalls, an evolution strategy takes over.

mod evolution;
mod newton;

use lowdisc::derive_seed;
use lowdisc::parts::{Chart, LocalMap};
use nalgebra::DVector;

use evolution::Evolution;
use newton::Newton;

/// The chart is centred again once a descent is this many radians from its centre.
const CHART_RADIUS: f64 = 1.0;

/// A descent is rough until its stencil is below this share of the scan's spacing.
const ROUGH_STENCIL: f64 = 0.003;

/// A point of the search, and the function's value there.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) point: Vec<f64>,
    pub(crate) value: f64,
}

/// How a batch of values has left a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Running,
    Converged,
    /// It makes no more progress, but the point may not be a minimum.
    Stalled,
}

enum Method {
    Newton(Box<Newton>),
    Evolution(Box<Evolution>),
    Converged,
}

pub(crate) struct Descent {
    pub(crate) best: Sample,
    /// The distance between the scan's points, within which its basin was not known.
    pub(crate) spacing: f64,
    map: LocalMap,
    method: Method,
    seed: u64,
}

impl Descent {
    pub(crate) fn new(chart: &Chart, start: Sample, spacing: f64, seed: u64) -> Self {
        let method = match chart.dimension() {
            0 => Method::Converged,
            d => Method::Newton(Box::new(Newton::new(d, start.value, spacing / 2.0))),
        };
        Self { map: chart.about(&start.point), best: start, spacing, method, seed }
    }

    pub(crate) const fn has_converged(&self) -> bool {
        matches!(self.method, Method::Converged)
    }

    /// Whether it has yet to reach the bottom of its basin, to about a hundredth of the spacing.
    pub(crate) fn is_rough(&self) -> bool {
        matches!(&self.method, Method::Newton(newton) if newton.stencil > ROUGH_STENCIL * self.spacing)
    }

    /// About how far the point may still move.
    pub(crate) fn reach(&self) -> f64 {
        let reach = match &self.method {
            Method::Newton(newton) => newton.length,
            Method::Evolution(evolution) => evolution.radius(),
            Method::Converged => 0.0,
        };
        reach.min(self.spacing / 4.0)
    }

    /// A hopeful guess at the value that it will end with.
    ///
    /// The quasi-Newton method may repeat its last gain about once in each dimension. At a kink it
    /// gains little, but a crease may lead down for a part of the spacing.
    pub(crate) fn hope(&self) -> f64 {
        let fall = match &self.method {
            Method::Newton(newton) if newton.iterations < 2 => f64::INFINITY,
            Method::Newton(newton) => {
                (newton.x.len() + 2) as f64 * newton.gain + 0.3 * self.spacing * newton.bend()
            }
            Method::Evolution(evolution) => 10.0 * evolution.mean.len() as f64 * evolution.spread,
            Method::Converged => 0.0,
        };
        self.best.value - fall
    }

    /// The points whose values it needs next.
    pub(crate) fn ask(&self) -> Vec<Vec<f64>> {
        let steps = match &self.method {
            Method::Newton(newton) => newton.ask(),
            Method::Evolution(evolution) => evolution.ask(),
            Method::Converged => Vec::new(),
        };
        let place = |step: DVector<f64>| {
            let mut point = vec![0.0; self.best.point.len()];
            (self.map)(step.as_slice(), &mut point);
            point
        };
        steps.into_iter().map(place).collect()
    }

    /// Takes the values at those points.
    pub(crate) fn tell(&mut self, chart: &Chart, samples: &[Sample]) {
        let lowest = samples.iter().min_by(|a, b| a.value.total_cmp(&b.value));
        if let Some(lowest) = lowest.filter(|lowest| lowest.value < self.best.value) {
            self.best = lowest.clone();
        }
        let values: Vec<f64> = samples.iter().map(|sample| sample.value).collect();
        let (d, value) = (chart.dimension(), self.best.value);
        self.seed = derive_seed(self.seed, 0);
        let evolution = |start, covariance, radius| {
            Method::Evolution(Box::new(Evolution::new(
                (start, value),
                covariance,
                radius,
                self.seed,
            )))
        };
        self.method = match &mut self.method {
            Method::Newton(newton) => match newton.tell(&values) {
                Status::Converged => Method::Converged,
                Status::Stalled => {
                    // The population needs room to learn the crease's direction as it shrinks.
                    let radius = newton.length.max(ROUGH_STENCIL * self.spacing);
                    evolution(newton.x.clone(), newton.inverse.take(), radius)
                }
                Status::Running if newton.x.norm() > CHART_RADIUS => {
                    self.map = chart.about(&self.best.point);
                    Method::Newton(Box::new(Newton::new(d, value, newton.length)))
                }
                Status::Running => return,
            },
            Method::Evolution(old) => match old.tell(&values) {
                Status::Running if old.mean.norm() > 2.0 * CHART_RADIUS => {
                    self.map = chart.about(&self.best.point);
                    evolution(DVector::zeros(d), None, old.radius().min(self.spacing / 4.0))
                }
                Status::Running => return,
                Status::Converged | Status::Stalled => Method::Converged,
            },
            Method::Converged => return,
        };
    }
}
