//! The kernel for volumes: floating point only, at O(d) a simplex.
//!
//! The hyperplane through a new point and a ridge of its horizon is a positive
//! combination of the two that meet in the ridge. So it supports the hull as
//! well as they do, however thin its simplex is. A point within rounding of a
//! hyperplane counts as on it, so coplanar points make no slivers. The kernel
//! calls itself unsound if a point is neither clearly on nor clearly above a
//! hyperplane, if a hyperplane may have drifted from its corners, or if two ways
//! of adding up the volume disagree.

use crate::Error;
use crate::budget::Meter;
use crate::plane::PlaneSolver;
use crate::quickhull::{Horizon, Kernel, Outcome, Quickhull};
use crate::vector::{Wide, dot, fixed, grow, norm, row, row_mut};

/// A point no higher than this is on the hyperplane.
const ON: f64 = 2e-12;
/// A point higher than this is above it.
const ABOVE: f64 = 5e-11;
/// The furthest that a hyperplane may be from its corners.
const MAX_DRIFT: f64 = 2e-11;
/// An area is taken from a ratio of heights only if both are this many times the drift.
const RATIO_MARGIN: f64 = 1e10;
/// The most by which the two sums for the volume may differ, relatively.
const AGREEMENT: f64 = 1e-10;

/// What follows the d entries of the unit normal in the record of a simplex.
const OFFSET: usize = 0;
/// The volume of the parallelotope on the edges of the simplex.
const CONTENT: usize = 1;
/// A bound on the distance of its corners from the hyperplane.
const DRIFT: usize = 2;
const EXTRA: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct RoundedKernel {
    d: usize,
    /// The points, in coordinates that make the first simplex conv(0, e₁, …, e_d).
    pub(crate) points: Vec<f64>,
    records: Vec<f64>,
    solver: PlaneSolver,
    scratch: Vec<f64>,
    /// The volume so far, in units of the first simplex.
    volume: f64,
    is_sound: bool,
}

impl RoundedKernel {
    /// The volume of the hull in units of the first simplex, or `None` if it is in doubt.
    pub(crate) fn volume<const D: usize>(
        &mut self,
        quickhull: &mut Quickhull,
        corners: &[u32],
        meter: &mut Meter,
    ) -> Result<Option<f64>, Error> {
        let d = fixed::<D>(corners.len() - 1);
        (self.d, self.volume, self.is_sound) = (d, 1.0, true);
        grow(&mut self.scratch, d);
        if quickhull.run::<D>(self, corners, self.points.len() / d, meter)? == Outcome::Unsound {
            return Ok(None);
        }
        let cones = quickhull.mesh.iter().map(|(simplex, _)| {
            let record = row(&self.records, simplex, d + EXTRA);
            record[d + CONTENT] * record[d + OFFSET]
        });
        let agrees = (cones.sum::<f64>() - self.volume).abs() <= AGREEMENT * self.volume;
        Ok(agrees.then_some(self.volume))
    }

    fn direct_content<const D: usize>(&mut self, corners: &[u32]) -> f64 {
        let fit = self.solver.fit::<D>(&self.points, corners, &mut self.scratch);
        let Wide { mantissa, exponent } = fit.content;
        libm::scalbn(mantissa.abs(), exponent)
    }
}

impl Kernel for RoundedKernel {
    fn reserve(&mut self, slots: usize) {
        grow(&mut self.records, slots * (self.d + EXTRA));
    }

    fn seed<const D: usize>(&mut self, simplex: u32, _: &[u32], _: u32) {
        let d = fixed::<D>(self.d);
        let record = row_mut(&mut self.records, simplex, d + EXTRA);
        if simplex == 0 {
            let root = (d as f64).sqrt();
            record.fill(root.recip());
            record[d + CONTENT] = root;
        } else {
            record.fill(0.0);
            record[simplex as usize - 1] = -1.0;
            record[d + CONTENT] = 1.0;
        }
        record[d + DRIFT] = f64::EPSILON;
    }

    #[inline(always)]
    fn raise<const D: usize>(&mut self, simplex: u32, corners: &[u32], ridge: &Horizon) {
        let d = fixed::<D>(self.d);
        let mut local = [0.0; D];
        let normal = if D == 0 { &mut self.scratch[..d] } else { &mut local[..] };
        let [visible, hidden] =
            [ridge.visible, ridge.hidden].map(|s| row(&self.records, s, d + EXTRA));
        let (rise, signed_depth) = (ridge.heights[0] + ON, -(ridge.heights[1] + ON));
        let depth = if signed_depth > 0.0 { signed_depth } else { 0.0 };
        let mix = |k: usize| rise * hidden[k] + depth * visible[k];
        normal.iter_mut().enumerate().for_each(|(k, x)| *x = mix(k));
        let length = norm(normal);
        let inverse = length.recip();
        let offset = mix(d + OFFSET) * inverse;
        let rounding = 2.0 * f64::EPSILON * (rise + depth);
        let drift = (mix(d + DRIFT) + rounding) * inverse + (depth - signed_depth);
        self.is_sound &= drift <= MAX_DRIFT;

        // The old and the new simplex are two sides of one solid simplex, so
        // their areas are inversely as the heights over them.
        let clearance = hidden[d + OFFSET] - dot(&hidden[..d], row(&self.points, ridge.dropped, d));
        let is_accurate = rise > RATIO_MARGIN * visible[d + DRIFT]
            && clearance > RATIO_MARGIN * hidden[d + DRIFT];
        let content = visible[d + CONTENT] * length / clearance;

        let record = row_mut(&mut self.records, simplex, d + EXTRA);
        record.iter_mut().zip(&*normal).for_each(|(x, y)| *x = y * inverse);
        record[d + OFFSET] = offset;
        record[d + DRIFT] = drift;
        record[d + CONTENT] = content;
        if !is_accurate {
            self.records[simplex as usize * (d + EXTRA) + d + CONTENT] =
                self.direct_content::<D>(corners);
        }
    }

    /// The height less [`ON`].
    #[inline(always)]
    fn height<const D: usize>(&mut self, simplex: u32, _: &[u32], point: u32) -> f64 {
        let d = fixed::<D>(self.d);
        let record = row(&self.records, simplex, d + EXTRA);
        dot(&record[..d], row(&self.points, point, d)) - record[d + OFFSET] - ON
    }

    #[inline]
    fn cover(&mut self, simplex: u32, height: f64) {
        self.is_sound &= height > ABOVE;
        self.volume +=
            (height + ON) * row(&self.records, simplex, self.d + EXTRA)[self.d + CONTENT];
    }

    fn is_sound(&self) -> bool {
        self.is_sound
    }
}
