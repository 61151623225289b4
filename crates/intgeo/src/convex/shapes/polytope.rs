//! The hull of finitely many points, whether or not its faces are known.

use std::sync::OnceLock;

use polyhull::{Hull, VolumeWorkspace};
use worklimit::Limit;

use super::faces::{Ridges, area_vectors};
use super::kernels::{Cauchy, Width, run_rows};
use super::shape::{Shape, Side, bounding_box};
use crate::convex::constants::binomial;
use crate::convex::linear::{dot, project, transpose};
use crate::{Error, Missing};

/// The most simplices times rank⁴ for which ridges are listed: a fraction of a second.
const MOST_RIDGE_WORK: f64 = 3e8;

pub(in crate::convex) enum Polytope {
    Faces {
        hull: Box<Hull>,
        facets: OnceLock<Vec<f64>>,
        ridges: OnceLock<Option<Ridges>>,
    },
    Points {
        points: Vec<f64>,
        rank: usize,
        /// Why there is no hull.
        reason: Missing,
    },
}

/// The ways to a shadow.
enum Route<'a> {
    Width,
    Facets(&'a [f64]),
    Ridges(&'a Ridges),
    Hull,
}

impl Polytope {
    pub(in crate::convex) fn new(hull: Hull) -> Self {
        Self::Faces { hull: Box::new(hull), facets: OnceLock::new(), ridges: OnceLock::new() }
    }

    fn points(&self) -> &[f64] {
        match self {
            Self::Faces { hull, .. } => hull.vertex_coordinates(),
            Self::Points { points, .. } => points,
        }
    }

    fn route(&self, order: usize) -> Route<'_> {
        match (self, self.rank() - order) {
            _ if order == 1 => Route::Width,
            (Self::Faces { hull, facets, .. }, 1) => {
                Route::Facets(facets.get_or_init(|| area_vectors(hull)))
            }
            (Self::Faces { hull, ridges, .. }, 2) => {
                let simplices = hull.simplices().len();
                // With many faces for each vertex, a polygon's hull is the quicker.
                let pays = (order > 2 || simplices < 8 * hull.vertices().len())
                    && simplices as f64 * (hull.rank() as f64).powi(4) < MOST_RIDGE_WORK;
                let ridges = ridges.get_or_init(|| pays.then(|| Ridges::new(hull)).flatten());
                ridges.as_ref().map_or(Route::Hull, Route::Ridges)
            }
            _ => Route::Hull,
        }
    }

    /// Projects the points, and builds the hull of each projection.
    fn hull_shadows(&self, order: usize, bases: &[f64], volumes: &mut [f64]) -> Result<(), Error> {
        let mut workspace = VolumeWorkspace::new();
        let (n, mut axes, mut image) = (self.rank(), Vec::new(), Vec::new());
        // A small hull never looks at the clock, and is too quick to need it.
        let is_large = self.points().len() * order > 1 << 12;
        for (basis, volume) in bases.chunks_exact(n * order).zip(volumes) {
            if is_large {
                worklimit::check().map_err(|_| Missing::OutOfTime.at(order))?;
            }
            transpose(basis, order, &mut axes);
            project(self.points(), &axes, n, &mut image);
            *volume = workspace.volume(&image, order).map_err(|e| Missing::explain(e, order))?;
        }
        Ok(())
    }
}

impl Shape for Polytope {
    fn rank(&self) -> usize {
        match self {
            Self::Faces { hull, .. } => hull.rank(),
            Self::Points { rank, .. } => *rank,
        }
    }

    fn closed_form(&self, order: usize, limit: &Limit) -> Result<Option<f64>, Error> {
        match self {
            Self::Faces { hull, .. } => {
                match limit.scope(|| hull.intrinsic_volume_within(order, polyhull::Budget::new())) {
                    Err(polyhull::Error::DeadlinePassed) => Ok(None),
                    value => value.map_err(|error| Missing::explain(error, order)),
                }
            }
            // No projection gives the volume itself.
            Self::Points { rank, reason, .. } if order == *rank => Err(reason.at(order)),
            Self::Points { .. } => Ok(None),
        }
    }

    fn support(&self, direction: &[f64], point: &mut [f64]) -> Result<(), Error> {
        let mut most = f64::NEG_INFINITY;
        for vertex in self.points().chunks_exact(direction.len()) {
            let height = dot(vertex, direction);
            if height > most {
                most = height;
                point.copy_from_slice(vertex);
            }
        }
        Ok(())
    }

    fn shadows(
        &self,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        limit: &Limit,
    ) -> Result<(), Error> {
        match self.route(order) {
            Route::Width => run_rows(&Width(self.points()), bases, volumes),
            Route::Facets(facets) => run_rows(&Cauchy(facets), bases, volumes),
            Route::Ridges(ridges) => run_rows(ridges, bases, volumes),
            Route::Hull => limit.scope(|| self.hull_shadows(order, bases, volumes))?,
        }
        Ok(())
    }

    fn side(&self, order: usize) -> Side {
        match self.route(order) {
            Route::Width | Route::Hull => Side::Onto,
            Route::Facets(_) | Route::Ridges(_) => Side::Along,
        }
    }

    fn shadow_cost(&self, order: usize) -> Option<f64> {
        let Route::Hull = self.route(order) else { return Some(0.0) };
        // The most facets that the shadow can have, by the upper bound theorem.
        let (count, low, high) = (self.points().len() / self.rank(), order / 2, order.div_ceil(2));
        let facets = binomial(count - high, low) + binomial(count - low - 1, high - 1);
        Some(facets * (order as f64).powi(3))
    }

    fn vertex_count(&self) -> Option<usize> {
        match self {
            Self::Faces { hull, .. } => Some(hull.vertices().len()),
            Self::Points { .. } => None,
        }
    }

    fn bounding_ball(&self) -> Result<(Vec<f64>, f64), Error> {
        let (centre, _) = bounding_box(self)?;
        let square =
            |point: &[f64]| point.iter().zip(&centre).map(|(x, c)| (x - c) * (x - c)).sum();
        let most = self.points().chunks_exact(self.rank()).map(square).fold(0.0, f64::max);
        Ok((centre, most.sqrt()))
    }
}
