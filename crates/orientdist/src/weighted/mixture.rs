//! The mixture of proposals for multiple importance sampling, and the choice of the peaks that get
//! a component in it.
//!
//! At each point, map j takes a share of the integrand in proportion to its *score* (qⱼ/cⱼ)ᵖ, where
//! qⱼ is its density, averaged over any symmetry. That is Veach and Guibas's power heuristic. The
//! balance heuristic, whose score is qⱼ alone, leaves a spike in the identity's share under each
//! narrow peak, and a quadrature rule then needs ten times the points.
//!
//! The identity has c = 1. For a peak, c is the *crossover*: the density at which the identity
//! takes over from it. If that were 1 too, the peak's few outermost points would have to integrate
//! a wide ring of any background.

use lowdisc::derive_seed;

use super::component::Component;
use super::functions::{Functions, Interrupt, Sample};
use super::geometry::Geometry;
use super::mode::Mode;
use crate::numerics::{largest, log_sum};

/// The least power p. Together with [`CROSSOVER`] it minimises the points that quadrature rules
/// need for four digits on a Gaussian peak on SO(3), at all concentrations and with or without a
/// background.
const POWER: f64 = 3.0;

/// The crossover c is the density at a typical point of the peak, raised to this power.
const CROSSOVER: f64 = 0.27;

/// Where the peaks' scores sum to exp(p·x), the identity's score is exp(−a·x³) with this a, instead
/// of 1. That changes little near the crossover. On top of a narrow peak it removes the rest of the
/// identity's share, which no uniform point would hit, and which no interval would therefore allow
/// for.
const DAMPING: f64 = 0.15;

/// A peak is omitted if its share of the mean weight is under this fraction of the tolerance. Even
/// a hundred such peaks then matter little.
pub(super) const NEGLIGIBLE: f64 = 1e-3;

/// If there is no tolerance, a peak is omitted if its share is under this, which is near the
/// rounding error.
const NEGLIGIBLE_WITHOUT_TOLERANCE: f64 = 1e-12;

/// The most components. The density at each mapped point has a term for every component, so the
/// cost grows as their square.
const MOST_COMPONENTS: usize = 128;

/// The points of the budget that each component needs: a quarter of the budget must give it the 16
/// points of a first estimate.
const POINTS_PER_COMPONENT: u64 = 64;

/// A peak gets a component if that multiplies the density there by at least this factor for each
/// three dimensions. A smaller gain does not pay for the extra evaluation at every point.
const LEAST_GAIN: f64 = 2.5;

/// A component is on a new peak if it raises the log density by more than this. One that fills a
/// gap on a known ridge raises it by less.
const NEW_PEAK_GAIN: f64 = 4.0;

/// Two peaks have unequal widths if their ratio, averaged over the axes, is above this.
const UNEQUAL_WIDTHS: f64 = 2.5;

/// A peak that has no component, with a bound on the logarithm of its part of the mean weight.
#[derive(Clone, Debug)]
pub(super) struct Omitted {
    pub(super) centre: Sample,
    pub(super) log_mass: f64,
    /// Whether that part is negligible. If not, the budget or the mixture had no room for the peak.
    pub(super) is_negligible: bool,
}

/// What is known about the point from which a peak's fit starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// It is a local maximum of the weight.
    Maximum,
    /// It may be far down the flank of a peak, so its own value says little about the peak's mass.
    Flank,
    /// It is a maximum that counts however small its mass is, because the integrand is large there.
    Needed,
    /// Its importance ratio v is unusually large. It may be on a new peak, on a ridge, or in a
    /// heavy tail of a known peak, so the fit climbs to a maximum of v and not of the weight.
    Outlier,
}

/// The outcome of an attempt to add a peak.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    /// It has a component, which has raised the log density at its centre by this much.
    Added(f64),
    /// The other components already put enough points on it.
    Covered,
    /// Its mass is negligible, or there is no room for it.
    Omitted,
}

impl Outcome {
    pub(super) fn is_new_peak(self) -> bool {
        matches!(self, Self::Added(gain) if gain > NEW_PEAK_GAIN)
    }
}

/// The identity, and a component for each peak.
#[derive(Debug)]
pub(super) struct Mixture {
    /// It is `None` on a space that has no maps, where the identity is the only proposal.
    pub(super) geometry: Option<Geometry>,
    /// Each component, with the logarithm of its crossover c.
    components: Vec<(Component, f64)>,
    /// The fit of the first peak, if that is too broad to need a component. It is only used to
    /// measure distances from that peak.
    broad: Option<Component>,
    /// The centres of the peaks that the mixture covers.
    pub(super) centres: Vec<Sample>,
    /// The logarithm of their total mass, by Laplace's method.
    log_mass: f64,
    pub(super) omitted: Vec<Omitted>,
    /// The logarithm of the share of the mass under which a peak is omitted.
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
        let negligible =
            tolerance.map_or(NEGLIGIBLE_WITHOUT_TOLERANCE, |own| NEGLIGIBLE * own.min(1.0));
        // The identity's share of a peak must be under the tolerance, so p grows with the digits
        // that are wanted.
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
            room: (point_budget / POINTS_PER_COMPONENT).min(MOST_COMPONENTS as u64) as usize,
        }
    }

    /// The number of maps, with the identity.
    pub(super) const fn len(&self) -> usize {
        1 + self.components.len()
    }

    pub(super) const fn is_full(&self) -> bool {
        self.components.len() >= self.room
    }

    /// Whether one peak is much wider than another.
    pub(super) fn has_unequal_widths(&self) -> bool {
        let heights =
            || self.components.iter().map(|own| &own.0).chain(&self.broad).map(|own| own.log_peak);
        let dimension = self.geometry.as_ref().map_or(0, Geometry::dimension);
        let log_ratio = largest(heights()) + largest(heights().map(|log| -log));
        log_ratio > dimension as f64 * libm::log(UNEQUAL_WIDTHS)
    }

    /// Whether its uniform points must be those of a [`WithDirection`](super::component::WithDirection).
    pub(super) fn needs_direction(&self) -> bool {
        self.components.iter().any(|own| own.0.needs_direction())
    }

    /// Applies every map to each uniform point, with the identity first. It returns the rows of the
    /// mapped points, and ln(wⱼ/qⱼ) at each.
    ///
    /// With a `seed`, each mapped point is moved to a random image under the symmetry, so that a
    /// falsely declared symmetry cannot bias the mean.
    pub(super) fn map_points(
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

    /// ln(wⱼ/qⱼ) for each map, given a point's images under the symmetry.
    fn log_factors(&self, images: &[Vec<f64>]) -> Vec<f64> {
        let densities: Vec<_> =
            self.components.iter().map(|own| own.0.log_density(images).max(-1e9)).collect();
        let score = |(density, own): (&f64, &(Component, f64))| self.power * (density - own.1);
        let scores = || densities.iter().zip(&self.components).map(score);
        let peaks = log_sum(scores());
        let identity = -DAMPING * (peaks / self.power).powi(3);
        let total = log_sum([identity, peaks]);
        let own = scores().zip(&densities).map(|(score, density)| score - total - density);
        [identity - total].into_iter().chain(own).collect()
    }

    /// The correction of ln(wⱼ/qⱼ) for a symmetry. One component stands for a peak at each of its
    /// images. These share the integrand by the power heuristic too, since each would otherwise
    /// leave a spike in the others' tails.
    fn among_images(&self, component: &Component, images: &[Vec<f64>]) -> f64 {
        if images.len() == 1 {
            return 0.0;
        }
        let logs: Vec<_> = component.log_densities(images).collect();
        let sum = |power: f64| log_sum(logs.iter().map(|log| power * (log - logs[0])));
        sum(1.0) - sum(self.power)
    }

    /// The effective log density of the mixture at a point: the least ln(qⱼ/wⱼ). It is at least 0.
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

    /// The largest [`log_ratio`](Self::log_ratio) at the centres of the covered peaks.
    pub(super) fn log_ratio_at_centres(&self) -> f64 {
        largest(self.centres.iter().map(|centre| self.log_ratio(centre)))
    }

    /// Fits the peak that a point leads up to, and gives it a component if it needs one.
    pub(super) fn try_add_peak(
        &mut self,
        functions: &mut Functions<'_>,
        start: Sample,
        kind: Start,
    ) -> Result<Outcome, Interrupt> {
        let least = match kind {
            Start::Maximum | Start::Flank => self.log_mass + self.log_negligible,
            Start::Needed | Start::Outlier => f64::MIN,
        };
        // Until it is fitted, a peak may be as wide as the space, so its height bounds its mass.
        let mut peak = Omitted { log_mass: start.value, centre: start, is_negligible: false };
        if let Some(geometry) =
            self.geometry.as_ref().filter(|_| kind == Start::Flank || peak.log_mass >= least)
        {
            let discount =
                |row: &[f64]| if kind == Start::Outlier { self.log_density(row) } else { 0.0 };
            match Mode::fit((geometry, functions), peak.centre.clone(), &discount) {
                Ok(mode) => {
                    let component = Component::new(geometry, &mode);
                    let density = |row: &[f64]| component.log_density(&geometry.images(row));
                    let level = CROSSOVER * density(&mode.typical_point(geometry)).max(0.0);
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
                // The budget has no room for any later fit either.
                Err(Interrupt::OutOfBudget) => self.room = self.components.len(),
                Err(interrupt) => return Err(interrupt),
            }
        }
        self.omitted.push(Omitted { is_negligible: peak.log_mass < least, ..peak });
        Ok(Outcome::Omitted)
    }
}
