//! What to measure, and how well.

use std::fmt;
use std::time::Duration;

use intgeo::{Formula, Method};

use super::progress::Progress;
use super::quantity::Key;

/// When an estimate is good enough.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// When the half-width of its 95% interval is this fraction of its value.
    Tolerance(f64),
    /// After this many points, at least 2, whatever the error.
    Count(u64),
}

/// Measures files, point sets, meshes and unions of balls, within one time budget.
///
/// It runs on the current Rayon pool. Unless time runs out, a report has the same bits for any
/// number of threads.
#[derive(Clone, Copy)]
#[must_use]
pub struct Measurer<'a> {
    pub(super) only: Option<&'a [Key]>,
    has_extents: bool,
    pub(super) orders: Option<&'a [usize]>,
    pub(super) formula: Formula,
    pub(super) goal: Goal,
    pub(super) time_budget: Duration,
    pub(super) method: Option<Method>,
    pub(super) seed: u64,
    pub(super) keeps_traces: bool,
    pub(super) progress: Option<&'a (dyn Fn(&Progress) + Sync)>,
}

impl Default for Measurer<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Measurer<'a> {
    /// Every measure but the extents, to a tolerance of 10⁻³ within 30 s, from points of the
    /// integrator's choice with the seed 0.
    pub const fn new() -> Self {
        Self {
            only: None,
            has_extents: false,
            orders: None,
            formula: Formula::Best,
            goal: Goal::Tolerance(1e-3),
            time_budget: Duration::from_secs(30),
            method: None,
            seed: 0,
            keeps_traces: false,
            progress: None,
        }
    }

    /// Computes only these measures, of the hull and of the body. No intrinsic volume is then
    /// reported, other than those of [`with_orders`](Self::with_orders).
    pub const fn with_only(self, keys: &'a [Key]) -> Self {
        Self { only: Some(keys), ..self }
    }

    /// Adds the hull's least and greatest width and its least box: all of [`Key::EXTENTS`].
    pub const fn with_extents(self, has_extents: bool) -> Self {
        Self { has_extents, ..self }
    }

    /// Reports the hull's intrinsic volumes V_*j* for these *j* only.
    pub const fn with_orders(self, orders: &'a [usize]) -> Self {
        Self { orders: Some(orders), ..self }
    }

    /// Sets the way to the hull's intrinsic volumes.
    pub const fn with_formula(self, formula: Formula) -> Self {
        Self { formula, ..self }
    }

    /// Sets the goal of each estimate.
    pub const fn with_goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// Sets the time for everything. Reading a file and preparing a mesh count, but are not cut
    /// short. [`Duration::MAX`] is no limit.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget, ..self }
    }

    /// Sets how the directions and subspaces are spread.
    pub const fn with_method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets the randomisation. Different seeds give independent estimates.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Fills [`Report::traces`](super::Report::traces). If a point set has only closed forms,
    /// they are then sampled as well, to show how estimates approach them.
    pub const fn with_traces(self, keeps_traces: bool) -> Self {
        Self { keeps_traces, ..self }
    }

    /// Calls `progress` on the calling thread, as each step starts and as each estimate improves.
    pub const fn with_progress(self, progress: &'a (dyn Fn(&Progress) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    pub(super) fn wants(&self, key: Key) -> bool {
        self.only.unwrap_or(Key::ALL).contains(&key)
            || (self.has_extents && Key::EXTENTS.contains(&key))
    }

    pub(super) fn wants_extents(&self) -> bool {
        Key::EXTENTS.iter().any(|&key| self.wants(key))
    }
}

impl fmt::Debug for Measurer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Measurer")
            .field("only", &self.only)
            .field("has_extents", &self.has_extents)
            .field("orders", &self.orders)
            .field("formula", &self.formula)
            .field("goal", &self.goal)
            .field("time_budget", &self.time_budget)
            .field("method", &self.method)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
