//! The kernel that is never wrong: a floating-point filter, then exact arithmetic.

use robust::{Coord, Coord3D, orient2d, orient3d};

use crate::Error;
use crate::budget::Meter;
use crate::cofactors::Cofactors;
use crate::plane::PlaneSolver;
use crate::quickhull::{Horizon, Kernel, Outcome, Quickhull};
use crate::vector::{Wide, dot, fixed, grow, row, row_mut, scale};

/// A normal with a worse bound than this makes too poor a filter, and is recomputed exactly.
const FILTER_ERROR: f64 = 1e-3;
/// A normal for the caller is recomputed exactly if its error is likely to be above this.
/// Past ten dimensions the allowance grows as d², like the error of a well-shaped simplex.
const OUTPUT_ERROR: f64 = 2e-13;

#[derive(Clone, Debug, Default)]
pub(crate) struct ExactKernel {
    d: usize,
    /// The points, which [`Self::snap`] rounds to a grid.
    pub(crate) points: Vec<f64>,
    /// A bound on their coordinates.
    reach: f64,
    /// For each simplex: its outward normal, its offset, and a bound on the error of a height.
    planes: Vec<f64>,
    /// For each simplex: whether its cofactors point inwards.
    flipped: Vec<bool>,
    solver: PlaneSolver,
    cofactors: Cofactors,
    is_flat: bool,
}

impl ExactKernel {
    /// Rounds `self.points` to the grid of the exact arithmetic. It comes before all else.
    pub(crate) fn snap(&mut self, d: usize) {
        self.d = d;
        self.reach = self.cofactors.snap(&mut self.points, d);
    }

    /// Builds the hull of `self.points`. The outcome is unsound only if `corners` span no volume.
    pub(crate) fn build(
        &mut self,
        quickhull: &mut Quickhull,
        corners: &[u32],
        meter: &mut Meter,
    ) -> Result<Outcome, Error> {
        self.is_flat = false;
        let count = self.points.len() / self.d;
        match self.d {
            2 => quickhull.run::<2>(self, corners, count, meter),
            3 => quickhull.run::<3>(self, corners, count, meter),
            4 => quickhull.run::<4>(self, corners, count, meter),
            5 => quickhull.run::<5>(self, corners, count, meter),
            _ => quickhull.run::<0>(self, corners, count, meter),
        }
    }

    /// Writes the unit normal of a simplex, accurately however thin it is, and
    /// returns the volume of the parallelotope on its edges. The normal points
    /// outwards if this kernel built the simplex.
    pub(crate) fn measure(&mut self, simplex: u32, corners: &[u32], normal: &mut [f64]) -> Wide {
        let fit = match self.d {
            3 => self.solver.fit::<3>(&self.points, corners, normal),
            _ => self.solver.fit::<0>(&self.points, corners, normal),
        };
        let content = match fit.likely <= OUTPUT_ERROR * (self.d as f64 / 10.0).powi(2).max(1.0) {
            true => fit.content,
            false => self.cofactors.normal(&self.points, simplex, corners, normal),
        };
        if self.flipped.get(simplex as usize) == Some(&true) {
            scale(normal, -1.0);
        }
        content
    }

    #[inline]
    fn set_plane<const D: usize>(&mut self, simplex: u32, corners: &[u32], flipped: bool) {
        let d = fixed::<D>(self.d);
        self.cofactors.forget(simplex);
        self.flipped[simplex as usize] = flipped;
        let (normal, rest) = row_mut(&mut self.planes, simplex, d + 2).split_at_mut(d);
        // This covers the roundings in two dot products, or in an exact normal.
        let rounding = (d + 2) as f64 * (d as f64).sqrt() * f64::EPSILON;
        let mut error = self.solver.fit::<D>(&self.points, corners, normal).bound;
        if error > FILTER_ERROR {
            self.cofactors.normal(&self.points, simplex, corners, normal);
            error = 2.0 * rounding;
        }
        scale(normal, if flipped { -1.0 } else { 1.0 });
        rest[0] = dot(normal, row(&self.points, corners[0], d));
        rest[1] = (2.0 * error + rounding) * self.reach;
    }

    /// The height if the filter can tell its sign, and otherwise a number with its exact sign.
    #[inline(always)]
    fn signed_height<const D: usize>(&mut self, simplex: u32, corners: &[u32], point: u32) -> f64 {
        let d = fixed::<D>(self.d);
        let plane = row(&self.planes, simplex, d + 2);
        let height = dot(&plane[..d], row(&self.points, point, d)) - plane[d];
        if height.abs() > plane[d + 1] {
            return height;
        }
        self.exact_sign(simplex, corners, point) * height.abs().max(1e-300)
    }

    #[cold]
    fn exact_sign(&mut self, simplex: u32, corners: &[u32], point: u32) -> f64 {
        let at = |index| row(&self.points, index, self.d);
        let side = match *corners {
            [a, b] => {
                let [a, b, p] = [a, b, point].map(at).map(|p| Coord { x: p[0], y: p[1] });
                orient2d(b, p, a)
            }
            [a, b, c] => {
                let [a, b, c, p] =
                    [a, b, c, point].map(at).map(|p| Coord3D { x: p[0], y: p[1], z: p[2] });
                orient3d(b, c, p, a)
            }
            _ => self.cofactors.side(&self.points, simplex, corners, point),
        };
        match (side == 0.0, self.flipped[simplex as usize]) {
            (true, _) => 0.0,
            (false, true) => -side.signum(),
            (false, false) => side.signum(),
        }
    }
}

impl Kernel for ExactKernel {
    fn reserve(&mut self, slots: usize) {
        grow(&mut self.planes, slots * (self.d + 2));
        grow(&mut self.flipped, slots);
    }

    fn seed<const D: usize>(&mut self, simplex: u32, corners: &[u32], opposite: u32) {
        self.set_plane::<D>(simplex, corners, false);
        let height = self.signed_height::<D>(simplex, corners, opposite);
        self.is_flat |= height == 0.0;
        if height > 0.0 {
            self.flipped[simplex as usize] = true;
            scale(&mut row_mut(&mut self.planes, simplex, self.d + 2)[..=self.d], -1.0);
        }
    }

    #[inline]
    fn raise<const D: usize>(&mut self, simplex: u32, corners: &[u32], ridge: &Horizon) {
        self.set_plane::<D>(simplex, corners, self.flipped[ridge.visible as usize]);
    }

    #[inline(always)]
    fn height<const D: usize>(&mut self, simplex: u32, corners: &[u32], point: u32) -> f64 {
        self.signed_height::<D>(simplex, corners, point)
    }

    fn is_sound(&self) -> bool {
        !self.is_flat
    }
}
