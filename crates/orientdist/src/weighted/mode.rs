//! The centre, axes and widths of a peak of the weight.
//!
//! They come from second differences, with steps that are chosen so that the log weight falls by
//! about 1. They therefore describe the peak at its own scale, even if it has a cusp, a flat top or
//! a *wall* beyond which the log weight is −∞, where a Hessian would say nothing. The axes are
//! rotated until the matrix of second differences is nearly diagonal, and the centre moves whenever
//! a clearly higher point has been evaluated.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use nalgebra::DMatrix;
use orthoseq::toolkit::matrix::multiply;

use super::functions::{Functions, Interrupt, Sample};
use super::geometry::{Geometry, orthonormalize};
use crate::numerics::{Eigen, dot, largest};

/// The first step, which is about 2°. That is between the widths of broad and of narrow peaks, and
/// a few rescalings reach either.
const FIRST_STEP: f64 = 0.03;

/// The shortest step, which is still some hundreds of rounding errors.
const SHORTEST: f64 = 1e-13;

/// The longest step: the sine of about 45°, beyond which the coordinates are too distorted.
const LONGEST: f64 = 0.7;

/// A step is accepted if the log weight falls by an amount in this range. On a Gaussian peak that
/// is from 0.8 to 2.4 standard deviations.
const FALLS: [f64; 2] = [0.3, 3.0];

/// A smaller fall counts as this one, which gives a flat axis a width of some radians.
const LEAST_FALL: f64 = 0.005;

/// An axis ends at a wall if a step that is too short and one that is too long are within this
/// ratio. On a Gaussian peak their ratio is over 3.
const WALL_RATIO: f64 = 1.3;

/// The centre moves to a point whose log weight is higher by this much, as it is if the centre is
/// one standard deviation from the top.
const GAIN: f64 = 0.5;

/// The axes are kept if the norm of each one's correlations with the others is under this. Rotating
/// them would then change the widths by only some percent.
const CORRELATION: f64 = 0.3;

/// The most pairs of axes in one batch, which bounds the memory in many dimensions.
const PAIRS_PER_BATCH: usize = 2048;

/// A Gaussian peak takes two or three rounds. The rest are for a climb from a far start.
const MOST_ROUNDS: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Mode {
    pub(super) centre: Sample,
    pub(super) frame: DMatrix<f64>,
    /// Orthonormal columns in the frame's local coordinates, and the standard deviation along each.
    pub(super) axes: DMatrix<f64>,
    pub(super) widths: Vec<f64>,
}

impl Mode {
    /// Fits the peak that `start` is on. It climbs to a maximum of the log weight minus `discount`.
    pub(super) fn fit(
        (geometry, functions): (&Geometry, &mut Functions<'_>),
        start: Sample,
        discount: &dyn Fn(&[f64]) -> f64,
    ) -> Result<Self, Interrupt> {
        let (d, frame) = (geometry.dimension(), geometry.frame(&geometry.basis(&start.row)));
        let best = (start.value - discount(&start.row), start.clone());
        let mode = Self {
            centre: start,
            frame,
            axes: DMatrix::identity(d, d),
            widths: vec![FIRST_STEP; d],
        };
        let mut fit = Fit { geometry, functions, discount, mode, best };
        for round in 1..=MOST_ROUNDS {
            let (height, steps) = (fit.best.0, fit.measure_widths()?);
            if round == MOST_ROUNDS {
                break;
            }
            fit.try_vertex(&steps)?;
            let has_rotated = fit.rotate_axes(&steps)?;
            if fit.best.0 > height + GAIN {
                fit.move_centre();
            } else if !has_rotated {
                break;
            }
        }
        Ok(fit.mode)
    }

    /// The row of a typical point of the peak, which is one width from the centre along every axis.
    pub(super) fn typical_point(&self, geometry: &Geometry) -> Vec<f64> {
        let most = (self.widths.len() as f64 + 1.0).sqrt().recip();
        let widths: Vec<_> = self.widths.iter().map(|width| width.min(most)).collect();
        let coordinates = multiply(&self.axes, &DMatrix::from_vec(widths.len(), 1, widths));
        geometry.row(&geometry.point(&self.frame, coordinates.as_slice()))
    }

    /// The logarithm of the peak's part of the mean weight, if it were Gaussian (Laplace's method).
    pub(super) fn log_mass(&self, geometry: &Geometry) -> f64 {
        let extent = self.widths.iter().map(|width| libm::log(TAU.sqrt() * width.min(1.0)));
        let images = libm::log(geometry.symmetry.order() as f64);
        self.centre.value + (extent.sum::<f64>() + images - geometry.log_volume()).min(0.0)
    }
}

/// A step along an axis, and the log weight's falls on its two sides.
#[derive(Clone, Copy)]
struct Step {
    length: f64,
    falls: [f64; 2],
}

/// The mean of two opposite falls, in which a slope cancels. If one side is beyond a wall, it is
/// the other side's fall.
fn fall([a, b]: [f64; 2]) -> f64 {
    if (a + b).is_finite() { (a + b) / 2.0 } else { a.min(b).abs() }
}

struct Fit<'a, 'f> {
    geometry: &'a Geometry,
    functions: &'a mut Functions<'f>,
    discount: &'a dyn Fn(&[f64]) -> f64,
    mode: Mode,
    /// The highest point so far, with its discounted value.
    best: (f64, Sample),
}

impl Fit<'_, '_> {
    /// The falls on both sides of the centre, for steps that are given as lengths along some axes.
    fn falls<T>(&mut self, steps: impl Iterator<Item = T>) -> Result<Vec<[f64; 2]>, Interrupt>
    where
        T: IntoIterator<Item = (usize, f64)>,
    {
        let (geometry, mut rows) = (self.geometry, Vec::new());
        for step in steps {
            let mut coordinates = vec![0.0; geometry.dimension()];
            for (axis, length) in step {
                let axis = self.mode.axes.column(axis);
                coordinates.iter_mut().zip(&axis).for_each(|(x, axis)| *x += length * axis);
            }
            for _ in 0..2 {
                rows.extend(geometry.row(&geometry.point(&self.mode.frame, &coordinates)));
                coordinates.iter_mut().for_each(|x| *x = -*x);
            }
        }
        let values = if rows.is_empty() { Vec::new() } else { self.functions.probe(&rows)? };
        for (row, &value) in rows.chunks_exact(geometry.row_len()).zip(&values) {
            // The discount is a log density that is at least 0, so a lower value cannot win.
            if value > self.best.0 && value - (self.discount)(row) > self.best.0 {
                self.best = (value - (self.discount)(row), Sample { row: row.to_vec(), value });
            }
        }
        Ok(values
            .as_chunks()
            .0
            .iter()
            .map(|pair: &[f64; 2]| pair.map(|x| self.mode.centre.value - x))
            .collect())
    }

    /// Finds a step for each axis whose fall is in range, or that ends at a wall.
    fn measure_widths(&mut self) -> Result<Vec<Step>, Interrupt> {
        let first =
            |width: &f64| Step { length: (1.4 * width).clamp(SHORTEST, LONGEST), falls: [0.0; 2] };
        let mut steps: Vec<_> = self.mode.widths.iter().map(first).collect();
        // Each axis that has no accepted step yet, with a bracket: the longest step that is too
        // short, and the shortest that is too long.
        let mut open: Vec<_> = (0..steps.len()).map(|axis| (axis, [0.0, f64::INFINITY])).collect();
        while !open.is_empty() {
            let mut falls =
                self.falls(open.iter().map(|&(i, _)| [(i, steps[i].length)]))?.into_iter();
            open.retain_mut(|(axis, bracket)| {
                let step = &mut steps[*axis];
                step.falls = falls.next().unwrap_or_default();
                let (fall, length) = (fall(step.falls), step.length);
                self.mode.widths[*axis] = length / (2.0 * fall.clamp(LEAST_FALL, FALLS[1])).sqrt();
                bracket[usize::from(fall > FALLS[0])] = length;
                // The next step is that at which a parabola falls by 1, if that is well inside the
                // bracket. Otherwise it is the bracket's geometric mean.
                let next =
                    match (length / fall.clamp(1.0 / 16.0, 1e3).sqrt()).clamp(SHORTEST, LONGEST) {
                        next if 1.1 * bracket[0] < next && 1.1 * next < bracket[1] => next,
                        _ => (bracket[0] * bracket[1]).sqrt(),
                    };
                let is_wall = bracket[1] < WALL_RATIO * bracket[0];
                if is_wall {
                    // A ball's coordinates have about half of its radius as their standard deviation.
                    self.mode.widths[*axis] = length / 2.0;
                }
                let is_open = !is_wall
                    && !(FALLS[0]..=FALLS[1]).contains(&fall)
                    && (SHORTEST..=LONGEST).contains(&next);
                step.length = if is_open { next } else { length };
                is_open
            });
        }
        Ok(steps)
    }

    /// Evaluates the vertex of the parabolas through the steps, which is Newton's step if the axes
    /// are right.
    fn try_vertex(&mut self, steps: &[Step]) -> Result<(), Interrupt> {
        let offset = |&Step { length, falls: [a, b] }: &Step| match a + b {
            sum if sum > FALLS[0] && sum.is_finite() => length * (b - a) / (2.0 * sum),
            _ => 0.0,
        };
        let offsets: Vec<_> = steps.iter().map(offset).collect();
        let scale = (LONGEST / dot(&offsets, &offsets).sqrt()).min(1.0);
        self.falls([offsets.iter().map(|x| scale * x).enumerate()].into_iter()).map(drop)
    }

    /// Measures the mixed second differences. Unless they are small, it rotates the axes to the
    /// eigenvectors and returns `true`.
    fn rotate_axes(&mut self, steps: &[Step]) -> Result<bool, Interrupt> {
        // In units of the steps, the fall at u is uᵀMu. A step that ends at a wall tells nothing of M.
        let (d, own) = (steps.len(), |i: usize| fall(steps[i].falls));
        let is_usable =
            |i: &usize| steps[*i].falls.iter().all(|x| x.is_finite()) && own(*i) <= FALLS[1];
        let (mut form, mut squares) = (DMatrix::<f64>::zeros(d, d), vec![0.0; d]);
        for i in 0..d {
            form[(i, i)] = (steps[i].length / self.mode.widths[i]).powi(2) / 2.0;
        }
        let pairs =
            (0..d).filter(is_usable).flat_map(|i| (0..i).filter(is_usable).map(move |j| [i, j]));
        for pairs in pairs.collect::<Vec<_>>().chunks(PAIRS_PER_BATCH) {
            let diagonal = |pair: &[usize; 2]| pair.map(|i| (i, FRAC_1_SQRT_2 * steps[i].length));
            for (&[i, j], [a, b]) in pairs.iter().zip(self.falls(pairs.iter().map(diagonal))?) {
                let mixed = if (a + b).is_finite() { (a + b - own(i) - own(j)) / 2.0 } else { 0.0 };
                // A positive definite form cannot have a larger mixed term, so any excess comes
                // from higher orders.
                let most = (own(i).max(FALLS[0]) * own(j).max(FALLS[0])).sqrt();
                form[(i, j)] = mixed.clamp(-most, most);
                form[(j, i)] = form[(i, j)];
                [i, j].into_iter().for_each(|axis| squares[axis] += (mixed / most).powi(2));
            }
        }
        if largest(squares) < CORRELATION * CORRELATION {
            return Ok(false);
        }
        let hessian =
            DMatrix::from_fn(d, d, |i, j| 2.0 * form[(i, j)] / (steps[i].length * steps[j].length));
        let (Eigen { values, vectors }, widest) =
            (Eigen::new(hessian), largest(self.mode.widths.clone()));
        // These widths only set the first steps of the next round.
        self.mode.widths =
            values.iter().map(|h| h.abs().sqrt().recip().min(8.0 * widest)).collect();
        self.mode.axes = multiply(&self.mode.axes, &vectors);
        Ok(true)
    }

    /// Moves to the best point. The rest of the frame changes little, so the axes keep their meaning.
    fn move_centre(&mut self) {
        let (basis, frame) =
            (self.geometry.basis(&self.best.1.row), self.mode.frame.as_mut_slice());
        // A quaternion may have come back from its matrix with the other sign.
        let sign = dot(&basis, frame).signum();
        frame.iter_mut().zip(basis).for_each(|(x, new)| *x = sign * new);
        orthonormalize(frame, self.geometry.n);
        self.mode.centre = self.best.1.clone();
    }
}
