//! Grids of views times equal steps about the viewing direction.
//!
//! A rotation R has the view Rᵀ·z, which Rz(γ)·R shares. Let its view be θ from one of the grid's.
//! It is then a tilt by θ from some Rz(γ)·R₀, which is a rotation by at most half a step h from a
//! point of the grid. The two axes are perpendicular, so the distance d has
//! cos(d/2) ≥ cos(θ/2)·cos(h/2). A symmetry on the right moves the view and keeps the steps.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use pointgroup::Side;
use pointgroup::quaternion::{about, product};
use pointgroup::vector::{axis, scaled, unit};

use crate::check::{MAX_IMAGES, check_resolution};
use crate::meter::Progress;
use crate::{Domain, Error, Grid, GridSpace, Size};

/// The thickness of a covering by hexagonal prisms is 2.09, and the defects in the grid of views
/// add a little.
const THICKNESS: f64 = 2.3;

/// Up to this many views with their images, a second number of steps is tried. With more, the two
/// differ by under 1%.
const MOST_VIEWS_TO_RETRY: usize = 500;

impl GridSpace {
    /// A grid of rotations in which each view has the same equal steps about the viewing direction,
    /// for a program that searches those by FFT. It has about 1.4 times the points of
    /// [`grid`](Self::grid).
    ///
    /// The view of *R* is its last row. The points come a view at a time, as
    /// Rz(2π*k*/*n*)·Ry(β)·Rz(α) for *k* from 0 to *n* − 1, where *n* is [`Grid::in_plane_steps`]. The
    /// views lie in one fundamental zone, and share their weights among their steps. The covering
    /// radius is an upper bound.
    ///
    /// # Errors
    ///
    /// As for `grid`, or if the domain is not the rotations, or the symmetry is on the left.
    pub fn in_plane_grid(self, resolution: f64) -> Result<Grid, Error> {
        self.in_plane_grid_with_progress(resolution, |_| ControlFlow::Continue(()))
    }

    /// [`in_plane_grid`](Self::in_plane_grid), with a callback as in
    /// [`grid_with_progress`](Self::grid_with_progress).
    ///
    /// # Errors
    ///
    /// Those of `in_plane_grid`, and [`Error::Cancelled`] once `progress` breaks.
    pub fn in_plane_grid_with_progress(
        self,
        resolution: f64,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Grid, Error> {
        self.build_in_plane(resolution, &mut progress)
    }

    fn build_in_plane(self, resolution: f64, progress: Progress<'_>) -> Result<Grid, Error> {
        if self.domain() != Domain::Rotations {
            return Err(Error::InPlaneDomain);
        } else if self.symmetry().side() == Side::Left && self.order() > 1 {
            return Err(Error::InPlaneSide);
        }
        let directions = Self::new(Domain::Directions, self.symmetry());
        // Half a step of 1/√3 of the resolution gives the fewest points.
        let best_steps = |degrees: f64| 180.0 * 3f64.sqrt() / degrees.min(180.0);
        let estimate = |degrees: f64| {
            let in_bulk = THICKNESS / self.thickness(1, degrees).max(f64::MIN_POSITIVE);
            in_bulk.max(best_steps(degrees) * directions.estimate(degrees * (2f64 / 3.0).sqrt()))
        };
        check_resolution(resolution, MAX_IMAGES / self.order(), estimate)?;

        let arc = Domain::Rotations.arc(resolution.min(180.0));
        let nearest = best_steps(resolution).round().max(2.0);
        let other = if nearest < best_steps(resolution) { nearest + 1.0 } else { nearest - 1.0 };
        let is_small =
            estimate(resolution) / nearest * self.order() as f64 <= MOST_VIEWS_TO_RETRY as f64;
        let choices = &[nearest, other][..if is_small { 2 } else { 1 }];
        let mut grids = Vec::new();
        for (done, &steps) in choices.iter().enumerate() {
            let half_step = libm::sin(PI / (2.0 * steps));
            let tilt = ((libm::sin(arc) * libm::sin(arc) - half_step * half_step)
                / (1.0 - half_step * half_step))
                .sqrt();
            let degrees = if resolution < 180.0 {
                Domain::Rotations.degrees(libm::asin(tilt) - 1e-11)
            } else {
                180.0
            };
            if degrees > 0.0 {
                let progress = |fraction| progress((done as f64 + fraction) / choices.len() as f64);
                grids.push((
                    directions.grid_with_progress(Size::Resolution(degrees), progress)?,
                    steps as usize,
                ));
            }
        }
        let best =
            grids.into_iter().min_by_key(|(views, steps)| (views.count() * steps, views.count()));
        let (views, steps) = best.expect("the nearest number of steps leaves room for a tilt");
        Ok(with_steps(&views, steps))
    }
}

fn with_steps(views: &Grid, steps: usize) -> Grid {
    let spins: Vec<_> =
        (0..steps).map(|k| about(&axis(2), TAU * k as f64 / steps as f64)).collect();
    let column = |&[x, y, z]: &[f64; 3]| {
        // Ry(β)·Rz(α) has the last row (−sin β cos α, sin β sin α, cos β).
        let (alpha, beta) = (libm::atan2(y, -x), libm::atan2(libm::hypot(x, y), z));
        let first = product(&about(&axis(1), beta), &about(&axis(2), alpha));
        spins
            .iter()
            .map(move |spin| unit(&product(spin, &first)))
            .flat_map(|q| scaled(q[3].signum(), &q))
    };
    let weights = views.weights().iter().flat_map(|weight| vec![weight / steps as f64; steps]);
    let tilt = libm::sin(Domain::Rotations.arc(views.covering_radius_degrees()));
    let (sin, cos) = libm::sincos(PI / (2.0 * steps as f64));
    Grid {
        points: views.points().as_chunks().0.iter().flat_map(column).collect(),
        weights: weights.collect(),
        count: views.count() * steps,
        radius_degrees: Domain::Rotations
            .degrees(libm::asin(libm::hypot(sin, cos * tilt).min(1.0))),
        in_plane_steps: Some(steps),
    }
}
