//! The BFGS quasi-Newton method, with gradients from central differences.
//!
//! The difference stencil starts wide and narrows with the steps, as in Kelley's implicit
//! filtering, so the first iterations pass over noise and small ripples. Its second differences
//! also show whether the function is smooth at the end: at a kink they are proportional to the
//! stencil's radius, and not to its square.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::Status;

/// The final radius of the stencil. A gradient then has a truncation error of about 10⁻¹², and a
/// rounding error of about 10⁻¹⁰.
const LEAST_STENCIL: f64 = 1e-6;

/// The smoothness test compares the final curvature with that on the last stencil at least this
/// wide. At a kink the two then differ by a factor of 50 or more.
const COARSE_STENCIL: f64 = 5e-5;

/// The function counts as smooth if the ratio of those two curvatures is in this range, which is
/// well short of a kink's factor.
const SMOOTH_RATIOS: Range<f64> = 0.2..5.0;

/// The stencil's radius is this fraction of the last step, so that it resolves the next one. In one
/// iteration it shrinks by at most the square of this factor.
const NARROWING: f64 = 0.15;

/// While short steps still lower the value, the method has converged only if the gradient is under
/// this fraction of its change across the stencil. In a narrow valley the steps stay short until
/// the method has learnt the valley's direction.
const GRADIENT_TOLERANCE: f64 = 1e-4;

/// The longest step, in radians. Beyond it a chart is too distorted.
const LONGEST_STEP: f64 = 1.0;

/// A line search starts with at most this many times the last step, as in a trust region.
const STEP_GROWTH: f64 = 4.0;

/// The most values in one line search. Each can shrink the step tenfold, so more are not needed.
const MOST_TRIALS: u32 = 8;

/// The least and the greatest factor on the step from one trial to the next. They are the usual
/// safeguards of quadratic interpolation.
const TRIAL_FACTORS: [f64; 2] = [0.1, 3.0];

/// A line search ends if the next factor would be in this range. On a parabola the step then has
/// about nine tenths of the possible decrease.
const ACCEPTED_FACTORS: Range<f64> = 0.7..1.4;

/// The iterations after which the method counts as stalled in *d* dimensions. A smooth function
/// needs a few for each dimension, so far more mean that it zigzags along a kink.
const fn most_iterations(dimension: usize) -> usize {
    60 + 10 * dimension
}

pub(super) struct Bfgs {
    pub(super) x: DVector<f64>,
    value: f64,
    pub(super) stencil: f64,
    /// The estimate of the inverse Hessian.
    pub(super) inverse: Option<DMatrix<f64>>,
    gradient: DVector<f64>,
    /// The step since the gradient was computed, unless the last line search failed.
    step: Option<DVector<f64>>,
    /// The length of the last successful step, and the decrease of the value in it.
    pub(super) length: f64,
    pub(super) gain: f64,
    /// The mean size of the second derivatives on the latest stencil, and on a coarse one. They are
    /// infinite next to a forbidden point.
    curvature: f64,
    coarse_curvature: f64,
    /// The lowest point of the latest stencil, as a step and a value.
    lowest: (DVector<f64>, f64),
    pub(super) iterations: usize,
    line: Option<Line>,
}

/// A search along x + t·direction.
struct Line {
    direction: DVector<f64>,
    t: f64,
    /// The best t so far, and its value.
    best: (f64, f64),
    trials: u32,
}

impl Bfgs {
    /// Starts from the chart's centre, in a basin whose radius is about `length`.
    pub(super) fn new(dimension: usize, value: f64, length: f64) -> Self {
        let zero = DVector::zeros(dimension);
        Self {
            value,
            stencil: (NARROWING * length.min(LONGEST_STEP)).max(LEAST_STENCIL),
            inverse: None,
            gradient: zero.clone(),
            step: None,
            length,
            gain: 0.0,
            curvature: 0.0,
            coarse_curvature: 0.0,
            lowest: (zero.clone(), value),
            iterations: 0,
            line: None,
            x: zero,
        }
    }

    /// The change of slope across the stencil. It tends to 0 with the stencil, except at a kink.
    pub(super) fn slope_change(&self) -> f64 {
        if self.curvature.is_finite() {
            self.curvature * self.stencil
        } else {
            self.gradient.norm()
        }
    }

    pub(super) fn ask(&self) -> Vec<DVector<f64>> {
        match &self.line {
            Some(line) => vec![&self.x + &line.direction * line.t],
            None => (0..2 * self.x.len()).map(|index| &self.x + self.offset(index)).collect(),
        }
    }

    pub(super) fn tell(&mut self, values: &[f64]) -> Status {
        match self.line.take() {
            Some(line) => self.search_line(line, values[0]),
            None => self.differentiate(values),
        }
    }

    /// The offset of a point of the stencil. Points 2*i* and 2*i* + 1 are on the two sides of axis
    /// *i*.
    fn offset(&self, index: usize) -> DVector<f64> {
        let length = if index.is_multiple_of(2) { self.stencil } else { -self.stencil };
        DVector::from_fn(self.x.len(), |axis, _| if axis == index / 2 { length } else { 0.0 })
    }

    /// Takes the values on the stencil, updates the model, and starts a line search.
    fn differentiate(&mut self, values: &[f64]) -> Status {
        let (pairs, h, centre) = (values.as_chunks::<2>().0, self.stencil, self.value);
        let slope = |&[ahead, behind]: &[f64; 2]| {
            let slopes = [(ahead - behind) / 2.0, ahead - centre, centre - behind];
            slopes.into_iter().map(|rise| rise / h).find(|x| x.is_finite()).unwrap_or(0.0)
        };
        let gradient = DVector::from_iterator(pairs.len(), pairs.iter().map(slope));
        let second_differences =
            pairs.iter().map(|[ahead, behind]| ((ahead - centre) + (behind - centre)).abs());
        self.curvature = second_differences.sum::<f64>() / (pairs.len() as f64 * h * h);
        if h >= COARSE_STENCIL {
            self.coarse_curvature = self.curvature;
        }
        let lowest =
            (0..values.len()).min_by(|&a, &b| values[a].total_cmp(&values[b])).unwrap_or(0);
        self.lowest = (self.offset(lowest), values[lowest]);
        if let Some(step) = self.step.take() {
            self.update(&step, &(&gradient - &self.gradient));
        }
        self.gradient = gradient;

        // Scaling by the largest entry, and not by the norm, avoids squares that could overflow.
        let steepest = self.gradient.amax();
        let direction = match &self.inverse {
            Some(inverse) => -(inverse * &self.gradient),
            None if self.curvature.is_finite() => {
                &self.gradient / -self.curvature.max(steepest / self.length)
            }
            None => &self.gradient / -steepest * self.length,
        };
        let (length, slope) = (direction.norm(), direction.dot(&self.gradient));
        if !(length.is_finite() && slope < -f64::EPSILON * centre.abs()) {
            return self.advance(None);
        }
        let longest =
            if self.iterations == 0 { self.length } else { STEP_GROWTH * self.length.max(h) };
        let t = (longest.min(LONGEST_STEP) / length).min(1.0);
        self.line = Some(Line { direction, t, best: (0.0, centre), trials: 0 });
        Status::Running
    }

    /// The BFGS update, for a step s that changed the gradient by y. It is skipped where the
    /// function is concave.
    fn update(&mut self, s: &DVector<f64>, y: &DVector<f64>) {
        let (size, d) = (y.amax(), s.len());
        let unit = y / size;
        let along = s.dot(&unit);
        if along > 1e-8 * s.norm() {
            let first = || DMatrix::identity(d, d) * (along / unit.norm_squared() / size);
            let inverse = self.inverse.get_or_insert_with(first);
            let image = &*inverse * &unit;
            inverse.ger((1.0 / size + unit.dot(&image) / along) / along, s, s, 1.0);
            inverse.ger(-1.0 / along, s, &image, 1.0);
            inverse.ger(-1.0 / along, &image, s, 1.0);
        }
    }

    /// Takes the value at the line's current t. A value costs far less than a gradient, so the line
    /// search continues until quadratic interpolation puts the minimum near the best t.
    fn search_line(&mut self, mut line: Line, value: f64) -> Status {
        let (t, length) = (line.t, line.direction.norm());
        let is_better = value < line.best.1;
        if is_better {
            line.best = (t, value);
        }
        // The ratio of the actual decrease to that which the slope predicts. It is ½ at the minimum
        // of a parabola.
        let ratio = (value - self.value) / (t * line.direction.dot(&self.gradient));
        let [least, most] = TRIAL_FACTORS;
        let factor = if ratio < 1.0 { (0.5 / (1.0 - ratio)).clamp(least, most) } else { most };
        line.t = (t * factor).min(LONGEST_STEP / length);
        line.trials += 1;
        let goes_on = match is_better {
            true => !ACCEPTED_FACTORS.contains(&(line.t / t)),
            false => line.best.0 == 0.0 && t * length > NARROWING * self.stencil,
        };
        if goes_on && line.trials < MOST_TRIALS {
            self.line = Some(line);
            return Status::Running;
        }
        self.advance((line.best.0 > 0.0).then(|| (line.direction * line.best.0, line.best.1)))
    }

    /// Ends an iteration, given the step and the value that its line search found.
    fn advance(&mut self, found: Option<(DVector<f64>, f64)>) -> Status {
        self.iterations += 1;
        let is_last = self.stencil <= LEAST_STENCIL;
        let found = found.filter(|found| found.1 <= self.lowest.1);
        let is_stalled =
            found.as_ref().is_none_or(|found| found.0.norm() < NARROWING * self.stencil);
        if found.is_none() && self.lowest.1 < self.value {
            // A stencil point is lower than the line search's best, so the Hessian estimate is
            // wrong.
            self.inverse = None;
        }
        match found.or_else(|| (self.lowest.1 < self.value).then(|| self.lowest.clone())) {
            Some((step, value)) => {
                (self.length, self.gain) = (step.norm(), self.value - value);
                (self.x, self.value, self.step) = (&self.x + &step, value, Some(step));
            }
            None => self.gain /= 2.0,
        }
        if is_last && is_stalled {
            let has_gradient_below =
                |share: f64| self.gradient.amax() <= share * self.curvature * self.stencil;
            let is_smooth = SMOOTH_RATIOS.contains(&(self.curvature / self.coarse_curvature));
            if !(is_smooth && has_gradient_below(1.0)) {
                return Status::Stalled;
            } else if self.step.is_none() || has_gradient_below(GRADIENT_TOLERANCE) {
                return Status::Converged;
            }
        }
        let wanted = if self.step.is_some() { self.length } else { self.stencil };
        let narrower =
            (NARROWING * wanted).clamp(NARROWING * NARROWING * self.stencil, self.stencil);
        self.stencil = narrower.max(LEAST_STENCIL);
        if self.iterations > most_iterations(self.x.len()) {
            Status::Stalled
        } else {
            Status::Running
        }
    }
}
