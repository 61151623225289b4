//! One component of the mixture: a map that concentrates uniform points on one mode, and the
//! density of the mapped points.

mod linear;
mod local;

use super::geometry::Geometry;
use super::mode::Mode;
use crate::numerics::log_sum;
use linear::Linear;
use local::Local;
pub(super) use local::WithDirection;

#[derive(Clone, Debug)]
enum Map {
    Linear(Linear),
    Local(Local),
}

#[derive(Clone, Debug)]
pub(super) struct Component {
    map: Map,
    /// The logarithm of the density at the centre.
    pub(super) log_peak: f64,
}

impl Component {
    pub(super) fn new(geometry: &Geometry, mode: &Mode) -> Self {
        let map = Local::new(geometry, mode)
            .map_or_else(|| Map::Linear(Linear::new(geometry, mode)), Map::Local);
        let component = Self { map, log_peak: 0.0 };
        Self { log_peak: component.log_density(&[geometry.basis(&mode.centre.row)]), ..component }
    }

    /// Whether it maps the direction of a [`WithDirection`], and not the uniform point itself.
    pub(super) const fn needs_direction(&self) -> bool {
        matches!(self.map, Map::Local(_))
    }

    pub(super) fn map(&self, basis: &[f64], direction: &[f64]) -> Vec<f64> {
        match &self.map {
            Map::Linear(map) => map.map(basis),
            Map::Local(map) => map.map(direction),
        }
    }

    /// The logarithm of the density against the uniform measure, at each of some bases.
    pub(super) fn log_densities<'a>(
        &'a self,
        bases: &'a [Vec<f64>],
    ) -> impl Iterator<Item = f64> + 'a {
        let mut work = Vec::new();
        bases.iter().map(move |basis| match &self.map {
            Map::Linear(map) => map.log_density(basis, &mut work),
            Map::Local(map) => map.log_density(basis),
        })
    }

    /// The logarithm of the mean of those densities.
    pub(super) fn log_density(&self, bases: &[Vec<f64>]) -> f64 {
        log_sum(self.log_densities(bases)) - libm::log(bases.len() as f64)
    }
}
