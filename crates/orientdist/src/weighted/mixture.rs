//! The components that share the integrand, and the choice of the peaks that get one.
//!
//! At each point, map j has a share of the integrand in proportion to (qⱼ/cⱼ)ᵖ, where qⱼ is its density,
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

/// The least p, and c as a power of the density on the peak. For a Gaussian peak on SO(3), with or without a
/// background, they give rules the fewest points for four digits at all concentrations.
const POWER: f64 = 3.0;
const HANDOVER: f64 = 0.27;

/// The identity's claim is exp(−a·x³) with this a, where the peaks' together is exp(p·x). That changes little
/// where they hand over. On top of a narrow peak it takes away the rest of the identity's share, which no
/// point would meet, and so no interval would allow for.
const FADING: f64 = 0.15;

/// A peak is left out if its share of the mean is under this part of the tolerance.
pub(super) const NEGLIGIBLE: f64 = 1e-3;

/// With no tolerance, it is left out under this share.
const NEGLIGIBLE_IF_COUNTED: f64 = 1e-12;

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

/// Why a point is offered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// It is a local maximum of the weight.
    Maximum,
    /// It may be far down the side of a peak.
    Foot,
    /// It is a maximum that counts however light it is, because the integrand is large there.
    Needed,
    /// The mixture serves it badly. It may be on a new peak, on a ridge, or in a heavy tail of a known peak,
    /// so the fit climbs to a maximum of v and not of the weight.
    Outlier,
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

impl Outcome {
    /// A component that fills a gap on a known ridge raises the density by less than e⁴.
    pub(super) fn is_new_peak(self) -> bool {
        matches!(self, Self::Added(gain) if gain > 4.0)
    }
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
    power: f64,
    /// The most components that the budget has room for.
    room: usize,
}

impl Mixture {
    pub(super) fn new(
        geometry: Option<Geometry>,
        tolerance: Option<f64>,
        point_budget: u64,
    ) -> Self {
        let negligible = tolerance.map_or(NEGLIGIBLE_IF_COUNTED, |own| NEGLIGIBLE * own.min(1.0));
        // What the identity keeps of a peak must be under the tolerance, so p grows with its digits.
        let digits = tolerance.map_or(0.0, |own| -libm::log10(own.max(f64::EPSILON)));
        Self {
            geometry,
            components: Vec::new(),
            broad: None,
            centres: Vec::new(),
            log_mass: f64::NEG_INFINITY,
            omitted: Vec::new(),
            log_negligible: libm::log(negligible),
            power: POWER.max(digits),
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

    /// Whether one peak is over 2.5 times as wide as another, on average over their axes.
    pub(super) fn has_unequal_widths(&self) -> bool {
        let heights =
            || self.components.iter().map(|own| &own.0).chain(&self.broad).map(|own| own.log_peak);
        let dimension = self.geometry.as_ref().map_or(0, Geometry::dimension);
        largest(heights()) + largest(heights().map(|log| -log)) > dimension as f64 * libm::log(2.5)
    }

    /// Whether its uniform points must be those of a [`WithDirection`](super::component::WithDirection).
    pub(super) fn needs_direction(&self) -> bool {
        self.components.iter().any(|own| own.0.needs_direction())
    }

    /// The rows of each point's images under all maps, with the point itself first, and the logarithm of v
    /// over the weight at each. With a `seed`, each is moved to a random image under the symmetry, so that a
    /// false symmetry cannot bias the mean.
    pub(super) fn spread(
        &self,
        (rows, len): (&[f64], usize),
        seed: Option<u64>,
    ) -> (Vec<f64>, Vec<f64>) {
        let Some(geometry) = self.geometry.as_ref().filter(|_| self.len() > 1) else {
            return (rows.to_vec(), vec![0.0; rows.len() / len]);
        };
        let (mut spread, mut factors) = (Vec::new(), Vec::new());
        let stride = len + if self.needs_direction() { geometry.dimension() + 1 } else { 0 };
        for (row, direction) in rows.chunks_exact(stride).map(|both| both.split_at(len)) {
            let basis = geometry.basis(row);
            spread.extend(row);
            factors.push(self.log_factors(&geometry.images(row))[0]);
            for (j, (component, _)) in self.components.iter().enumerate() {
                let mut own = geometry.row(&component.map(&basis, direction));
                let images = geometry.images(&own);
                factors
                    .push(self.log_factors(&images)[1 + j] + self.among_images(component, &images));
                if let Some(seed) = seed {
                    // The point's own bits pick the image, so that batches do not change it.
                    let key = row.iter().fold(seed, |key, x| derive_seed(key, x.to_bits()));
                    geometry.symmetry.scatter(derive_seed(key, j as u64), &mut own);
                }
                spread.extend(own);
            }
        }
        (spread, factors)
    }

    /// For each map, the logarithm of its share over its density, given a point's images.
    fn log_factors(&self, images: &[Vec<f64>]) -> Vec<f64> {
        let densities: Vec<_> =
            self.components.iter().map(|own| own.0.log_density(images).max(-1e9)).collect();
        let claim = |(density, own): (&f64, &(Component, f64))| self.power * (density - own.1);
        let claims = || densities.iter().zip(&self.components).map(claim);
        let peaks = log_sum(claims());
        let identity = -FADING * (peaks / self.power).powi(3);
        let total = log_sum([identity, peaks]);
        let own = claims().zip(&densities).map(|(claim, density)| claim - total - density);
        [identity - total].into_iter().chain(own).collect()
    }

    /// The logarithm of the factor by which a component's own point outweighs its averaged density. The
    /// component's images share by the same power, or each would leave the others a spike in their tails.
    fn among_images(&self, component: &Component, images: &[Vec<f64>]) -> f64 {
        if images.len() == 1 {
            return 0.0;
        }
        let logs: Vec<_> = component.log_densities(images).collect();
        let sum = |power: f64| log_sum(logs.iter().map(|log| power * (log - logs[0])));
        sum(1.0) - sum(self.power)
    }

    /// The logarithm of the density with which a point is served in effect. It is at least 0.
    fn log_density(&self, row: &[f64]) -> f64 {
        let geometry = self.geometry.as_ref().filter(|_| self.len() > 1);
        geometry.map_or(0.0, |geometry| -largest(self.log_factors(&geometry.images(row))))
    }

    /// A number that falls with the distance from the nearest known peak, in that peak's widths.
    pub(super) fn nearness(&self, row: &[f64]) -> f64 {
        let images =
            self.geometry.as_ref().map(|geometry| geometry.images(row)).unwrap_or_default();
        let components = self.components.iter().map(|own| &own.0).chain(&self.broad);
        let nearness = |component: &Component| component.log_density(&images) - component.log_peak;
        components.map(nearness).fold(f64::MIN, f64::max)
    }

    /// The logarithm of the largest v that any map has at a point.
    pub(super) fn log_ratio(&self, sample: &Sample) -> f64 {
        sample.value - self.log_density(&sample.row)
    }

    /// The largest [`log_ratio`](Self::log_ratio) at the peaks that it serves.
    pub(super) fn log_ratio_at_centres(&self) -> f64 {
        largest(self.centres.iter().map(|centre| self.log_ratio(centre)))
    }

    /// Measures the peak that a point leads to, and gives it a component if it needs one.
    pub(super) fn offer(
        &mut self,
        functions: &mut Functions<'_>,
        start: Sample,
        kind: Start,
    ) -> Result<Outcome, Interrupt> {
        let least = match kind {
            Start::Maximum | Start::Foot => self.log_mass + self.log_negligible,
            Start::Needed | Start::Outlier => f64::MIN,
        };
        // Until it is measured, a peak may be as wide as the space.
        let mut peak = Omitted { log_mass: start.value, centre: start, is_light: false };
        if let Some(geometry) =
            self.geometry.as_ref().filter(|_| kind == Start::Foot || peak.log_mass >= least)
        {
            let discount =
                |row: &[f64]| if kind == Start::Outlier { self.log_density(row) } else { 0.0 };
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
