//! The volume alone, for hulls that are built by the million.

use crate::budget::Meter;
use crate::error::{in_range, validate};
use crate::exact::ExactKernel;
use crate::mesh::Mesh;
use crate::quickhull::{Outcome, Quickhull};
use crate::rounded::RoundedKernel;
use crate::vector::{
    Wide, add_scaled, exponent_above, fixed, grow, largest, lead, row, row_mut, scale, shift,
};
use crate::{Budget, Error, polygon};

/// Buffers for computing the volumes of many hulls, one after another.
///
/// They only ever grow, so once the workspace has met the largest of its hulls
/// it allocates nothing. A result does not depend on earlier calls. Use one
/// workspace for each thread.
///
/// ```
/// use polyhull::VolumeWorkspace;
///
/// let mut workspace = VolumeWorkspace::new();
/// let triangle = [0.0, 0.0, 4.0, 0.0, 1.0, 1.0, 0.0, 3.0];
/// assert_eq!(workspace.volume(&triangle, 2)?, 6.0);
/// assert_eq!(workspace.volume(&[2.0, -1.0, 0.5], 1)?, 3.0);
/// # Ok::<(), polyhull::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct VolumeWorkspace {
    budget: Budget,
    quickhull: Quickhull,
    rounded: RoundedKernel,
    exact: ExactKernel,
    corners: Vec<u32>,
    scratch: Vec<f64>,
}

impl VolumeWorkspace {
    /// An empty workspace with the default [`Budget`].
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Applies `budget` to each hull. One and two dimensions build no boundary, and ignore it.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// The volume of the convex hull of `points`, given one after another with
    /// `dimension` coordinates each.
    ///
    /// The relative error is below about 10⁻⁹, plus, for a thin body, 10⁻¹⁵ times
    /// its length over its thickness. Flat points give 0, or a volume at the
    /// level of their rounding.
    ///
    /// Points that are coplanar up to rounding cost no more than others. Rare
    /// inputs that floating point leaves in doubt are done again exactly, at
    /// several times the cost.
    ///
    /// # Errors
    ///
    /// The same as [`Hull::within`](crate::Hull::within).
    pub fn volume(&mut self, points: &[f64], dimension: usize) -> Result<f64, Error> {
        validate(points, dimension)?;
        let volume = match dimension {
            1 => {
                let ends = (points[0], points[0]);
                let (least, most) = points.iter().fold(ends, |(a, b), &x| (a.min(x), b.max(x)));
                most - least
            }
            2 => self.area(points),
            3 => self.solid::<3>(points, dimension)?,
            4 => self.solid::<4>(points, dimension)?,
            5 => self.solid::<5>(points, dimension)?,
            6 => self.solid::<6>(points, dimension)?,
            7 => self.solid::<7>(points, dimension)?,
            8 => self.solid::<8>(points, dimension)?,
            9 => self.solid::<9>(points, dimension)?,
            _ => self.solid::<0>(points, dimension)?,
        };
        in_range(volume, dimension)
    }

    /// The boundary that the floating-point kernel finds, or `None` if it is in doubt.
    pub(crate) fn into_mesh(
        mut self,
        points: &[f64],
        d: usize,
        meter: &mut Meter,
    ) -> Result<Option<Mesh>, Error> {
        self.load(points);
        let is_sound = self.standardise::<0>(d, meter)?.is_some()
            && (self.rounded.volume::<0>(&mut self.quickhull, &self.corners, meter)?).is_some();
        Ok(is_sound.then_some(self.quickhull.into_mesh()))
    }

    /// Copies the points, in a unit that keeps their products in range, and returns its exponent.
    #[inline]
    fn load(&mut self, points: &[f64]) -> i32 {
        let copy = &mut self.rounded.points;
        copy.clear();
        copy.extend_from_slice(points);
        let any_above = |bound: f64| points.iter().fold(false, |any, x| any | (x.abs() > bound));
        if any_above(1e-50) && !any_above(1e50) {
            return 0;
        }
        let unit = exponent_above(largest(points).1);
        shift(copy, -unit);
        unit
    }

    fn area(&mut self, points: &[f64]) -> f64 {
        let unit = self.load(points);
        grow(&mut self.scratch, points.len());
        let area =
            polygon::area(self.rounded.points.as_chunks_mut().0, self.scratch.as_chunks_mut().0);
        if unit == 0 { area } else { libm::scalbn(area, 2 * unit) }
    }

    fn solid<const D: usize>(&mut self, points: &[f64], d: usize) -> Result<f64, Error> {
        let meter = &mut Meter::new(self.budget);
        let unit = self.load(points);
        let Some(content) = self.standardise::<D>(d, meter)? else {
            return Ok(0.0);
        };
        let multiple = match self.rounded.volume::<D>(&mut self.quickhull, &self.corners, meter)? {
            Some(multiple) => multiple,
            None => self.exact_volume(d, meter)?,
        };
        Ok(content.times(multiple).simplex_volume(d, unit))
    }

    /// Picks a large simplex, and maps the points so that it becomes
    /// conv(0, e₁, …, e_d), by Gauss–Jordan elimination with complete pivoting.
    /// Returns the determinant of its edges, or `None` if the points are flat.
    fn standardise<const D: usize>(
        &mut self,
        d: usize,
        meter: &mut Meter,
    ) -> Result<Option<Wide>, Error> {
        let d = fixed::<D>(d);
        let points = &mut self.rounded.points[..];
        if points.len() / d <= d {
            return Ok(None);
        }
        grow(&mut self.scratch, d);
        let mut local = [0.0; D];
        let pivot_row = if D == 0 { &mut self.scratch[..d] } else { &mut local[..] };
        let firsts = (0..).zip(points.chunks_exact(d).map(|point| point[0]));
        let origin = firsts.fold((0, f64::MAX), |a, b| if b.1 < a.1 { b } else { a }).0;
        pivot_row.copy_from_slice(row(points, origin, d));
        points.chunks_exact_mut(d).for_each(|point| add_scaled(point, -1.0, pivot_row));
        self.corners.clear();
        self.corners.push(origin);

        let (mut content, mut noise) = (Wide::ONE, 0.0);
        for k in 0..d {
            meter.spend(points.len())?;
            let (mut corner, mut size) = (0, 0.0);
            for (index, point) in (0..).zip(points.chunks_exact(d)) {
                let own = point[k..]
                    .iter()
                    .fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most });
                if own > size {
                    (corner, size) = (index, own);
                }
            }
            if size <= noise {
                return Ok(None);
            }
            noise = noise.max(size * d as f64 * f64::EPSILON);
            pivot_row.copy_from_slice(row(points, corner, d));
            let axis = k + largest(&pivot_row[k..]).0;
            let pivot = pivot_row[axis];
            content = content.times(pivot);
            scale(pivot_row, pivot.recip());
            for point in points.chunks_exact_mut(d) {
                let entry = point[axis];
                add_scaled(point, -entry, pivot_row);
                point[axis] = point[k];
                point[k] = entry * pivot.recip();
            }
            let image = row_mut(points, corner, d);
            image.fill(0.0);
            image[k] = 1.0;
            self.corners.push(corner);
        }
        Ok(Some(content))
    }

    /// The volume of the standardised points, in units of the first simplex.
    #[cold]
    fn exact_volume(&mut self, d: usize, meter: &mut Meter) -> Result<f64, Error> {
        self.exact.points.clone_from(&self.rounded.points);
        self.exact.snap(d);
        if self.exact.build(&mut self.quickhull, &self.corners, meter)? == Outcome::Unsound {
            return Ok(0.0);
        }
        let (normal, mut volume) = (&mut self.scratch[..d], 0.0);
        for (simplex, corners) in self.quickhull.mesh.iter() {
            meter.spend(d.saturating_pow(3))?;
            let Wide { mantissa, exponent } = self.exact.measure(simplex, corners, normal);
            let [corner, origin] =
                [corners[0], self.corners[0]].map(|k| row(&self.exact.points, k, d));
            volume += libm::scalbn(mantissa.abs(), exponent) * lead(normal, corner, origin);
        }
        Ok(volume)
    }
}
