//! The density exp(xᵀAx) on the sphere in R², R³ or R⁴.
//!
//! In the axes of A, from the largest eigenvalue, it is proportional to exp(−Σ dᵢ·xᵢ²) with
//! 0 = d₀ ≤ d₁ ≤ …. In R⁴ write x = (cos θ·e^(ia), sin θ·e^(ib)). Given θ, the angles a and b are
//! independent [`Phase`]s, with k = (d₁ − d₀)·cos² θ and k = (d₃ − d₂)·sin² θ. So θ has the density
//!
//! sin θ · cos θ · exp(−d₂·sin² θ) · (the two phases' means).
//!
//! In R³ the first pair is the single coordinate ±cos θ, and in R² there is only the second pair.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::DMatrix;

use super::angle::{Angle, Volume};
use super::phase::Phase;
use crate::Error;
use crate::numerics::{Eigen, dot};

/// Whether x and −x are two points or one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Signs {
    Both,
    Identified,
}

#[derive(Debug)]
pub(super) struct Quadric {
    axes: DMatrix<f64>,
    /// The largest eigenvalue, and how far each is below it.
    top: f64,
    gaps: Vec<f64>,
    /// The distribution of θ, except in R².
    pub(super) polar: Option<Angle>,
    /// The logarithm of the mean of exp(−Σ dᵢ·xᵢ²).
    log_mean: f64,
}

impl Quadric {
    pub(super) fn new(matrix: DMatrix<f64>) -> Result<Self, Error> {
        let Eigen { values, vectors: axes } = Eigen::new(matrix);
        let (top, n) = (values[0], values.len());
        let gaps: Vec<_> = values.iter().map(|value| top - value).collect();
        let mut quadric = Self { axes, top, gaps, polar: None, log_mean: 0.0 };
        if n == 2 {
            quadric.log_mean = libm::log(quadric.second_phase(1.0).mean);
            return Ok(quadric);
        }
        // The volume of a circle is the constant 1/π, so the density includes that of the sphere.
        let polar = Angle::of_peak(Volume::Sphere(2), FRAC_PI_2, |angle| {
            let (sin, cos) = libm::sincos(angle);
            let first = quadric.first_phase(cos).map_or(1.0, |phase| 2.0 * cos * phase.mean);
            libm::log(PI * sin * first * quadric.second_phase(sin).mean)
                - quadric.gaps[n - 2] * sin * sin
        })?;
        Ok(Self { log_mean: polar.log_mean(), polar: Some(polar), ..quadric })
    }

    pub(super) const fn n(&self) -> usize {
        self.gaps.len()
    }

    /// The distribution of a, in R⁴.
    pub(super) fn first_phase(&self, cos: f64) -> Option<Phase> {
        (self.n() == 4).then(|| Phase::new(self.gaps[1] * cos * cos))
    }

    /// The distribution of b.
    pub(super) fn second_phase(&self, sin: f64) -> Phase {
        Phase::new((self.gaps[self.n() - 1] - self.gaps[self.n() - 2]) * sin * sin)
    }

    /// The map from the cube, whose coordinates are for θ, b and a.
    pub(super) fn map(&self, cube: &[f64], signs: Signs, point: &mut [f64]) {
        let Some(polar) = &self.polar else {
            return self.write_point(&self.second_phase(1.0).whole_circle(cube[0]), point);
        };
        // In R³ the coordinate runs from one pole to the other.
        let u = if self.n() == 3 { 2.0 * cube[0].min(1.0 - cube[0]) } else { cube[0] };
        let (sin, cos) = libm::sincos(polar.quantile(u));
        let [z, w] = self.second_phase(sin).whole_circle(cube[1]).map(|x| sin * x);
        let [x, y] = match (self.first_phase(cos), signs) {
            (Some(phase), Signs::Both) => phase.whole_circle(cube[2]),
            (Some(phase), Signs::Identified) => phase.half_circle(cube[2]),
            (None, _) => return self.write_point(&[cos.copysign(0.5 - cube[0]), z, w], point),
        };
        self.write_point(&[cos * x, cos * y, z, w], point);
    }

    /// Writes the point that has these coordinates along the axes.
    pub(super) fn write_point(&self, coordinates: &[f64], point: &mut [f64]) {
        for (x, row) in point.iter_mut().zip(self.axes.row_iter()) {
            *x = row.iter().zip(coordinates).map(|(a, b)| a * b).sum();
        }
    }

    /// The sum of squares has no cancellation, which xᵀAx would have at a high concentration.
    pub(super) fn log_density(&self, point: &[f64]) -> f64 {
        assert_eq!(point.len(), self.n(), "the point has another dimension");
        let axes = self.axes.as_slice().chunks_exact(self.n());
        let fall = axes.zip(&self.gaps).map(|(axis, gap)| gap * dot(axis, point).powi(2));
        -fall.sum::<f64>() / dot(point, point) - self.log_mean
    }

    pub(super) fn log_normalizer(&self) -> f64 {
        self.top + self.log_mean
    }
}
