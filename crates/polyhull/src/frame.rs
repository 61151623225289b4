//! The affine hull of a set of points, up to their rounding.

use crate::budget::Meter;
use crate::error::validate;
use crate::vector::{
    add_scaled, dot, exponent_above, extend_basis, lead, norm, ranges, row, shift,
};
use crate::{Budget, Error};

/// An origin and an orthonormal basis for the flat that a hull spans.
///
/// The point with coordinates y in the frame is origin + Σ y_k · (basis vector k).
/// If the hull has full rank, the basis is the standard one and the origin is
/// the centre of the bounding box, so the frame is only a translation.
///
/// ```
/// let hull = polyhull::Hull::new(&[1.0, 1.0, 4.0, 5.0], 2)?;
/// let frame = hull.frame();
/// assert_eq!(frame.origin(), [1.0, 1.0]);
/// assert!((frame.basis()[0] - 0.6).abs() < 1e-15);
/// assert!((hull.vertex_coordinates()[1] - 5.0).abs() < 1e-14);
/// # Ok::<(), polyhull::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    origin: Vec<f64>,
    basis: Vec<f64>,
}

impl Frame {
    /// The frame of `points`, given one after another with `dimension` coordinates
    /// each, without their hull. It costs O(`rank`) passes over the points, so it
    /// also serves where the hull is too large to build. A hull spans the same flat,
    /// but may pick another origin and basis for it.
    ///
    /// # Errors
    ///
    /// Those of [`Hull::within`](crate::Hull::within) for bad input.
    pub fn new(points: &[f64], dimension: usize) -> Result<Self, Error> {
        Self::within(points, dimension, Budget::new())
    }

    /// Like [`Frame::new`], but stops at the deadline of `budget`.
    ///
    /// # Errors
    ///
    /// Those of `new`, and [`Error::DeadlinePassed`].
    pub fn within(points: &[f64], dimension: usize, budget: Budget) -> Result<Self, Error> {
        validate(points, dimension)?;
        Ok(Embedding::new(points, dimension, dimension, &mut Meter::new(budget))?.frame)
    }

    /// The dimension of the flat, as [`Hull::rank`](crate::Hull::rank) defines it.
    #[must_use]
    pub fn rank(&self) -> usize {
        self.basis.len() / self.origin.len()
    }

    /// A point of the flat, near the hull, in the coordinates of the input.
    #[must_use]
    pub fn origin(&self) -> &[f64] {
        &self.origin
    }

    /// The `rank` basis vectors one after another, with `dimension` coordinates each.
    #[must_use]
    pub fn basis(&self) -> &[f64] {
        &self.basis
    }
}

/// Points in the coordinates of their own frame.
#[derive(Debug)]
pub(crate) struct Embedding {
    pub(crate) frame: Frame,
    /// The corners of a large simplex, one more than the rank.
    pub(crate) corners: Vec<u32>,
    /// The coordinates and the tolerance are in units of `2^unit`, about the size of the body.
    pub(crate) unit: i32,
    pub(crate) points: Vec<f64>,
    pub(crate) tolerance: f64,
}

impl Embedding {
    /// Finds the frame by Gram–Schmidt, always taking the point furthest from
    /// the flat so far, until none is clearly off it or the rank is `max_rank`.
    pub(crate) fn new(
        points: &[f64],
        d: usize,
        max_rank: usize,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let (centre, unit, tolerance) = survey(points, d);
        let mut work = Vec::with_capacity(points.len());
        let relative_to = |origin: &[f64], work: &mut Vec<f64>| {
            work.clear();
            work.extend_from_slice(points);
            work.chunks_exact_mut(d).for_each(|point| add_scaled(point, -1.0, origin));
            shift(work, -unit);
        };
        relative_to(&centre, &mut work);
        let first = furthest(&mut work, d, |_| ()).0;
        let start = row(&work, first, d).to_vec();
        let mut next = furthest(&mut work, d, |point| add_scaled(point, -1.0, &start));
        let (mut corners, mut basis, zero) = (vec![first], Vec::new(), vec![0.0; d]);
        // The errors of the corners add to that of the point, with weights of about 1 each.
        while corners.len() <= max_rank && next.1 > (corners.len() + 1) as f64 * tolerance {
            meter.spend(points.len())?;
            corners.push(next.0);
            extend_basis(&mut basis, row(&work, next.0, d), &zero);
            if corners.len() <= max_rank {
                let axis = &basis[basis.len() - d..];
                next = furthest(&mut work, d, |point| add_scaled(point, -dot(point, axis), axis));
            }
        }

        relative_to(&centre, &mut work);
        let frame = if corners.len() > d {
            basis.fill(0.0);
            basis.iter_mut().step_by(d + 1).for_each(|x| *x = 1.0);
            Frame { origin: centre, basis }
        } else {
            let mut local = Vec::with_capacity(points.len() / d * (corners.len() - 1));
            for point in work.chunks_exact(d) {
                meter.spend(basis.len())?;
                local.extend(basis.chunks_exact(d).map(|axis| lead(axis, point, &start)));
            }
            work = local;
            Frame { origin: row(points, first, d).to_vec(), basis }
        };
        Ok(Self { frame, corners, unit, points: work, tolerance })
    }
}

/// Updates each point, then returns the first of those furthest from 0, and its distance.
#[inline]
fn furthest(points: &mut [f64], d: usize, update: impl Fn(&mut [f64])) -> (u32, f64) {
    let mut best = (0, 0.0);
    for (index, point) in (0..).zip(points.chunks_exact_mut(d)) {
        update(point);
        let square = dot(point, point);
        if square > best.1 {
            best = (index, square);
        }
    }
    (best.0, best.1.sqrt())
}

/// The centre of the bounding box, the exponent of its size, and the tolerance in that unit.
fn survey(points: &[f64], d: usize) -> (Vec<f64>, i32, f64) {
    let ranges = ranges(points, d);
    let centre: Vec<f64> = ranges.iter().map(|&(least, most)| least.midpoint(most)).collect();
    let radius =
        |(&(least, most), &middle): (&(f64, f64), &f64)| (most - middle).max(middle - least);
    let mut radii: Vec<f64> = ranges.iter().zip(&centre).map(radius).collect();
    let unit = exponent_above(radii.iter().copied().fold(0.0, f64::max));
    // An axis on which all the points agree carries no rounding, however far out it is.
    let varying = ranges.iter().filter(|(least, most)| least < most);
    let mut magnitudes: Vec<f64> = varying.map(|&(least, most)| most.max(-least)).collect();
    shift(&mut radii, -unit);
    shift(&mut magnitudes, -unit);
    let diagonal = 2.0 * norm(&radii);
    let tolerance = f64::EPSILON * (64.0 * diagonal + 2.0 * norm(&magnitudes));
    (centre, unit, tolerance.min(diagonal / 1024.0))
}
