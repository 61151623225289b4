//! The distribution of an angle, as a table of polynomial pieces.
//!
//! The pieces are halved until the mass of each is right to about 10⁻¹⁴ of the whole. All values are
//! kept as logarithms, so a peak of any height is found by the same halving.

use std::f64::consts::PI;

use lowdisc::parts::gauss_heights;

use super::panel::{NODES, Panel};
use crate::Error;
use crate::numerics::{largest, log_sphere_area, log_sum};

/// The error of one piece, as a fraction of the total mass. It is a few rounding errors of the
/// piece's series.
const TOLERANCE: f64 = 1e-14;

/// The largest total error that is accepted if the limits below stop the refinement. A density that
/// is computed in single precision has about this.
const LOOSEST: f64 = 1e-6;

/// The most pieces. A jump takes about 40, so this allows a histogram with bins of half a degree.
const MOST_PANELS: usize = 1 << 14;

/// The most rounds of halving. They are enough for the pole of θ^(−0.85) on a circle.
const MOST_ROUNDS: usize = 400;

/// A round halves the pieces whose log error is within this of the worst. Taking the worst first
/// keeps noise from using up the pieces that a jump needs.
const LOG_ERROR_RANGE: f64 = 4.0;

/// A function of a batch of angles. Its type is erased, so that the tabulation is not compiled
/// again for each closure.
pub(super) type Density<'a, E> = &'a mut dyn FnMut(&[f64]) -> Result<Vec<f64>, E>;

/// The distribution of the angle from a centre under the uniform measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Volume {
    /// On the sphere in Rⁿ its density is proportional to sinⁿ⁻² θ.
    Sphere(usize),
    /// On SO(3) it is (2/π)·sin²(θ/2).
    Rotations,
}

impl Volume {
    /// The logarithm of the density, without the constant [`log_factor`](Self::log_factor).
    fn log_shape(self, angle: f64) -> f64 {
        match self {
            Self::Sphere(2) => 0.0,
            Self::Sphere(n) => (n - 2) as f64 * libm::log(libm::sin(angle)),
            Self::Rotations => 2.0 * libm::log(libm::sin(angle / 2.0)),
        }
    }

    fn log_factor(self) -> f64 {
        match self {
            Self::Sphere(n) => log_sphere_area(n - 1) - log_sphere_area(n),
            Self::Rotations => libm::log(2.0 / PI),
        }
    }

    /// The rounding of the logarithm grows with the power of the sine.
    fn tolerance(self) -> f64 {
        match self {
            Self::Sphere(n) => TOLERANCE.max(4.0 * n as f64 * f64::EPSILON),
            Self::Rotations => TOLERANCE,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Angle {
    volume: Volume,
    panels: Vec<Panel>,
    /// The probability below each panel, and then 1.
    below: Vec<f64>,
    log_mass: f64,
}

impl Angle {
    /// Tabulates a density against `volume`, from the pieces between the rising `breaks`.
    /// `log_density` gets a batch of angles.
    pub(super) fn new<E: From<Error>>(
        volume: Volume,
        breaks: &[f64],
        log_density: Density<'_, E>,
    ) -> Result<Self, E> {
        let mut wanted: Vec<_> = breaks.windows(2).map(|ends| [ends[0], ends[1]]).collect();
        let mut panels = Vec::new();
        for round in 1.. {
            let angles: Vec<_> = wanted.iter().flat_map(|&ends| Panel::nodes(ends)).collect();
            let logs = log_density(&angles)?;
            let pieces = wanted.iter().zip(logs.as_chunks().0);
            panels.extend(pieces.map(|(&ends, &logs)| Self::panel(volume, ends, logs)));

            let can_split = |panel: &Panel| panel.ends[1] > panel.ends[0] * (1.0 + 1e-15);
            let worst = largest(panels.iter().filter(|p| can_split(p)).map(|p| p.log_error));
            let allowed =
                log_sum(panels.iter().map(|p| p.log_mass)) + libm::log(volume.tolerance());
            if worst <= allowed || panels.len() > MOST_PANELS || round == MOST_ROUNDS {
                break;
            }
            let halves = |Panel { ends: [low, high], .. }| {
                [[low, (low + high) / 2.0], [(low + high) / 2.0, high]]
            };
            let needs_split =
                |p: &mut Panel| p.log_error >= allowed.max(worst - LOG_ERROR_RANGE) && can_split(p);
            wanted = panels.extract_if(.., needs_split).flat_map(halves).collect();
        }
        panels.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
        Ok(Self::of_panels(volume, panels)?)
    }

    /// The table of a smooth density from 0 to `last`, whose logarithm has one peak.
    pub(super) fn of_peak(
        volume: Volume,
        last: f64,
        log_density: impl Fn(f64) -> f64,
    ) -> Result<Self, Error> {
        let mut batch =
            |angles: &[f64]| Ok(angles.iter().map(|&angle| log_density(angle)).collect());
        Self::new(volume, &[0.0, last / 2.0, last], &mut batch)
    }

    fn panel(volume: Volume, ends: [f64; 2], logs: [f64; NODES]) -> Panel {
        Panel::new(ends, logs, |angle| volume.log_shape(angle))
    }

    fn of_panels(volume: Volume, panels: Vec<Panel>) -> Result<Self, Error> {
        let log_mass = log_sum(panels.iter().map(|panel| panel.log_mass));
        let worst = panels.iter().max_by(|a, b| a.log_error.total_cmp(&b.log_error));
        let angle = worst.ok_or(Error::Table)?.ends[0];
        if log_mass == f64::NEG_INFINITY {
            return Err(Error::NoMass { within: panels[panels.len() - 1].ends[1] });
        } else if log_sum(panels.iter().map(|p| p.log_error)) > log_mass + libm::log(LOOSEST) {
            return Err(Error::Rough { angle });
        }
        let (mut below, mut sum) = (vec![0.0], 0.0);
        for panel in &panels {
            sum += libm::exp(panel.log_mass - log_mass);
            below.push(sum);
        }
        below.iter_mut().for_each(|below| *below /= sum);
        Ok(Self { volume, panels, below, log_mass })
    }

    /// The numbers that define the table: each piece's upper end, and then its logarithms.
    pub(super) fn numbers(&self) -> Vec<f64> {
        self.panels.iter().flat_map(|panel| [panel.ends[1]].into_iter().chain(panel.logs)).collect()
    }

    pub(super) fn from_numbers(volume: Volume, numbers: &[f64]) -> Result<Self, Error> {
        let ((pieces, rest), mut low) = (numbers.as_chunks::<{ NODES + 1 }>(), 0.0);
        let panel = |&[high, logs @ ..]: &[f64; NODES + 1]| {
            let is_sound = low < high && high <= PI && logs.iter().all(|&log| log < f64::INFINITY);
            is_sound.then(|| Self::panel(volume, [std::mem::replace(&mut low, high), high], logs))
        };
        let panels: Option<_> = pieces.iter().map(panel).collect();
        Self::of_panels(volume, panels.filter(|_| rest.is_empty()).ok_or(Error::Table)?)
    }

    /// The logarithm of the mean of the given density under the uniform measure.
    pub(super) fn log_mean(&self) -> f64 {
        self.log_mass + self.volume.log_factor()
    }

    /// Whether the density is positive at every angle of the table, and that reaches π.
    pub(super) fn has_full_support(&self) -> bool {
        let is_positive = |panel: &Panel| panel.logs.iter().all(|log| log.is_finite());
        self.panels.last().is_some_and(|last| last.ends[1] == PI)
            && self.panels.iter().all(is_positive)
    }

    /// The angle below which lies the probability `u`.
    pub(super) fn quantile(&self, u: f64) -> f64 {
        // At exactly 0 or 1 the quantile could be anywhere in an interval that has no mass.
        let u = u.clamp(f64::EPSILON / 2.0, 1.0 - f64::EPSILON / 2.0);
        let i = self.below[1..self.panels.len()].partition_point(|&below| below <= u);
        self.panels[i].quantile((u - self.below[i]) / (self.below[i + 1] - self.below[i]))
    }

    /// The logarithm of the normalised density against the uniform measure.
    pub(super) fn log_density(&self, angle: f64) -> f64 {
        // A point that was made on the edge of a cap may be rounded to just outside it.
        let last = self.panels[self.panels.len() - 1].ends[1];
        if angle > last + 8.0 * f64::EPSILON {
            return f64::NEG_INFINITY;
        }
        let angle = if angle > last { last } else { angle };
        let panel = &self.panels[self.panels.partition_point(|panel| panel.ends[1] < angle)];
        panel.interpolant()(angle) - self.log_mean()
    }

    /// Angles and their probabilities, as a rule for trigonometric polynomials up to the degree 2`m`.
    pub(super) fn discretised(&self, m: usize) -> impl Iterator<Item = [f64; 2]> {
        let legendre = gauss_heights(3, m + Self::SPARE_NODES);
        self.significant().flat_map(move |panel| {
            let ([low, high], log_density) = (panel.ends, panel.interpolant());
            let point = |&[t, weight]: &[f64; 2]| {
                let angle = low + (high - low) * (1.0 + t) / 2.0;
                let log = log_density(angle) + self.volume.log_shape(angle) - self.log_mass;
                [angle, weight * (high - low) * libm::exp(log)]
            };
            legendre.iter().map(point).filter(|point| point[1] > 1e-40).collect::<Vec<_>>()
        })
    }

    /// The most points of [`discretised`](Self::discretised).
    pub(super) fn discretised_count(&self, m: usize) -> usize {
        self.significant().count() * (m + Self::SPARE_NODES)
    }

    /// The further Gauss–Legendre nodes of each piece, which resolve the density itself.
    const SPARE_NODES: usize = 20;

    /// The pieces with over e⁻⁸⁰ of the mass. The others do not affect a narrow peak's moments, up
    /// to about the 20th.
    fn significant(&self) -> impl Iterator<Item = &Panel> {
        self.panels.iter().filter(|panel| panel.log_mass > self.log_mass - 80.0)
    }
}
