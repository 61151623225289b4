//! The measures of a mesh or a union of balls itself.

use std::time::{Duration, Instant};

use intgeo::{BallUnion, Estimate, Integrator, Mesh};
use worklimit::Limit;

use super::error::Error;
use super::progress::Step;
use super::quantity::{Key, Quantity};
use super::session::Session;
use super::warning::Warning;
use crate::memory;

/// The peak memory of each part, as measured and rounded up.
const BYTES_PER_TRIANGLE: usize = 320;
const BYTES_PER_BALL: usize = 160;
const BYTES_PER_BALL_COORDINATE: usize = 40;

/// The measures of a mesh or a union of balls itself. One that was not asked for is `None`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// The enclosed volume. An open mesh has none.
    pub volume: Option<Estimate>,
    /// The sum of the triangles' areas, or the area of the boundary of the balls' union.
    pub surface_area: Option<Estimate>,
    /// The area of the solid's boundary, cavities included. An open mesh has none.
    pub boundary_area: Option<Estimate>,
    /// The mean volume of a projection onto a hyperplane, in which overlap counts once.
    pub mean_shadow: Option<Estimate>,
}

impl Body {
    /// Each measure with its name.
    pub const fn named(&self) -> [(Key, Option<Estimate>); 4] {
        [
            (Key::Volume, self.volume),
            (Key::SurfaceArea, self.surface_area),
            (Key::BoundaryArea, self.boundary_area),
            (Key::MeanShadow, self.mean_shadow),
        ]
    }

    pub(super) fn of_mesh(
        coordinates: &[f64],
        triangles: &[[u32; 3]],
        session: &Session<'_>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let sampled = [Key::Volume, Key::BoundaryArea, Key::MeanShadow];
        let Some(mut shares) = TimeShares::new(session, &sampled) else {
            return Ok(Self::default());
        };
        session.begin(Step::Sorting);
        memory::require(BYTES_PER_TRIANGLE * triangles.len(), "the mesh")?;
        let start = Instant::now();
        let mesh = Mesh::new(coordinates, triangles)?;
        let area = Estimate::exact(mesh.surface_area());
        let wants_solid =
            session.options.wants(Key::Volume) || session.options.wants(Key::BoundaryArea);
        if wants_solid {
            // This finds the solid, before the time that is left is shared out.
            let opening = solid_limit(session, start.elapsed()).scope(|| mesh.opening());
            warnings.extend(opening.map(Warning::Open));
            warnings.extend(mesh.may_hide_cavities().then_some(Warning::CavitiesNotSought));
        }
        // A sampled volume is capped at the hull's volume, if there is time to build the hull.
        let volume =
            shares.take(Key::Volume, |by| session.limit.scope(|| mesh.volume(by)))?.flatten();
        let boundary_area = shares.take(Key::BoundaryArea, |by| mesh.boundary_area(by))?.flatten();
        if wants_solid {
            warnings.extend(session.limit.scope(|| two_readings(&mesh, volume, session))?);
        }
        Ok(Self {
            volume,
            surface_area: session.options.wants(Key::SurfaceArea).then_some(area),
            boundary_area,
            mean_shadow: shares.take(Key::MeanShadow, |by| mesh.mean_shadow(by))?,
        })
    }

    pub(super) fn of_balls(
        centres: &[f64],
        radii: &[f64],
        dimension: usize,
        session: &Session<'_>,
    ) -> Result<Self, Error> {
        // The two areas of a union of balls are one measure.
        let wants = |key| session.options.wants(key);
        let area_key = if wants(Key::SurfaceArea) { Key::SurfaceArea } else { Key::BoundaryArea };
        let Some(mut shares) = TimeShares::new(session, &[Key::MeanShadow, Key::Volume, area_key])
        else {
            return Ok(Self::default());
        };
        session.begin(Step::Sorting);
        let bytes = BYTES_PER_BALL * radii.len() + BYTES_PER_BALL_COORDINATE * centres.len();
        memory::require(bytes, "the union of balls")?;
        let balls = BallUnion::new(centres, radii, dimension)?;
        let mean_shadow = shares.take(Key::MeanShadow, |by| balls.mean_shadow(by))?;
        let volume = shares.take(Key::Volume, |by| balls.volume(by))?;
        let area = shares.take(area_key, |by| balls.surface_area(by))?;
        Ok(Self {
            volume,
            surface_area: area.filter(|_| wants(Key::SurfaceArea)),
            boundary_area: area.filter(|_| wants(Key::BoundaryArea)),
            mean_shadow,
        })
    }
}

/// The time limit for finding the solid of a mesh whose triangles took `sorting` to index.
///
/// The limit is usually `SHARE` of the time left, so that the volume can still be sampled if the
/// exact method fails. But for an ordinary mesh the exact method takes only a few times as long as
/// the indexing, and sampling would take longer than that. So it gets at least `SORTINGS` times as
/// long as the indexing, even if that overruns the budget by up to a half.
fn solid_limit(session: &Session<'_>, sorting: Duration) -> Limit {
    const SHARE: f64 = 0.7;
    const SORTINGS: u32 = 8;
    let ordinary = (sorting * SORTINGS).min(session.time_left_of(1.5));
    Limit::current().within(session.time_left().mul_f64(SHARE).max(ordinary))
}

/// The warning for a mesh that has a second reasonable interpretation as a solid. `volume` is that
/// of the first, if it was measured.
fn two_readings(
    mesh: &Mesh,
    volume: Option<Estimate>,
    session: &Session<'_>,
) -> Result<Option<Warning>, Error> {
    // Up to two estimates are made here, and the mean shadow is still to come.
    let integrator = session.integrator().with_time_budget(session.time_left() / 4);
    let Some(other) = mesh.ambiguity(&integrator)? else { return Ok(None) };
    let volume = if volume.is_some() { volume } else { mesh.volume(&integrator)? };
    Ok(volume.map(|volume| Warning::TwoReadings { volume, other }))
}

/// Shares out the time: each estimate gets an equal part, and passes on what it does not use.
struct TimeShares<'a> {
    session: &'a Session<'a>,
    /// How many estimates are still to come.
    left: usize,
}

impl<'a> TimeShares<'a> {
    /// Shares for those of `sampled` that are wanted, or `None` if no measure of a body is.
    fn new(session: &'a Session<'a>, sampled: &[Key]) -> Option<Self> {
        let left = sampled.iter().filter(|&&key| session.options.wants(key)).count();
        let is_wanted = Body::default().named().iter().any(|&(key, _)| session.options.wants(key));
        is_wanted.then_some(Self { session, left })
    }

    /// Runs `estimate` if `key` is wanted.
    fn take<T>(
        &mut self,
        key: Key,
        estimate: impl FnOnce(&Integrator<'_>) -> Result<T, intgeo::Error>,
    ) -> Result<Option<T>, Error> {
        if !self.session.options.wants(key) {
            return Ok(None);
        }
        let share = 1.0 / self.left as f64;
        self.left -= 1;
        Ok(Some(self.session.sample(Quantity::Body(key), share, estimate)?))
    }
}
