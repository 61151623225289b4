//! Kubota's and Crofton's integrals for one order.
//!
//! With c = C(n,j)·κ_n / (κ_j·κ_(n−j)), V_j is c times the mean volume of a j-shadow,
//! and c times the measure of the flats of dimension n − j that meet the body.

use std::sync::OnceLock;

use grassmann::{AffineGrassmann, Grassmann};
use lowdisc::Error::{DimensionLimit, MemoryLimit, Overflow, SizeLimit, UnsupportedMethod};
use lowdisc::{Cube, Method, Sobol, Space};
use worklimit::Limit;

use super::formula::Formula;
use crate::convex::constants::flag_coefficient;
use crate::convex::crofton::Incidence;
use crate::convex::shapes::Sum;
use crate::convex::solid::Solid;
use crate::{Error, Estimate, Integrator, Missing};

/// Up to this dimension the integrator's automatic choice needs a half to a fifth as many points as
/// Sobol points do. Above it, orbits save up to half on a round body. But they are randomly
/// rotated, so on a body that is long along its first axes they need up to seven times as many.
const MOST_FOR_RULES: usize = 4;

/// What the integrand samples.
#[derive(Clone, Copy)]
enum Sample<'a> {
    /// Projections, with the shape's relative cost of one.
    Shadows(f64),
    Terms(&'a dyn Sum),
    Flats,
}

pub(super) struct Integral<'a> {
    solid: &'a Solid,
    pub(super) order: usize,
    sample: Sample<'a>,
}

impl<'a> Integral<'a> {
    pub(super) fn new(solid: &'a Solid, order: usize, formula: Formula) -> Self {
        let shape = &*solid.shape;
        let cost = (order < shape.rank()).then(|| shape.shadow_cost(order)).flatten();
        let (shadows, terms) = (cost.map(Sample::Shadows), shape.as_sum().map(Sample::Terms));
        let sample = match formula {
            Formula::Best => terms.or(shadows),
            Formula::Kubota => shadows.or(terms),
            Formula::Crofton => None,
        };
        Self { solid, order, sample: sample.unwrap_or(Sample::Flats) }
    }

    /// A relative cost of one shadow, by which the orders are ranked, if shadows are sampled.
    pub(super) fn shadow_cost(&self) -> Option<f64> {
        if let Sample::Shadows(cost) = self.sample { Some(cost) } else { None }
    }

    /// Whether an estimate can be reported. One from flats cannot until about 16 of them have met
    /// the shape, which brings its error under half of its value.
    pub(super) fn is_reliable(&self, estimate: &Estimate) -> bool {
        !matches!(self.sample, Sample::Flats) || 2.0 * estimate.error < estimate.value
    }

    /// Estimates V_j. A shadow that is unfinished at the deadline fails the run.
    pub(super) fn estimate(
        &self,
        integrator: Integrator<'_>,
        limit: &Limit,
    ) -> Result<Estimate, Error> {
        let (shape, order) = (&*self.solid.shape, self.order);
        let (n, too_large) = (shape.rank(), |_| Missing::MethodLimit.at(order));
        let coefficient = flag_coefficient(n, order);
        match self.sample {
            Sample::Shadows(_) => {
                let integrator = match (n, order) {
                    (..=MOST_FOR_RULES, _) => integrator,
                    // No other method reaches so far, and none would gain anything there.
                    (_, 1) if n > Sobol::MAX_DIMENSION => integrator.with_method(Method::Random),
                    _ => integrator.or_method(Method::Sobol),
                };
                let subspaces =
                    Grassmann::new(n, shape.side(order).rank(n, order)).map_err(too_large)?;
                self.integrate(integrator, &subspaces, coefficient, |bases, volumes| {
                    shape.shadows(order, bases, volumes, limit)
                })
            }
            Sample::Terms(sum) => {
                self.integrate(integrator, &Cube::new(order)?, 1.0, |cubes, values| {
                    for (cube, value) in cubes.chunks_exact(order).zip(values) {
                        limit.check().map_err(|_| Missing::OutOfTime.at(order))?;
                        *value = sum.draw(cube);
                    }
                    Ok(())
                })
            }
            Sample::Flats => {
                let (centre, radius) = shape.bounding_ball()?;
                let flats = AffineGrassmann::new(n - order, centre.clone().into(), radius)
                    .map_err(too_large)?;
                self.integrate(integrator, &flats, coefficient * flats.measure(), |rows, values| {
                    let mut incidence = Incidence::new(shape);
                    for (row, value) in rows.chunks_exact(flats.element_len()).zip(&mut *values) {
                        *value = f64::from(incidence.meets(row, &centre)?);
                    }
                    Ok(())
                })
            }
        }
    }

    fn integrate(
        &self,
        integrator: Integrator<'_>,
        space: &impl Space,
        factor: f64,
        evaluate: impl Fn(&[f64], &mut [f64]) -> Result<(), Error> + Sync,
    ) -> Result<Estimate, Error> {
        let order = self.order;
        let failure = OnceLock::new();
        let attempt = |rows: &[f64], values: &mut [f64]| {
            failure.get().cloned().map_or_else(|| evaluate(rows, values), Err)?;
            values.iter_mut().for_each(|value| *value *= factor);
            self.solid.restore(order, values)
        };
        let result = integrator.integrate_rows(space, 1, || {
            |rows: &[f64], values: &mut [f64]| {
                // The integrator stops at the first value that is not finite.
                if let Err(error) = attempt(rows, values) {
                    failure.get_or_init(|| error);
                    values.fill(f64::NAN);
                }
            }
        });
        match (failure.into_inner(), result) {
            (Some(error), _) => Err(error),
            (None, Ok(mean)) => Ok(mean.map(|components| components[0])),
            (None, Err(Overflow)) => Err(Missing::OutOfRange.at(order)),
            (
                None,
                Err(
                    SizeLimit { .. }
                    | DimensionLimit { .. }
                    | MemoryLimit { .. }
                    | UnsupportedMethod { .. },
                ),
            ) => Err(Missing::MethodLimit.at(order)),
            (None, Err(error)) => Err(error.into()),
        }
    }
}
