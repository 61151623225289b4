//! Measuring the points.

use std::f64::consts::SQRT_2;
use std::fmt;
use std::ops::ControlFlow;

use lowdisc::{Evenness, PointSet, Space};
use rotgrid::{Domain, GridSpace};

use super::error::Error;
use super::pairs;
use super::points::Points;
use super::report::{Prefix, Report};
use crate::{SpaceName, orientation};

/// Past this dimension the search for the covering radius misses the deepest holes.
const MAX_SEARCHED_DIMENSION: usize = 4;

/// A part of the work. Displays as a few words for a progress bar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The discrepancy and the separation.
    Pairs,
    /// The covering radius.
    Covering,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Pairs => "comparing the points in pairs",
            Self::Covering => "finding the covering radius",
        })
    }
}

impl Points {
    /// All the measures. Comparing the pairs takes O(*N*²) time, on threads.
    ///
    /// # Errors
    ///
    /// If the points are too many for the memory.
    pub fn measure(&self) -> Result<Report, Error> {
        self.measure_with_progress(|_, _| ControlFlow::Continue(()))
    }

    /// [`measure`](Self::measure), calling `progress` on this thread with the step and the part
    /// of it that is done.
    ///
    /// # Errors
    ///
    /// Those of `measure`, and [`Error::Cancelled`] if `progress` breaks. Plain points, with no
    /// weights or symmetry, are still compared to the end before that.
    pub fn measure_with_progress(
        &self,
        mut progress: impl FnMut(Step, f64) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        let (space, count) = (&self.space, self.paired);
        let first = |count: usize| &self.rows[..count * space.element_len()];
        let mut history: Vec<Prefix> = Vec::new();
        let mut record = |so_far: Prefix| {
            // Evenly spaced on a logarithmic axis, and at the powers of 2, where Sobol is best.
            let next = history.last().map_or(1, |last| last.count + last.count / 32 + 1);
            if so_far.count >= next || so_far.count.is_power_of_two() || so_far.count == count {
                history.push(so_far);
            }
            progress(Step::Pairs, (so_far.count as f64 / count as f64).powi(2))
        };
        if self.weights.is_none() && self.group.order() == 1 {
            let mut is_cancelled = false;
            PointSet::new(space, first(count))?.evenness_with_progress(|so_far| {
                let Evenness { count, discrepancy, random_discrepancy, separation, .. } = *so_far;
                let prefix = Prefix { count, discrepancy, random_discrepancy, separation };
                is_cancelled = is_cancelled || record(prefix).is_break();
            });
            if is_cancelled {
                return Err(Error::Cancelled);
            }
        } else {
            pairs::compare(self, record)?;
        }
        let last = history.last().filter(|last| last.count == count).ok_or(Error::Weights)?;
        let Prefix { mut discrepancy, mut random_discrepancy, separation, .. } = *last;
        if self.region.is_some() {
            // The discrepancy compares the points with the whole space, which they are not meant
            // to cover.
            (discrepancy, random_discrepancy, history) = (f64::NAN, f64::NAN, Vec::new());
        }

        let (chord, domain) = (Chord::of(space.name()), orientation::domain(space.name()));
        let degrees = |distance: Option<f64>| Some(chord?.degrees(distance?));
        let mut is_exact = false;
        let (covering_radius, covering_radius_degrees) = if let Some(domain) = domain {
            let angle;
            (angle, is_exact) = self.covering_angle(domain, first(self.covering), &mut progress)?;
            (chord.map(|chord| chord.distance(angle)), Some(angle))
        } else if space.cube_dimension() > MAX_SEARCHED_DIMENSION {
            (None, None)
        } else if progress(Step::Covering, 0.0).is_break() || worklimit::check().is_err() {
            return Err(Error::Cancelled);
        } else {
            let found = Some(PointSet::new(space, first(self.covering))?.covering_radius()?);
            (found, degrees(found))
        };
        Ok(Report {
            space: space.name(),
            symmetry: self.symmetry,
            group: self.group,
            region: self.region,
            is_weighted: self.is_weighted,
            total: self.rows.len() / space.element_len(),
            count,
            discrepancy,
            random_discrepancy,
            ratio: Some(discrepancy / random_discrepancy).filter(|ratio| ratio.is_finite()),
            separation,
            separation_degrees: degrees(separation),
            covering_radius,
            covering_radius_degrees,
            covering_radius_is_exact: is_exact,
            covering_count: self.covering,
            history,
        })
    }

    /// The covering radius in degrees, over the region if there is one, and whether it is exact.
    fn covering_angle(
        &self,
        domain: Domain,
        rows: &[f64],
        progress: &mut impl FnMut(Step, f64) -> ControlFlow<()>,
    ) -> Result<(f64, bool), Error> {
        let mut points = match domain {
            Domain::Rotations => {
                rows.as_chunks().0.iter().flat_map(orientation::quaternion).collect()
            }
            _ => rows.to_vec(),
        };
        for point in points.chunks_exact_mut(domain.point_len()) {
            let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
            point.iter_mut().for_each(|x| *x /= length);
        }
        let progress = |fraction| progress(Step::Covering, fraction);
        let found = match self.region {
            Some(region) => region
                .covering_radius_with_progress(&points, progress)
                .map(|radius| (radius.degrees, radius.is_exact)),
            None => GridSpace::new(domain, self.group)
                .covering_radius_degrees_with_progress(&points, progress)
                .map(|degrees| (degrees, true)),
        };
        found.map_err(|error| match error {
            rotgrid::Error::Cancelled => Error::Cancelled,
            _ => Error::Hull(error),
        })
    }
}

/// In a space where one angle separates two points, their distance is
/// diameter · sin(90° · angle / widest).
#[derive(Clone, Copy)]
struct Chord {
    diameter: f64,
    widest_degrees: f64,
}

impl Chord {
    fn of(space: SpaceName) -> Option<Self> {
        let (diameter, widest_degrees) = match space {
            SpaceName::Sphere(_)
            | SpaceName::ComplexSphere(_)
            | SpaceName::Stiefel(_, 1)
            | SpaceName::Unitary(1) => (2.0, 180.0),
            SpaceName::SpecialOrthogonal(2 | 3) => (2.0 * SQRT_2, 180.0),
            SpaceName::Grassmann(n, k) if k.min(n - k) == 1 => (1.0, 90.0),
            _ => return None,
        };
        Some(Self { diameter, widest_degrees })
    }

    fn degrees(self, distance: f64) -> f64 {
        libm::asin((distance / self.diameter).min(1.0)).to_degrees() * (self.widest_degrees / 90.0)
    }

    fn distance(self, degrees: f64) -> f64 {
        self.diameter * libm::sin((degrees * (90.0 / self.widest_degrees)).to_radians())
    }
}
