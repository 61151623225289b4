//! A space with a symmetry: the crate's entry point, with its checks and limits.

mod build;

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::ControlFlow;

use pointgroup::parts::{Action, Class, Family, Wedge};
use pointgroup::quaternion::{conjugate, product, rotate};
use pointgroup::vector::{Vector, resized};
use pointgroup::{Side, Symmetry};

use crate::check::{MAX_IMAGES, check_resolution, unit_points};
use crate::domain::{cap, cap_arc};
use crate::geometry::radius::{covering_radius, hull_work};
use crate::grid::Grid;
use crate::meter::{Meter, Progress};
use crate::search::Goal;
use crate::{Domain, Error};
use build::build;

/// The factor by which a grid may have more points than were estimated.
const MARGIN: f64 = 1.1;

/// How large a grid is to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    /// As few points as can be found that leave nothing farther than this many degrees away.
    Resolution(f64),
    /// At most this many points, with as small a covering radius as can be found.
    Count(usize),
}

/// The rotations, directions or lines of an object with a symmetry.
///
/// The group is the object's own. For each *k* in it, reflections included, the directions or lines
/// *v* and *k*·*v* are equivalent. For each rotation *k* in it, the rotations *g* and *g*·*k* are
/// equivalent, or *g* and *k*·*g* if its [`Side`] is the left. The equivalent points are a point's
/// *images*.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridSpace {
    domain: Domain,
    symmetry: Symmetry,
}

impl GridSpace {
    /// The space `domain`, with the group `symmetry`.
    #[must_use]
    pub const fn new(domain: Domain, symmetry: Symmetry) -> Self {
        let is_rotations = matches!(domain, Domain::Rotations);
        Self { domain, symmetry: if is_rotations { symmetry.rotations() } else { symmetry } }
    }

    /// The space without its symmetry.
    #[must_use]
    pub const fn domain(self) -> Domain {
        self.domain
    }

    /// The group that acts. On rotations it is the given one's subgroup of rotations.
    #[must_use]
    pub const fn symmetry(self) -> Symmetry {
        self.symmetry
    }

    /// The number of a point's images, if it is on no axis or mirror.
    #[must_use]
    pub const fn order(self) -> usize {
        self.class().order() / if matches!(self.domain, Domain::Directions) { 1 } else { 2 }
    }

    /// A grid of this size. It is computed on the calling thread, and has the same bits on every
    /// machine. A later release may give a better one.
    ///
    /// # Errors
    ///
    /// At once, if the size is not positive, or the points and their images would be more than 2²⁴.
    pub fn grid(self, size: Size) -> Result<Grid, Error> {
        self.grid_with_progress(size, |_| ControlFlow::Continue(()))
    }

    /// [`grid`](Self::grid), calling `progress` several times a second, on the calling thread,
    /// with the part of the work that is done. That rises from 0 to 1.
    ///
    /// # Errors
    ///
    /// Those of `grid`, and [`Error::Cancelled`] once `progress` breaks.
    pub fn grid_with_progress(
        self,
        size: Size,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Grid, Error> {
        self.build_grid(size, &mut progress)
    }

    fn build_grid(self, size: Size, progress: Progress<'_>) -> Result<Grid, Error> {
        let goal = self.goal(size)?;
        let grid = match self.domain {
            Domain::Rotations => build::<4>(self, goal, progress),
            _ => build::<3>(self, goal, progress),
        }?;
        match (size, grid.covering_radius_degrees()) {
            (Size::Resolution(degrees), radius) if radius > degrees => {
                Err(Error::Unverified { degrees, radius })
            }
            _ => Ok(grid),
        }
    }

    /// The covering radius of any `points` and their images, in degrees: the farthest that anything
    /// is from the nearest of them.
    ///
    /// The points follow one another, with [`Domain::point_len`] coordinates each. They may be
    /// repeated, or lie in any zone. The result comes from their convex hull, and is exact but for
    /// rounding: about 10⁻¹⁰ degrees, or 10⁻⁵ where two points are that close.
    ///
    /// # Errors
    ///
    /// If there is no point, or a part of one, or one whose length is not within 10⁻⁵ of 1. Also
    /// if the points and their images are more than 2²⁶, or if millions of them leave so large a
    /// hole that their hull must be built all at once.
    pub fn covering_radius_degrees(self, points: &[f64]) -> Result<f64, Error> {
        self.covering_radius_degrees_with_progress(points, |_| ControlFlow::Continue(()))
    }

    /// [`covering_radius_degrees`](Self::covering_radius_degrees), with a callback as in
    /// [`grid_with_progress`](Self::grid_with_progress).
    ///
    /// # Errors
    ///
    /// Those of `covering_radius_degrees`, and [`Error::Cancelled`] once `progress` breaks.
    pub fn covering_radius_degrees_with_progress(
        self,
        points: &[f64],
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<f64, Error> {
        self.radius_of(points, &mut progress)
    }

    fn radius_of(self, points: &[f64], progress: Progress<'_>) -> Result<f64, Error> {
        match self.domain {
            Domain::Rotations => self.measure::<4>(points, progress),
            _ => self.measure::<3>(points, progress),
        }
    }

    /// The image of each point in the fundamental zone, where the grids lie.
    ///
    /// For rotations that is the image with the least angle, with *w* ≥ 0. For directions and lines
    /// it is the one in the group's [`Zone`](pointgroup::Zone).
    ///
    /// # Errors
    ///
    /// If there is no point, or a part of one, or one whose length is not within 10⁻⁵ of 1, or
    /// if the points and their images are more than 2²⁶.
    pub fn fold(self, points: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(match self.domain {
            Domain::Rotations => self.in_own_axes(self.folded::<4>(points)?.1),
            _ => self.in_own_axes(self.folded::<3>(points)?.1),
        })
    }

    /// How often, on average, balls of this radius about `count` points and their images cover
    /// the space. It compares grids of different sizes, and 1 would be perfect.
    #[must_use]
    pub fn thickness(self, count: usize, radius_degrees: f64) -> f64 {
        let ball = self.domain.ball(self.domain.arc(radius_degrees));
        count as f64 * self.order() as f64 * ball
    }

    /// The maps of the unit vectors or quaternions, in the standard axes, where all work is done.
    pub(crate) const fn class(self) -> Class {
        let class = self.symmetry.parts().0;
        if matches!(self.domain, Domain::Directions) { class } else { class.with_inversion() }
    }

    /// Takes a point from the standard axes and the right side to the symmetry's own, or back.
    /// Inverting every rotation keeps all distances, and changes the side.
    fn moved<const D: usize>(self, point: &Vector<D>, is_back: bool) -> Vector<D> {
        let frame = self.symmetry.parts().1;
        let c = if is_back { conjugate(&frame) } else { frame };
        if D == 3 {
            return resized(&rotate(&c, &resized(point)));
        }
        let q = product(&product(&c, &resized(point)), &conjugate(&c));
        resized(&if self.symmetry.side() == Side::Left { conjugate(&q) } else { q })
    }

    pub(crate) fn in_own_axes<const D: usize>(self, points: Vec<Vector<D>>) -> Vec<f64> {
        points.iter().flat_map(|point| self.moved(point, false)).collect()
    }

    fn folded<const D: usize>(self, points: &[f64]) -> Result<(Action<D>, Vec<Vector<D>>), Error> {
        let mut sites = unit_points(points, 4 * MAX_IMAGES / self.order())?;
        let action = Action::new(self.class());
        sites.iter_mut().for_each(|site| *site = action.fold(&self.moved(site, true)));
        Ok((action, sites))
    }

    fn measure<const D: usize>(self, points: &[f64], progress: Progress<'_>) -> Result<f64, Error> {
        let (action, sites) = self.folded::<D>(points)?;
        // The margins of the hull's patches about double the points, and few grids have a thickness
        // over 8.
        let mut meter = Meter::new(2 * (sites.len() * hull_work(D)) as u64, progress);
        let guess = cap_arc::<D>(8.0 / (sites.len() * action.maps.len()) as f64);
        let radius = covering_radius(&action, &sites, guess, &mut meter)?;
        meter.finish()?;
        Ok(self.domain.degrees(radius))
    }

    fn goal(self, size: Size) -> Result<Goal, Error> {
        let limit = MAX_IMAGES / self.order();
        if let Size::Resolution(degrees) = size {
            check_resolution(degrees, limit, |degrees| MARGIN * self.estimate(degrees))?;
        }
        match size {
            Size::Count(count) if (1..=limit).contains(&count) => Ok(Goal::Count(count)),
            Size::Count(count) => Err(Error::Count { count, limit }),
            // A hole may be a hemisphere, so only a sphere with no symmetry can need two points.
            Size::Resolution(degrees) if degrees >= self.domain.degrees(FRAC_PI_2) => {
                let is_bare = self.class().order() == 1;
                Ok(Goal::Count(if is_bare && degrees < 180.0 { 2 } else { 1 }))
            }
            Size::Resolution(degrees) => {
                // The margin is for the rounding by which the search's radius and the hull's differ.
                let arc = self.domain.arc(degrees) - 1e-11;
                Ok(Goal::Radius { arc, estimate: self.estimate(degrees).ceil() as usize })
            }
        }
    }

    /// About the number of points that a resolution needs.
    pub(crate) fn estimate(self, degrees: f64) -> f64 {
        let arc = self.domain.arc(degrees).min(FRAC_PI_2);
        // The thickness that the search reaches: that of a flat lattice, plus a term for the seams
        // between zones, whose width is proportional to the radius.
        let thickness = match self.domain {
            Domain::Rotations => 1.49 + 1.7 * arc,
            _ => 1.225 + 0.5 * arc,
        };
        let in_bulk = thickness / self.domain.ball(arc) / self.order() as f64;
        // About an axis of high order, a point's images merge into a circle. What is left to
        // cover is a sphere for rotations, and otherwise a meridian.
        let in_rings = match (self.domain, self.class().family) {
            (Domain::Rotations, Family::Cyclic(_)) => 1.25 / cap::<3>(2.0 * arc),
            (Domain::Rotations, Family::Dihedral(_)) => 0.625 / cap::<3>(2.0 * arc),
            _ if !Wedge::of(self.class()).has_flip => PI / (2.0 * arc),
            _ => PI / (4.0 * arc),
        };
        match self.class().family {
            Family::Cyclic(_) | Family::Dihedral(_) => in_bulk.max(in_rings).min(f64::MAX),
            _ => in_bulk.min(f64::MAX),
        }
    }
}
