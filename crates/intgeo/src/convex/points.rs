//! The points of a polytope, whose hull is built when it is first needed.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use polyhull::{Budget, Frame, Hull};
use worklimit::Limit;

use super::constants::DEFAULT_BUDGET;
use super::linear::{add_scaled, exponent, project, shift};
use super::shapes::Polytope;
use super::solid::Solid;
use crate::{Error, Missing};

/// Up to this dimension every measure has a closed form, so the hull is all the work.
const ALL_CLOSED: usize = 4;
/// Above three dimensions, the largest hull that is built for the sake of shadows alone.
const SMALL_HULL: usize = 20_000;
/// Only widths can be measured without the affine hull. It gets this part of the time, and
/// this long in any case.
const SHARE_FOR_FRAME: f64 = 0.6;
const LEAST_FOR_FRAME: Duration = Duration::from_millis(500);

pub(super) struct Points {
    /// In units of 2^`unit`, and 0 on any axis where they all agree.
    points: Vec<f64>,
    dimension: usize,
    unit: i32,
    with_hull: OnceLock<Arc<Solid>>,
    for_shadows: OnceLock<Arc<Solid>>,
}

impl Points {
    pub(super) fn new(points: &[f64], dimension: usize) -> Self {
        let mut ranges: Vec<_> = points[..dimension].iter().map(|&x| (x, x)).collect();
        for point in points.chunks_exact(dimension) {
            for ((least, most), &x) in ranges.iter_mut().zip(point) {
                (*least, *most) = (least.min(x), most.max(x));
            }
        }
        let radius =
            ranges.iter().map(|(least, most)| most / 2.0 - least / 2.0).fold(0.0, f64::max);
        let mut points = points.to_vec();
        for (axis, _) in ranges.iter().enumerate().filter(|(_, (least, most))| least == most) {
            points[axis..].iter_mut().step_by(dimension).for_each(|x| *x = 0.0);
        }
        let unit = exponent(radius) - 1;
        shift(&mut points, -unit);
        Self { points, dimension, unit, with_hull: OnceLock::new(), for_shadows: OnceLock::new() }
    }

    /// The polytope, with its hull if that is small.
    pub(super) fn for_shadows(&self) -> Result<Arc<Solid>, Error> {
        if let Some(solid) = self.for_shadows.get() {
            return Ok(solid.clone());
        }
        let limit = &Limit::current().within(DEFAULT_BUDGET);
        let most = if self.dimension <= 3 { usize::MAX } else { SMALL_HULL };
        let solid = match self.hull(&limit.share(0.5), most) {
            Err(Error::Missing { reason, .. }) => self.without_hull(self.frame(limit)?, reason),
            solid => solid?,
        };
        Ok(self.for_shadows.get_or_init(|| solid).clone())
    }

    /// The polytope, with its hull if that takes no more than a fair part of the time
    /// for these orders.
    pub(super) fn for_orders(&self, orders: &[usize], limit: &Limit) -> Result<Arc<Solid>, Error> {
        if let Some(solid) = self.with_hull.get() {
            return Ok(solid.clone());
        }
        let frame = (self.dimension > ALL_CLOSED).then(|| self.frame(limit)).transpose()?;
        let rank = frame.as_ref().map_or(self.dimension, Frame::rank);
        let is_closed = |&order: &usize| order + 3 >= rank;
        let mut wanted = orders.iter().copied().filter(|order| (1..=rank).contains(order));
        let share = match wanted.clone().any(|order| is_closed(&order)) {
            true if wanted.all(|order| is_closed(&order)) => 0.8,
            true => 0.35,
            // The hull still counts the vertices, and drops the points inside.
            false => 0.1,
        };
        match self.hull(&limit.share(share), usize::MAX) {
            Err(Error::Missing { reason, .. }) => {
                Ok(self.without_hull(frame.map_or_else(|| self.frame(limit), Ok)?, reason))
            }
            solid => solid,
        }
    }

    /// The points as if they spanned the whole space. A width is the same either way.
    pub(super) fn for_widths(&self) -> Solid {
        let (n, points) = (self.dimension, self.relative_to(&self.points[..self.dimension]));
        let shape = Polytope::Points { points, rank: n, reason: Missing::OutOfTime };
        Solid::new(shape, n, Vec::new(), self.unit)
    }

    fn relative_to(&self, origin: &[f64]) -> Vec<f64> {
        let mut points = self.points.clone();
        points.chunks_exact_mut(self.dimension).for_each(|point| add_scaled(point, -1.0, origin));
        points
    }

    fn hull(&self, limit: &Limit, most_simplices: usize) -> Result<Arc<Solid>, Error> {
        let (n, budget) = (self.dimension, Budget::new().with_max_simplices(most_simplices));
        let hull = limit
            .scope(|| Hull::within(&self.points, n, budget))
            .map_err(|e| Missing::explain(e, n))?;
        let axes = hull.frame().basis().to_vec();
        let solid = || Arc::new(Solid::new(Polytope::new(hull), n, axes, self.unit));
        Ok(self.with_hull.get_or_init(solid).clone())
    }

    fn frame(&self, limit: &Limit) -> Result<Frame, Error> {
        let time = limit.share(SHARE_FOR_FRAME).time_left().max(LEAST_FOR_FRAME);
        limit
            .without_deadline()
            .within(time)
            .scope(|| Frame::new(&self.points, self.dimension))
            .map_err(|error| Missing::explain(error, self.dimension))
    }

    fn without_hull(&self, frame: Frame, reason: Missing) -> Arc<Solid> {
        let (n, rank, mut points) =
            (self.dimension, frame.rank(), self.relative_to(frame.origin()));
        if rank < n {
            project(&std::mem::take(&mut points), frame.basis(), n, &mut points);
        }
        let shape = Polytope::Points { points, rank, reason };
        Arc::new(Solid::new(shape, n, frame.basis().to_vec(), self.unit))
    }
}
