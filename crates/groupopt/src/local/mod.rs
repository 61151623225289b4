//! The local search from one starting point, in local coordinates about it.
//!
//! A [`Descent`] has an ask-and-tell interface: it asks for the values at a few points and is then
//! told them, so that several descents can share a batch. It starts with a quasi-Newton method,
//! which is fast where the function is smooth. If that stalls, an evolution strategy takes over.

mod bfgs;
mod evolution;

use lowdisc::derive_seed;
use lowdisc::parts::{Chart, LocalMap};
use nalgebra::DVector;

use bfgs::Bfgs;
use evolution::Evolution;

/// The chart is centred again once a descent is this many radians from its centre, where its
/// distortion starts to matter.
const CHART_RADIUS: f64 = 1.0;

/// A descent's *coarse phase* lasts until its stencil is below this fraction of the scan's spacing.
/// Its value is then right to a thousandth of the basin's depth or better, which is enough to rank
/// it.
const COARSE_PHASE_END: f64 = 0.02;

/// At a kink, a valley may lead further down. It is assumed to do so at the kink's full slope for
/// at most this fraction of the scan's spacing.
const VALLEY_LENGTH: f64 = 0.3;

/// The least radius of the evolution strategy's first population, as a fraction of the spacing. It
/// needs room to learn the valley's direction as it shrinks, but a far wider one leaves the basin.
const FIRST_POPULATION: f64 = 0.1;

/// The generations, for each dimension, that the evolution strategy needs to adapt its covariance.
const ADAPTATION: f64 = 10.0;

/// A point of the search, and the function's value there.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) point: Vec<f64>,
    pub(crate) value: f64,
}

/// The state of a local method after a batch of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Running,
    Converged,
    /// It makes no more progress, but the point may not be a minimum.
    Stalled,
}

enum Method {
    Bfgs(Box<Bfgs>),
    Evolution(Box<Evolution>),
    Converged,
}

pub(crate) struct Descent {
    pub(crate) best: Sample,
    /// The distance between neighbours in the scan that it started from, which sets its length
    /// scale.
    pub(crate) spacing: f64,
    map: LocalMap,
    method: Method,
    has_stalled: bool,
    seed: u64,
}

impl Descent {
    pub(crate) fn new(chart: &Chart, start: Sample, spacing: f64, seed: u64) -> Self {
        let method = match chart.dimension() {
            0 => Method::Converged,
            d => Method::Bfgs(Box::new(Bfgs::new(d, start.value, spacing / 2.0))),
        };
        Self {
            map: chart.about(&start.point),
            best: start,
            spacing,
            method,
            has_stalled: false,
            seed,
        }
    }

    pub(crate) const fn has_converged(&self) -> bool {
        matches!(self.method, Method::Converged)
    }

    /// Whether the quasi-Newton method has given up, as it does where the function is not smooth.
    pub(crate) const fn has_stalled(&self) -> bool {
        self.has_stalled
    }

    /// Whether it is still in its coarse phase, and so not yet near the bottom of its basin.
    pub(crate) fn is_coarse(&self) -> bool {
        matches!(&self.method, Method::Bfgs(bfgs) if bfgs.stencil > COARSE_PHASE_END * self.spacing)
    }

    /// The size of its current steps, which is about how far the point may still move.
    pub(crate) fn step_size(&self) -> f64 {
        let size = match &self.method {
            Method::Bfgs(bfgs) => bfgs.length,
            Method::Evolution(evolution) => evolution.radius(),
            Method::Converged => 0.0,
        };
        size.min(self.spacing / 4.0)
    }

    /// An optimistic estimate of its final value.
    ///
    /// The quasi-Newton method may repeat its last decrease about once for each dimension. At a
    /// kink it gains little, but a valley may lead further down. The evolution strategy may fall by
    /// the spread of its values in each generation that it needs to adapt.
    pub(crate) fn least_expected(&self) -> f64 {
        let fall = match &self.method {
            Method::Bfgs(bfgs) if bfgs.iterations < 2 => f64::INFINITY,
            Method::Bfgs(bfgs) => {
                (bfgs.x.len() + 2) as f64 * bfgs.gain
                    + VALLEY_LENGTH * self.spacing * bfgs.slope_change()
            }
            Method::Evolution(evolution) => {
                ADAPTATION * evolution.mean.len() as f64 * evolution.spread
            }
            Method::Converged => 0.0,
        };
        self.best.value - fall
    }

    /// The points whose values it needs next.
    pub(crate) fn ask(&self) -> Vec<Vec<f64>> {
        let steps = match &self.method {
            Method::Bfgs(bfgs) => bfgs.ask(),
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
            Method::Bfgs(bfgs) => match bfgs.tell(&values) {
                Status::Converged => Method::Converged,
                Status::Stalled => {
                    self.has_stalled = true;
                    let radius = bfgs.length.max(FIRST_POPULATION * self.spacing);
                    evolution(bfgs.x.clone(), bfgs.inverse.take(), radius)
                }
                Status::Running if bfgs.x.norm() > CHART_RADIUS => {
                    self.map = chart.about(&self.best.point);
                    Method::Bfgs(Box::new(Bfgs::new(d, value, bfgs.length)))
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
