//! The measures of a mesh or a union of balls itself.

use anyhow::Result;
use intgeo::{BallUnion, Estimate, Mesh};
use shapeio::Shape;

use super::session::{Sampled, Session};
use crate::memory;

/// The peak memory of each part, as measured and rounded up.
const BYTES_PER_TRIANGLE: usize = 320;
const BYTES_PER_BALL: usize = 160;
const BYTES_PER_BALL_COORDINATE: usize = 40;

pub(super) struct Body {
    /// An open mesh has none.
    pub(super) volume: Option<Estimate>,
    pub(super) surface_area: Estimate,
    pub(super) mean_shadow: Estimate,
}

impl Body {
    pub(super) fn of_mesh(shape: &Shape, session: &Session<'_>) -> Result<Self> {
        session.begin("sorting the triangles");
        memory::require(BYTES_PER_TRIANGLE * shape.triangles.len(), "the mesh")?;
        let mesh = Mesh::new(&shape.coordinates, &shape.triangles)?;
        Ok(Self {
            volume: session.sample(Sampled::Volume, 0.4, |by| mesh.volume(by))?,
            surface_area: Estimate::exact(mesh.surface_area()),
            mean_shadow: session.sample(Sampled::MeanShadow, 1.0, |by| mesh.mean_shadow(by))?,
        })
    }

    /// Each measure gets an equal part of the time, and passes on what it does not use.
    pub(super) fn of_balls(shape: &Shape, radii: &[f64], session: &Session<'_>) -> Result<Self> {
        session.begin("sorting the balls");
        let each = BYTES_PER_BALL + BYTES_PER_BALL_COORDINATE * shape.dimension;
        memory::require(each * radii.len(), "the union of balls")?;
        let balls = BallUnion::new(&shape.coordinates, radii, shape.dimension)?;
        Ok(Self {
            mean_shadow: session.sample(Sampled::MeanShadow, 0.33, |by| balls.mean_shadow(by))?,
            volume: Some(session.sample(Sampled::Volume, 0.5, |by| balls.volume(by))?),
            surface_area: session.sample(Sampled::SurfaceArea, 1.0, |by| balls.surface_area(by))?,
        })
    }

    pub(super) const fn measures(&self) -> [(Sampled, Option<Estimate>); 3] {
        [
            (Sampled::Volume, self.volume),
            (Sampled::SurfaceArea, Some(self.surface_area)),
            (Sampled::MeanShadow, Some(self.mean_shadow)),
        ]
    }
}
