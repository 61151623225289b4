//! Unions of balls.

use std::ops::Range;
use std::{fmt, sync::OnceLock};

use lowdisc::{Estimate, Integrator};

use super::align::aligned;
use super::cover::{Cover, Line, ball_volume, cauchy_ratio};
use super::intervals::Intervals;
use super::plan;
use super::units::{Units, check_count, leading, unit_direction};
use crate::Error;
use crate::check::{MAX_POINT_DIMENSION, check_len, check_points};

/// The least that the largest radius may be, as a part of the shape's size. A line is then
/// placed on that ball to about four digits.
const LEAST_RADIUS: f64 = 1e-12;

/// A union of balls in any dimension, such as a molecule.
///
/// The balls may overlap, touch, repeat or lie inside each other: every point counts once.
/// Balls of radius 0 add nothing. A single ball has closed forms, as do balls on a line
/// (*n* = 1), and the volume and area of balls that do not overlap.
///
/// ```
/// use intgeo::{BallUnion, Integrator};
///
/// let pair = BallUnion::new(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0], &[1.0, 1.0], 3)?;
/// let shadow = pair.mean_shadow(&Integrator::new())?;
/// assert!((shadow.value - 4.661_632_6).abs() < 2.0 * shadow.error);
/// # Ok::<(), intgeo::Error>(())
/// ```
#[derive(Clone)]
pub struct BallUnion {
    dimension: usize,
    units: Units,
    /// The distinct balls of positive radius, if there are any.
    balls: Option<Cover>,
    /// The balls that lines are drawn through.
    targets: OnceLock<Cover>,
}

#[derive(Clone, Copy)]
enum Measure {
    Shadow,
    SurfaceArea,
    Volume,
}

impl BallUnion {
    /// The union of the balls with these centres and radii. The centres come one after
    /// another, with `dimension` coordinates each. It takes O(*N* log *N*) time.
    ///
    /// # Errors
    ///
    /// If there is no ball or more than 2³⁰, `dimension` is 0 or past 2²⁰, there are not
    /// `dimension` coordinates for each radius, a number is not finite, a radius is negative,
    /// or the balls are spread over more than about 10¹² times the largest radius.
    pub fn new(centres: &[f64], radii: &[f64], dimension: usize) -> Result<Self, Error> {
        check_points(centres, dimension, MAX_POINT_DIMENSION)?;
        check_len(centres.len(), radii.len().saturating_mul(dimension))?;
        check_count(radii.len())?;
        if let Some(index) = radii.iter().position(|r| !(r.is_finite() && *r >= 0.0)) {
            return Err(Error::Radius { index, radius: radii[index] });
        }

        let mut balls: Vec<_> = centres.chunks_exact(dimension).zip(radii).collect();
        if radii.iter().any(|&radius| radius > 0.0) {
            balls.retain(|ball| *ball.1 > 0.0);
        }
        // Of the balls about one centre, the largest comes first and is kept.
        balls.sort_by(|a, b| (a.0, b.1).partial_cmp(&(b.0, a.1)).expect("the numbers are finite"));
        balls.dedup_by_key(|ball| ball.0);

        let largest = radii.iter().copied().fold(0.0, f64::max);
        let units = Units::of(dimension, balls.iter().map(|ball| ball.0), largest);
        if largest > 0.0 && largest / units.scale < LEAST_RADIUS {
            return Err(Error::TooSparse { ratio: largest / units.scale, limit: LEAST_RADIUS });
        }
        let centres: Vec<_> = balls.iter().flat_map(|ball| units.convert(ball.0)).collect();
        let radii: Vec<_> = balls.iter().map(|ball| ball.1 / units.scale).collect();
        let balls = (largest > 0.0).then(|| Cover::new(dimension, &centres, &radii));
        Ok(Self { dimension, units, balls, targets: OnceLock::new() })
    }

    /// The number of coordinates of a centre, *n*.
    pub const fn dimension(&self) -> usize {
        self.dimension
    }

    /// The (*n* − 1)-volume of the projection along a direction, of any length.
    ///
    /// # Errors
    ///
    /// If the direction is zero, not finite or of another dimension, and as for
    /// [`mean_shadow`](Self::mean_shadow).
    pub fn shadow_along(
        &self,
        direction: &[f64],
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        let direction = unit_direction(direction, self.dimension)?;
        self.measure(Measure::Shadow, Some(&direction), integrator)
    }

    /// The mean of the [shadow](Self::shadow_along) over all directions.
    ///
    /// # Errors
    ///
    /// If the integrator's options are not valid, or the result is outside 10^±290.
    pub fn mean_shadow(&self, integrator: &Integrator<'_>) -> Result<Estimate, Error> {
        self.measure(Measure::Shadow, None, integrator)
    }

    /// The (*n* − 1)-volume of the boundary, with that of any cavities, from the number of
    /// times that lines cross it.
    ///
    /// # Errors
    ///
    /// As for [`mean_shadow`](Self::mean_shadow).
    pub fn surface_area(&self, integrator: &Integrator<'_>) -> Result<Estimate, Error> {
        self.measure(Measure::SurfaceArea, None, integrator)
    }

    /// The *n*-volume, from the length of lines inside it.
    ///
    /// # Errors
    ///
    /// As for [`mean_shadow`](Self::mean_shadow).
    pub fn volume(&self, integrator: &Integrator<'_>) -> Result<Estimate, Error> {
        self.measure(Measure::Volume, None, integrator)
    }

    fn measure(
        &self,
        measure: Measure,
        direction: Option<&[f64]>,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        let Some(balls) = &self.balls else { return Ok(Estimate::exact(0.0)) };
        let (n, units) = (self.dimension, &self.units);
        let cauchy = cauchy_ratio(n);
        let (order, factor) = match measure {
            Measure::Shadow => (n - 1, 1.0),
            Measure::SurfaceArea => (n - 1, cauchy),
            Measure::Volume => (n, 1.0),
        };
        let largest = ball_volume(order, balls.largest_radius() * units.scale);
        let largest = units.in_range(factor * largest, order)?;
        if balls.tree.parts.len() == 1 {
            return Ok(Estimate::exact(largest));
        }
        if n == 1 {
            let mut inside = Intervals::default();
            let axis = Line { point: vec![0.0], direction: vec![1.0] };
            balls.chords(&axis, |_, chord| inside.insert(chord));
            return Ok(Estimate::exact(match measure {
                Measure::Shadow => 1.0,
                Measure::SurfaceArea => 2.0 * inside.pieces().len() as f64,
                Measure::Volume => units.restore(inside.length(), 1)?,
            }));
        }
        if !matches!(measure, Measure::Shadow) && balls.is_disjoint() {
            let each =
                balls.tree.parts.iter().map(|ball| ball_volume(order, ball.radius * units.scale));
            return Ok(Estimate::exact(units.in_range(factor * each.sum::<f64>(), order)?));
        }
        if let (Measure::Shadow, 3) = (measure, n) {
            let rotated = direction.is_none().then(|| aligned(balls)).flatten();
            let (balls, direction) = (rotated.as_ref().unwrap_or(balls), direction.map(leading));
            let line = balls.trial_line();
            if let Some(shadow) =
                plan::shadow_by_planes(&balls.tree, units, direction, line, integrator)?
            {
                return Ok(shadow);
            }
        }

        let targets = self.targets.get_or_init(|| {
            Cover::around(&balls.tree, n, |parts, centre| enclose(balls, parts, centre))
        });
        let integrand = || {
            let mut inside = Intervals::default();
            move |line: &Line| {
                inside.clear();
                balls.chords(line, |_, chord| inside.insert(chord));
                match measure {
                    Measure::Shadow => f64::from(!inside.pieces().is_empty()),
                    Measure::SurfaceArea => cauchy * inside.pieces().len() as f64,
                    Measure::Volume => units.scale * inside.length(),
                }
            }
        };
        targets.integrate(units, direction, integrator, integrand)
    }
}

/// Writes the centre of a ball around some of the balls, and returns its radius.
fn enclose(balls: &Cover, parts: Range<usize>, centre: &mut [f64]) -> f64 {
    let members = || parts.clone().map(|i| (balls.centre(i), balls.tree.parts[i].radius));
    for (axis, middle) in centre.iter_mut().enumerate() {
        let low = members().map(|(x, r)| x[axis] - r).fold(f64::INFINITY, f64::min);
        let high = members().map(|(x, r)| x[axis] + r).fold(f64::NEG_INFINITY, f64::max);
        *middle = low.midpoint(high);
    }
    let squared = |x: &[f64]| x.iter().zip(&*centre).map(|(x, c)| (x - c) * (x - c)).sum::<f64>();
    members().map(|(x, r)| squared(x).sqrt() + r).fold(0.0, f64::max)
}

impl fmt::Debug for BallUnion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BallUnion")
            .field("dimension", &self.dimension)
            .field("balls", &self.balls.as_ref().map_or(0, |balls| balls.tree.parts.len()))
            .finish_non_exhaustive()
    }
}
