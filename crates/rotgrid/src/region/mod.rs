//! Parts of a space, with their grids and covering radii.

mod ball;
mod columns;
mod holes;
mod tilt;

use std::f64::consts::{FRAC_PI_2, PI};
use std::fmt;
use std::ops::ControlFlow;

use pointgroup::quaternion::{self, Quaternion};
use pointgroup::vector::{Matrix, Vector, apply, axis, norm, resized, scaled, tangent_frame, unit};

use crate::check::{MAX_IMAGES, check_resolution, unit_points};
use crate::meter::{Meter, Progress};
use crate::{Domain, Error, Grid, GridSpace, Size, Symmetry};
use holes::Shape;

/// The relative accuracy of a covering radius that is called exact.
const EXACT: f64 = 1e-9;

/// How far a centre may be off its space: as far as rounding to three decimals can take it.
const ROUNDING: f64 = 2e-3;

/// A part of the rotations, directions or lines, for a search that is local.
///
/// ```
/// use rotgrid::{Domain, Region};
///
/// // The rotations within 3° of the identity, to 1°.
/// let ball = Region::ball(Domain::Rotations, &[0.0, 0.0, 0.0, 1.0], 3.0)?;
/// let grid = ball.grid(1.0)?;
/// assert!(grid.count() < 120 && ball.covering_radius(grid.points())?.degrees <= 1.0);
/// # Ok::<(), rotgrid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    domain: Domain,
    /// A ball's centre, padded with 0. A cone of tilts has none.
    centre: Option<Vector<4>>,
    degrees: f64,
}

/// The farthest that anything in a [`Region`] is from a set of points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CoveringRadius {
    /// The distance in degrees, which some point of the region has.
    pub degrees: f64,
    /// Whether no point is farther, to a relative 10⁻⁹ or to 10⁻⁸ degrees. Otherwise that is proved
    /// only to 10⁻³, which happens if a whole curve of points is as far.
    pub is_exact: bool,
}

impl Region {
    /// Everything within `degrees` of `centre`: a ball of rotations, or a cap of directions or lines.
    ///
    /// The centre is a unit vector, a unit quaternion, or a rotation matrix row by row. It may have
    /// been rounded to three decimals.
    ///
    /// # Errors
    ///
    /// If the centre is none of those, or the angle is not above 0 and at most 180°. On lines it is at
    /// most 90°.
    pub fn ball(domain: Domain, centre: &[f64], degrees: f64) -> Result<Self, Error> {
        let (len, expected) = (centre.len(), domain.point_len());
        let centre = match centre.as_chunks().0.try_into() {
            Ok(matrix) if domain == Domain::Rotations && len == 9 => quaternion_of(matrix)?,
            _ if len == expected => resized(centre),
            _ => return Err(Error::CentreShape { len, expected }),
        };
        match norm(&centre) {
            length if (length - 1.0).abs() <= ROUNDING => {
                Self { domain, centre: Some(unit(&centre)), degrees }.checked()
            }
            length => Err(Error::CentreNotUnit { length, tolerance: ROUNDING }),
        }
    }

    /// The rotations *R* for which *R*·z is within `degrees` of z, with any angle about z.
    ///
    /// # Errors
    ///
    /// If the angle is not above 0 and at most 180°.
    pub fn tilt(degrees: f64) -> Result<Self, Error> {
        Self { domain: Domain::Rotations, centre: None, degrees }.checked()
    }

    fn checked(self) -> Result<Self, Error> {
        let (degrees, most) = (self.degrees, self.widest());
        if degrees > 0.0 && degrees <= most {
            Ok(self)
        } else {
            Err(Error::RegionSize { degrees, most })
        }
    }

    /// The angle at which the region is the whole space.
    fn widest(&self) -> f64 {
        if self.domain == Domain::Lines { 90.0 } else { 180.0 }
    }

    /// Checks that it is a part of `space`.
    ///
    /// # Errors
    ///
    /// If that has another domain, or a symmetry. A region's images would overlap it in many ways.
    #[doc(hidden)]
    pub fn check_within(&self, space: GridSpace) -> Result<(), Error> {
        if space.domain() != self.domain {
            Err(Error::RegionDomain)
        } else if space.order() > 1 {
            Err(Error::RegionSymmetry)
        } else {
            Ok(())
        }
    }

    /// Points of the region that leave nothing in it farther than `resolution` degrees away. A ball's
    /// first point is its centre, unless it is the whole space. They have no weights, and their
    /// covering radius is an upper bound.
    ///
    /// The grids are made for regions that are small. For one that holds most of the space, that of
    /// the whole space has fewer points.
    ///
    /// # Errors
    ///
    /// At once, if the resolution is not finite or is below 0.001°, or the points would be more
    /// than 2²⁴.
    pub fn grid(&self, resolution: f64) -> Result<Grid, Error> {
        self.grid_with_progress(resolution, |_| ControlFlow::Continue(()))
    }

    /// [`grid`](Self::grid), with a callback as in [`GridSpace::grid_with_progress`].
    ///
    /// # Errors
    ///
    /// Those of `grid`, and [`Error::Cancelled`] once `progress` breaks.
    pub fn grid_with_progress(
        &self,
        resolution: f64,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Grid, Error> {
        self.build_grid(resolution, &mut progress)
    }

    fn build_grid(&self, resolution: f64, progress: Progress<'_>) -> Result<Grid, Error> {
        check_resolution(resolution, MAX_IMAGES, |degrees| self.estimate(degrees))?;
        let (domain, extent) = (self.domain, self.domain.arc(self.degrees));
        // The margin keeps the radius within the resolution after the points have been rounded.
        let arc = (domain.arc(resolution) * (1.0 - 1e-7) - 1e-11).min(PI);
        let (points, radius) = match self.centre {
            _ if self.degrees == self.widest() => {
                let whole = GridSpace::new(domain, Symmetry::TRIVIAL);
                let grid = whole.grid_with_progress(Size::Resolution(resolution), progress)?;
                (grid.points().to_vec(), grid.covering_radius_degrees())
            }
            Some(centre) if self.degrees <= resolution => {
                (centre[..domain.point_len()].to_vec(), self.degrees)
            }
            Some(centre) if domain == Domain::Rotations => {
                (ball::lattice(&centre, extent, arc, progress)?, resolution)
            }
            Some(centre) => {
                (ball::lattice::<3>(&resized(&centre), extent, arc, progress)?, resolution)
            }
            None if resolution >= 180.0 => (axis::<4>(3).to_vec(), 180.0),
            None => {
                let (points, radius) = tilt::grid(extent, arc, progress)?;
                (points.into_flattened(), domain.degrees(radius))
            }
        };
        let count = points.len() / domain.point_len();
        Ok(Grid {
            points,
            weights: Vec::new(),
            count,
            radius_degrees: radius,
            in_plane_steps: None,
        })
    }

    /// A little more than the number of points that a resolution needs.
    fn estimate(&self, degrees: f64) -> f64 {
        let (extent, arc) = (self.domain.arc(self.degrees), self.domain.arc(degrees));
        match self.centre {
            Some(_) => ball::estimate(self.domain.point_len(), extent, arc),
            None => tilt::estimate(extent, arc),
        }
    }

    /// The covering radius of any `points` within the region. They may lie outside it, and are
    /// given one after another with [`Domain::point_len`] coordinates each.
    ///
    /// # Errors
    ///
    /// If there is no point, or a part of one, or one whose length is not within 10⁻⁵ of 1.
    pub fn covering_radius(&self, points: &[f64]) -> Result<CoveringRadius, Error> {
        self.covering_radius_with_progress(points, |_| ControlFlow::Continue(()))
    }

    /// [`covering_radius`](Self::covering_radius), with a callback as in
    /// [`GridSpace::grid_with_progress`].
    ///
    /// # Errors
    ///
    /// Those of `covering_radius`, and [`Error::Cancelled`] once `progress` breaks.
    pub fn covering_radius_with_progress(
        &self,
        points: &[f64],
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<CoveringRadius, Error> {
        self.radius_of(points, &mut progress)
    }

    fn radius_of(&self, points: &[f64], progress: Progress<'_>) -> Result<CoveringRadius, Error> {
        let (shape, mut sites) = match self.centre {
            None => (Shape::Tilts { period: PI }, unit_points::<4>(points, MAX_IMAGES)?),
            Some(centre) if self.domain == Domain::Rotations => {
                (Shape::Ball, centred(&centre, points)?)
            }
            Some(centre) => (Shape::Cap, centred::<3>(&resized(&centre), points)?),
        };
        let mut meter = Meter::new((sites.len() * holes::WORK_PER_SITE) as u64, progress);
        let has_opposites = self.domain != Domain::Directions;
        if has_opposites {
            sites.extend(sites.clone().iter().map(|site| scaled(-1.0, site)));
        }
        let (extent, most) =
            (self.domain.arc(self.degrees), if has_opposites { FRAC_PI_2 } else { PI });
        let hole = holes::deepest(shape, extent, (&sites, most), EXACT, &mut meter)?;
        meter.finish()?;
        Ok(CoveringRadius {
            degrees: self.domain.degrees(hole.arc),
            is_exact: hole.tolerance == EXACT,
        })
    }
}

/// The unit quaternion of a matrix that is a rotation but for rounding.
fn quaternion_of(matrix: &Matrix<3>) -> Result<Quaternion, Error> {
    let nearest = unit(&quaternion::from_matrix(matrix));
    let rebuilt = quaternion::matrix(&nearest);
    let mut pairs = rebuilt.as_flattened().iter().zip(matrix.as_flattened());
    if pairs.all(|(a, b)| (a - b).abs() <= ROUNDING) {
        Ok(nearest)
    } else {
        Err(Error::CentreNotRotation { tolerance: ROUNDING })
    }
}

/// The points in axes whose last is `centre`, padded with 0.
fn centred<const D: usize>(centre: &Vector<D>, points: &[f64]) -> Result<Vec<Vector<4>>, Error> {
    let frame = tangent_frame(centre);
    Ok(unit_points(points, MAX_IMAGES)?
        .iter()
        .map(|point| resized(&apply(&frame, point)))
        .collect())
}

/// It displays as words that follow the name of its space, such as `within 10° of the centre`.
impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.centre {
            Some(_) => write!(f, "within {}° of the centre", self.degrees),
            None => write!(f, "with tilts up to {}°", self.degrees),
        }
    }
}
