//! Kubota's and Crofton's integrals for one order.
//!
//! With c = C(n,j)·κ_n / (κ_j·κ_(n−j)), V_j is c times the mean volume of a j-shadow,
//! and c times the measure of the flats of dimension n − j that meet the body.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use grassmann::{AffineGrassmann, Grassmann};
use lowdisc::Space;

use super::{Formula, Missing};
use crate::convex::constants::flag_coefficient;
use crate::convex::crofton::Incidence;
use crate::convex::deadline::Deadline;
use crate::convex::solid::Solid;
use crate::{Error, Estimate, Integrator};

/// With fewer hits, the replicates' means are too far from normal for their interval.
const LEAST_HITS: u64 = 16;

pub(super) struct Integral<'a> {
    solid: &'a Solid,
    pub(super) order: usize,
    /// The shape's figure for the cost of a shadow, or `None` for Crofton's formula.
    pub(super) shadow_cost: Option<f64>,
    /// The flats that have met the shape in the latest run.
    hits: AtomicU64,
}

impl<'a> Integral<'a> {
    pub(super) fn new(solid: &'a Solid, order: usize, formula: Formula) -> Self {
        let has_shadows = formula != Formula::Crofton && order < solid.shape.rank();
        let shadow_cost = has_shadows.then(|| solid.shape.shadow_cost(order)).flatten();
        Self { solid, order, shadow_cost, hits: AtomicU64::new(0) }
    }

    /// Whether the latest run has yet seen enough for its interval to mean anything.
    pub(super) fn is_informed(&self) -> bool {
        self.shadow_cost.is_some() || self.hits.load(Relaxed) >= LEAST_HITS
    }

    /// Estimates V_j. An evaluation that is still running at the deadline fails the run.
    pub(super) fn estimate(
        &self,
        integrator: Integrator<'_>,
        deadline: Deadline,
    ) -> Result<Estimate, Error> {
        let (shape, order) = (&*self.solid.shape, self.order);
        let (n, too_large) = (shape.rank(), |_| Missing::MethodLimit.at(order));
        if self.shadow_cost.is_some() {
            let subspaces =
                Grassmann::new(n, shape.side(order).rank(n, order)).map_err(too_large)?;
            return self.integrate(integrator, &subspaces, 1.0, |bases, volumes| {
                shape.shadows(order, bases, volumes, deadline)
            });
        }
        self.hits.store(0, Relaxed);
        let (centre, radius) = shape.bounding_ball()?;
        let flats =
            AffineGrassmann::new(n - order, centre.clone().into(), radius).map_err(too_large)?;
        self.integrate(integrator, &flats, flats.measure(), |rows, values| {
            let mut incidence = Incidence::new(shape);
            for (row, value) in rows.chunks_exact(flats.element_len()).zip(&mut *values) {
                *value = f64::from(incidence.meets(row, &centre)?);
            }
            self.hits.fetch_add(values.iter().sum::<f64>() as u64, Relaxed);
            Ok(())
        })
    }

    fn integrate(
        &self,
        integrator: Integrator<'_>,
        space: &impl Space,
        measure: f64,
        evaluate: impl Fn(&[f64], &mut [f64]) -> Result<(), Error> + Sync,
    ) -> Result<Estimate, Error> {
        let order = self.order;
        let factor = measure * flag_coefficient(self.solid.shape.rank(), order);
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
        use lowdisc::Error::{DimensionLimit, MemoryLimit, Overflow, SizeLimit};
        match (failure.into_inner(), result) {
            (Some(error), _) => Err(error),
            (None, Ok(mean)) => {
                Ok(Estimate::new(mean.value[0], mean.error[0], mean.points, mean.stop))
            }
            (None, Err(Overflow)) => Err(Missing::OutOfRange.at(order)),
            (None, Err(SizeLimit { .. } | DimensionLimit { .. } | MemoryLimit { .. })) => {
                Err(Missing::MethodLimit.at(order))
            }
            (None, Err(error)) => Err(error.into()),
        }
    }
}
