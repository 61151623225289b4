//! The options of a measurement, and the order of its steps.

use std::fmt;
use std::time::Duration;

use worklimit::Limit;

use super::formula::Formula;
use super::integral::Integral;
use super::measures::{self, Measures};
use super::schedule::{self, Callback};
use crate::convex::constants::{CENTURY, DEFAULT_BUDGET};
use crate::convex::solid::Solid;
use crate::error::or_missing;
use crate::{ConvexBody, Error, Estimate, Integrator, Missing, Progress};

/// The share of the time that all closed forms may take. One with too many terms must leave time
/// to sample its order instead.
const CLOSED_FORMS_SHARE: f64 = 0.6;

/// The share of what is left of that for one closed form, so that it leaves time for the others.
const ONE_FORM_SHARE: f64 = 0.5;

/// Measures convex bodies: the orders, the formula and the budget.
///
/// One time budget covers the hull and every order. The hull gets a part of it. Each order that
/// must be sampled then gets a short run, the cheapest first. Those that have not met the tolerance
/// share the remaining time, and what one does not use goes to the next. Unless time runs out, the
/// result has the same bits for any number of threads.
///
/// ```
/// use intgeo::{ConvexBody, Formula, Measurer};
///
/// let measures = Measurer::new()
///     .with_orders(&[2])
///     .with_formula(Formula::Kubota)
///     .with_progress(&|order, p| eprintln!("V_{order} = {} at {} points", p.value[0], p.points))
///     .measure(&ConvexBody::cuboid(&[1.0, 2.0, 3.0])?)?;
/// let area = measures.surface_area().unwrap();
/// assert!((area.value - 22.0).abs() < 2.0 * area.error);
/// assert!(measures.volume().is_err());
/// # Ok::<(), intgeo::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Measurer<'a> {
    orders: Option<&'a [usize]>,
    formula: Formula,
    integrator: Integrator<'a>,
    time_budget: Duration,
    progress: Option<&'a Callback<'a>>,
}

impl Default for Measurer<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Measurer<'a> {
    /// Every order, [`Formula::Best`], the default [`Integrator`], and 30 s.
    pub const fn new() -> Self {
        Self {
            orders: None,
            formula: Formula::Best,
            integrator: Integrator::new(),
            time_budget: DEFAULT_BUDGET,
            progress: None,
        }
    }

    /// Measures V_*j* for these *j* only.
    pub const fn with_orders(self, orders: &'a [usize]) -> Self {
        Self { orders: Some(orders), ..self }
    }

    /// Sets the formula.
    pub const fn with_formula(self, formula: Formula) -> Self {
        Self { formula, ..self }
    }

    /// Takes the method, seed, tolerance and point budget, which apply to each V_*j*.
    /// The integrator's own time budget and progress callback are not used. Above four
    /// dimensions the automatic choice is Sobol points, which suit long bodies. Widths in more
    /// dimensions than Sobol has (21,201) come from random points, whatever the method.
    pub const fn with_integrator(self, integrator: Integrator<'a>) -> Self {
        Self { integrator, ..self }
    }

    /// Sets the time for everything. [`Duration::MAX`] is no limit.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget, ..self }
    }

    /// Calls `progress`, on the calling thread, with an order *j* and the estimate of
    /// V_*j* so far. That has one component, and its `elapsed` counts from the start of
    /// the whole measurement. An order may be reported again later, always with more points.
    pub const fn with_progress(self, progress: &'a (dyn Fn(usize, &Progress<'_>) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Measures a body. An order that cannot be computed is [`Missing`] from the result, and the
    /// others are still given.
    ///
    /// # Errors
    ///
    /// If an order is above the body's dimension, the integrator's settings are not
    /// valid, or a [`Convex`](crate::Convex) returns what it should not.
    pub fn measure(&self, body: &ConvexBody) -> Result<Measures, Error> {
        let (n, limit) =
            (body.dimension(), &Limit::current().within(self.time_budget.min(CENTURY)));
        let clock = schedule::Clock::new(limit, self.progress);
        let mut orders = self.orders.map_or_else(|| (0..=n).collect(), <[usize]>::to_vec);
        orders.iter().try_for_each(|&order| body.check_order(order))?;
        // Closed forms cost more the further their order is below the dimension, so the highest go
        // first.
        orders.sort_unstable_by(|a, b| b.cmp(a));
        orders.dedup();

        let solid = or_missing(body.for_orders(&orders, limit))?;
        let needs_widths = solid.is_err() && orders.contains(&1);
        let for_widths = needs_widths.then(|| body.for_widths()).flatten();
        let (mut volumes, mut integrals) = (vec![Err(Missing::NotRequested); n + 1], Vec::new());
        let for_sums = limit.share(CLOSED_FORMS_SHARE);
        for order in orders {
            volumes[order] = match &solid {
                _ if order == 0 => Ok(Estimate::exact(1.0)),
                Err(reason) => Err(*reason),
                Ok(solid) => {
                    match or_missing(self.closed_form(
                        solid,
                        order,
                        &for_sums.share(ONE_FORM_SHARE),
                    ))?
                    .transpose()
                    {
                        Some(volume) => {
                            volume.and_then(|volume| match order > solid.shape.rank() {
                                true => Ok(volume),
                                false => measures::in_range(volume),
                            })
                        }
                        None => {
                            integrals.push(Integral::new(solid, order, self.formula));
                            continue;
                        }
                    }
                }
            };
        }
        integrals.extend(for_widths.iter().map(|solid| Integral::new(solid, 1, self.formula)));
        for (order, volume) in schedule::run(integrals, self.integrator, &clock)? {
            volumes[order] = volume;
        }
        let shape = solid.as_ref().ok().map(|solid| &solid.shape);
        Ok(Measures {
            volumes,
            rank: shape.map(|shape| shape.rank()),
            vertex_count: shape.and_then(|shape| shape.vertex_count()),
        })
    }

    /// V_order, or `None` if it is to be sampled.
    fn closed_form(
        &self,
        solid: &Solid,
        order: usize,
        limit: &Limit,
    ) -> Result<Option<Estimate>, Error> {
        let rank = solid.shape.rank();
        let value = match self.formula {
            _ if order > rank => return Ok(Some(Estimate::exact(0.0))),
            Formula::Crofton => None,
            Formula::Kubota if order < rank => None,
            Formula::Kubota | Formula::Best => solid.shape.closed_form(order, limit)?,
        };
        let Some(mut value) = value.map(|value| [value]) else { return Ok(None) };
        solid.restore(order, &mut value)?;
        Ok(Some(Estimate::exact(value[0])))
    }
}

impl fmt::Debug for Measurer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Measurer")
            .field("orders", &self.orders)
            .field("formula", &self.formula)
            .field("integrator", &self.integrator)
            .field("time_budget", &self.time_budget)
            .finish_non_exhaustive()
    }
}
