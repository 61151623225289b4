//! The components that share the integrand, and the choice of the peaks that get one.
//!
//! At each point, map j has a share of the integrand in proportion to (qⱼ/cⱼ)³, where qⱼ is its density,
//! averaged over any symmetry. That is Veach and Guibas's power heuristic. The balance heuristic, with qⱼ
//! alone, leaves the identity a spike under each narrow peak, which costs a rule ten times the points.
//!
//! The identity has c = 1. For a peak, c is the density at which it hands over to the identity. If that
//! were 1, the peak's few outermost points would have to cover a wide ring of any background.

use lowdisc::derive_seed;

use super::component::Component;
use super::functions::{Functions, Interrupt, Sample};
use super::geometry::Geometry;
use super::mode::Mode;
use crate::numerics::{largest, log_sum};

/// The power of the shares, and c as a power of the density on the peak. For a Gaussian peak on SO(3), with
/// or without a background, they give the least errors of rules at all concentrations.
const POWER: f64 = 3.0;
const HANDOVER: f64 = 0.27;

/// The most components. Each point's density takes a term for every one.
const MOST_COMPONENTS: usize = 128;

/// A peak gets a component if that raises the density there by this factor, for each three dimensions.
const LEAST_GAIN: f64 = 2.5;

/// A peak that is left out, with a bound on the logarithm of its part of the mean weight.
#[derive(Clone, Debug)]
pub(super) struct Omitted {
    pub(super) centre: Sample,
    pub(super) log_mass: f64,
    /// Whether that is negligible. If not, there was no room for it.
    pub(super) is_light: bool,
}

/// What has become of a point that was offered as a peak.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    /// It has a component, which has raised the logarithm of the density there by so much.
    Added(f64),
    /// The other components serve it well enough.
    Covered,
    /// It is too light to matter, or there is no room for it.
    Omitted,
}

/// The identity, and a component for each peak.
#[derive(Debug)]
pub(super) struct Mixture {
    /// It is `None` on a space that has no maps, where the identity stays alone.
    pub(super) geometry: Option<Geometry>,
    /// Each with its ln c.
    components: Vec<(Component, f64)>,
    /// That of the first peak, if it is too broad to need one. It only tells what is near that peak.
    broad: Option<Component>,
    /// The centres of the peaks that the mixture serves, and their masses by Laplace's method.
    pub(super) centres: Vec<Sample>,
    log_mass: f64,
    pub(super) omitted: Vec<Omitted>,
    /// The logarithm of the share of the mass under which a peak is left out.
    log_negligible: f64,
    /// The most components that the budget has room for.
    room: usize,
}

impl Mixture {
    pub(super) fn new(geometry: Option<Geometry>, negligible: f64, point_budget: u64) -> Self {
        Self {
            geometry,
            components: Vec::new(),
            broad: None,
            centres: Vec::new(),
            log_mass: f64::NEG_INFINITY,
            omitted: Vec::new(),
            log_negligible: libm::log(negligible),
            // A quarter of the budget must give each component the 16 points of a first estimate.
            room: (point_budget / 64).min(MOST_COMPONENTS as u64) as usize,
        }
    }

    /// The number of maps, with the identity.
    pub(super) const fn len(&self) -> usize {
        1 + self.components.len()
    }

    pub(super) const fn is_full(&self) -> bool {
        self.components.len() >= self.room
    }

    /// The rows of each point's images under all maps, with the point itself first. With a `seed`, each
    /// is moved to a random image under the symmetry, so that a false symmetry cannot bias the mean.
    pub(super) fn spread(&self, rows: &[f64], seed: Option<u64>) -> Vec<f64> {
        let Some(geometry) = self.geometry.as_ref().filter(|_| self.len() > 1) else {
            return rows.to_vec();
        };
        let mut images = Vec::with_capacity(rows.len() * self.len());
        for row in rows.chunks_exact(geometry.row_len()) {
            let basis = geometry.basis(row);
            images.extend(row);
            for ((component, _), j) in self.components.iter().zip(0..) {
                let mut image = geometry.row(&component.map(&basis));
                if let Some(seed) = seed {
                    // The point's own bits pick the image, so that batches do not change it.
                    let key = row.iter().fold(seed, |key, x| derive_seed(key, x.to_bits()));
                    geometry.symmetry.scatter(derive_seed(key, j), &mut image);
                }
                images.extend(image);
            }
        }
        images
    }

    /// For each map, the logarithm of its share of the integrand at a point over its density there. Times
    /// the weight, that is v.
    pub(super) fn log_factors(&self, row: &[f64]) -> Vec<f64> {
        let Some(geometry) = self.geometry.as_ref().filter(|_| self.len() > 1) else {
            return vec![0.0];
        };
        let images = geometry.images(row);
        let own = self
            .components
            .iter()
            .map(|(component, level)| (component.log_density(&images), *level));
        let logs: Vec<_> = [(0.0, 0.0)].into_iter().chain(own).collect();
        let claim = |&(density, level): &(f64, f64)| POWER * (density - level);
        let total = log_sum(logs.iter().map(claim));
        logs.iter().map(|own| claim(own) - total - own.0).collect()
    }

    /// The logarithm of the density with which a point is served in effect. It is at least 0.
    fn log_density(&self, row: &[f64]) -> f64 {
        -largest(self.log_factors(row))
    }

    /// A number that falls with the distance from the nearest known peak, in that peak's widths.
    pub(super) fn nearness(&self, row: &[f64]) -> f64 {
        let images =
            self.geometry.as_ref().map(|geometry| geometry.images(row)).unwrap_or_default();
        let components = self.components.iter().map(|own| &own.0).chain(&self.broad);
        largest(components.map(|component| component.log_density(&images) - component.log_peak()))
    }

    /// The logarithm of the largest v that any map has at a point.
    pub(super) fn log_ratio(&self, sample: &Sample) -> f64 {
        sample.value - self.log_density(&sample.row)
    }

    /// The largest [`log_ratio`](Self::log_ratio) at the peaks that it serves.
    pub(super) fn log_ratio_at_centres(&self) -> f64 {
        largest(self.centres.iter().map(|centre| self.log_ratio(centre)))
    }

    /// Takes in a local maximum of the weight, unless it is negligible.
    pub(super) fn offer(
        &mut self,
        functions: &mut Functions<'_>,
        peak: Sample,
    ) -> Result<Outcome, Interrupt> {
        self.fit(functions, peak, Kind::Maximum)
    }

    /// Takes in a peak however light it is, because the integrand is large there.
    pub(super) fn insist(
        &mut self,
        functions: &mut Functions<'_>,
        peak: Sample,
    ) -> Result<Outcome, Interrupt> {
        self.fit(functions, peak, Kind::Needed)
    }

    /// Takes in a point that the mixture serves badly. It may be on the foot of a new peak, on a ridge, or
    /// in a heavy tail of a known peak, so the fit climbs to a maximum of v and not of the weight.
    pub(super) fn cover(
        &mut self,
        functions: &mut Functions<'_>,
        point: Sample,
    ) -> Result<Outcome, Interrupt> {
        self.fit(functions, point, Kind::Outlier)
    }

    fn fit(
        &mut self,
        functions: &mut Functions<'_>,
        start: Sample,
        kind: Kind,
    ) -> Result<Outcome, Interrupt> {
        let least =
            if kind == Kind::Maximum { self.log_mass + self.log_negligible } else { f64::MIN };
        // Until it is measured, a peak may be as wide as the space.
        let mut peak = Omitted { log_mass: start.value, centre: start, is_light: false };
        if let Some(geometry) = self.geometry.as_ref().filter(|_| peak.log_mass >= least) {
            let discount =
                |row: &[f64]| if kind == Kind::Outlier { self.log_density(row) } else { 0.0 };
            match Mode::fit((geometry, functions), peak.centre.clone(), &discount) {
                Ok(mode) => {
                    let component = Component::new(geometry, &mode);
                    let density = |row: &[f64]| component.log_density(&geometry.images(row));
                    let level = HANDOVER * density(&mode.typical_point(geometry)).max(0.0);
                    peak =
                        Omitted { log_mass: mode.log_mass(geometry), centre: mode.centre, ..peak };
                    let gain = density(&peak.centre.row) - self.log_density(&peak.centre.row);
                    if gain < libm::log(LEAST_GAIN) * (geometry.dimension() as f64 / 3.0).max(1.0) {
                        if self.centres.is_empty() {
                            self.broad = Some(component);
                        }
                        self.log_mass = self.log_mass.max(peak.log_mass);
                        self.centres.push(peak.centre);
                        return Ok(Outcome::Covered);
                    } else if peak.log_mass >= least && !self.is_full() {
                        self.log_mass = log_sum([self.log_mass, peak.log_mass]);
                        self.centres.push(peak.centre);
                        self.components.push((component, level));
                        return Ok(Outcome::Added(gain));
                    }
                }
                // No later fit would have room either.
                Err(Interrupt::Spent) => self.room = self.components.len(),
                Err(interrupt) => return Err(interrupt),
            }
        }
        self.omitted.push(Omitted { is_light: peak.log_mass < least, ..peak });
        Ok(Outcome::Omitted)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Maximum,
    Needed,
    Outlier,
}
