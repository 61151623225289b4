//! The body as users see it, and its constructors.

use std::fmt;
use std::sync::Arc;

use polyhull::Frame;
use worklimit::Limit;

use super::linear::{exponent, largest, project, shift};
use super::points::Points;
use super::shapes::{Custom, Ellipsoid, Shape, Zonotope};
use super::solid::Solid;
use crate::check::{MAX_POINT_DIMENSION, check_dimension, check_points};
use crate::{Convex, Error};

/// The largest dimension of a body that is not a polytope.
const MAX_DIMENSION: usize = 1024;

/// A compact convex set in Rⁿ.
///
/// The one-call measures use a default [`Measurer`](crate::Measurer): a closed form where
/// there is one, and otherwise an estimate to 10⁻³ or as near as 30 s allow. A body of lower
/// dimension than its space is measured in its own affine hull. Position and scale cost no
/// accuracy beyond the rounding of the input. Clones share their data.
///
/// ```
/// use intgeo::ConvexBody;
///
/// // A unit square in space.
/// let square = ConvexBody::polytope(&[0., 0., 7., 1., 0., 7., 0., 1., 7., 1., 1., 7.], 3)?;
/// assert!((square.mean_width()?.value - 1.0).abs() < 1e-14);
/// assert!((square.mean_shadow()?.value - 0.5).abs() < 1e-14);
/// assert_eq!(square.volume()?.value, 0.0);
/// # Ok::<(), intgeo::Error>(())
/// ```
#[derive(Clone)]
pub struct ConvexBody {
    dimension: usize,
    source: Source,
}

#[derive(Clone)]
enum Source {
    Solid(Arc<Solid>),
    Points(Arc<Points>),
}

impl ConvexBody {
    /// The convex hull of `points`, given one after another with `dimension`
    /// coordinates each. They may repeat, or lie inside. The hull is built when it is
    /// first needed, within that call's budget, and kept.
    ///
    /// # Errors
    ///
    /// If there are no points, the last is not whole, a coordinate is not finite, or
    /// the dimension is 0 or past 2²⁰.
    pub fn polytope(points: &[f64], dimension: usize) -> Result<Self, Error> {
        check_points(points, dimension, MAX_POINT_DIMENSION)?;
        Ok(Self { dimension, source: Source::Points(Arc::new(Points::new(points, dimension))) })
    }

    /// A ball.
    ///
    /// # Errors
    ///
    /// If the dimension is 0 or past 1024, or the radius is negative or not finite.
    pub fn ball(radius: f64, dimension: usize) -> Result<Self, Error> {
        check_dimension(dimension, MAX_DIMENSION)?;
        Self::ellipsoid(&vec![radius; dimension])
    }

    /// The ellipsoid with these semi-axes along the coordinate axes. Some may be 0.
    ///
    /// # Errors
    ///
    /// If there are none or more than 1024, or one is negative or not finite.
    pub fn ellipsoid(semi_axes: &[f64]) -> Result<Self, Error> {
        Self::on_axes(semi_axes, Ellipsoid, |index, radius| Error::Radius { index, radius })
    }

    /// The box with these sides along the coordinate axes. Some may be 0.
    ///
    /// # Errors
    ///
    /// If there are none or more than 1024, or one is negative or not finite.
    pub fn cuboid(sides: &[f64]) -> Result<Self, Error> {
        let shape = |sides: Vec<f64>| Zonotope::cuboid(&sides);
        Self::on_axes(sides, shape, |index, side| Error::Side { index, side })
    }

    /// The Minkowski sum of the segments from 0 to each generator. They are given
    /// one after another with `dimension` coordinates each.
    ///
    /// # Errors
    ///
    /// If there are no generators, the last is not whole, a coordinate is not finite,
    /// or the dimension is 0 or past 1024.
    pub fn zonotope(generators: &[f64], dimension: usize) -> Result<Self, Error> {
        check_points(generators, dimension, MAX_DIMENSION)?;
        let (unit, mut generators) = (exponent(largest(generators)), generators.to_vec());
        shift(&mut generators, -unit);
        let ends = [&vec![0.0; dimension][..], &generators].concat();
        let frame = Frame::new(&ends, dimension)?;
        if frame.rank() < dimension {
            project(&ends[dimension..], frame.basis(), dimension, &mut generators);
        }
        let shape = Zonotope::new(generators, frame.rank());
        Ok(Self::of(dimension, Solid::new(shape, dimension, frame.basis().to_vec(), unit)))
    }

    /// A body of your own.
    ///
    /// # Errors
    ///
    /// If its dimension is 0 or past 1024, or a support point is not finite or has
    /// another dimension.
    pub fn new(body: impl Convex) -> Result<Self, Error> {
        let dimension = body.dimension();
        check_dimension(dimension, MAX_DIMENSION)?;
        let shape = Custom::new(Box::new(body), dimension)?;
        let (axes, unit) = (shape.frame.basis().to_vec(), shape.unit);
        Ok(Self::of(dimension, Solid::new(shape, dimension, axes, unit)))
    }

    fn of(dimension: usize, solid: Solid) -> Self {
        Self { dimension, source: Source::Solid(Arc::new(solid)) }
    }

    /// A body with a length on each axis, which spans those where it is not 0.
    fn on_axes<S: Shape + 'static>(
        lengths: &[f64],
        shape: impl FnOnce(Vec<f64>) -> S,
        error: impl FnOnce(usize, f64) -> Error,
    ) -> Result<Self, Error> {
        let n = lengths.len();
        check_dimension(n, MAX_DIMENSION)?;
        if let Some(index) = lengths.iter().position(|&x| !(x >= 0.0 && x.is_finite())) {
            return Err(error(index, lengths[index]));
        }
        let spanned = || (0..n).filter(|&axis| lengths[axis] > 0.0);
        let axes = spanned().flat_map(|axis| (0..n).map(move |i| f64::from(i == axis))).collect();
        let mut lengths: Vec<f64> = spanned().map(|axis| lengths[axis]).collect();
        // The geometric mean keeps the products of many lengths in range.
        let mean =
            lengths.iter().map(|&x| exponent(x) - 1).sum::<i32>() / lengths.len().max(1) as i32;
        let unit = mean.max(exponent(largest(&lengths)) - 1000);
        shift(&mut lengths, -unit);
        lengths.iter_mut().for_each(|x| *x = x.max(f64::MIN_POSITIVE));
        Ok(Self::of(n, Solid::new(shape(lengths), n, axes, unit)))
    }

    /// The dimension *n* of the space that the body lies in.
    pub const fn dimension(&self) -> usize {
        self.dimension
    }

    pub(super) fn for_shadows(&self) -> Result<Arc<Solid>, Error> {
        match &self.source {
            Source::Solid(solid) => Ok(solid.clone()),
            Source::Points(points) => points.for_shadows(),
        }
    }

    pub(super) fn for_orders(&self, orders: &[usize], limit: &Limit) -> Result<Arc<Solid>, Error> {
        match &self.source {
            Source::Solid(solid) => Ok(solid.clone()),
            Source::Points(points) => points.for_orders(orders, limit),
        }
    }

    /// A polytope in the whole space, which serves for widths if its affine hull is not known.
    pub(super) fn for_widths(&self) -> Option<Solid> {
        match &self.source {
            Source::Solid(_) => None,
            Source::Points(points) => Some(points.for_widths()),
        }
    }

    pub(super) fn check_order(&self, order: usize) -> Result<(), Error> {
        let dimension = self.dimension;
        if order <= dimension { Ok(()) } else { Err(Error::Order { order, dimension }) }
    }
}

impl fmt::Debug for ConvexBody {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConvexBody").field("dimension", &self.dimension).finish_non_exhaustive()
    }
}
