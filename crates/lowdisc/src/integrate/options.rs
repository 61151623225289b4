use std::{fmt, time::Duration};

use super::estimate::{PointKind, Progress};
use super::tolerance::{Goal, Tolerance};
use crate::space::RuleDesign;
use crate::{Design, Error, Method, Rule};

/// The most replicates of one design. The limit bounds the memory that their sums take.
pub(super) const MOST_REPLICATES: u64 = 1 << 12;

/// Averages a function over a space, with a 95% interval.
///
/// It evaluates the function on several independently randomised sets of evenly spread points,
/// called *replicates*. The weighted mean of their means is the value, and their spread gives the
/// interval. It continues until the tolerance is met or a budget is spent. It first tests the
/// tolerance after 512 evaluations, or after 32 if they are [expensive](Cost::Dear). On a quotient
/// by a symmetry it tests it sooner, since each point stands for all its images.
///
/// **By default it chooses** among the space's quadrature rules, orbits of finite groups and Sobol
/// points, and sets their sizes from the errors that it observes.
/// [`Estimate::scheme`](crate::Estimate) says what it used. To choose the points yourself, call
/// [`with_method`](Self::with_method), [`with_design`](Self::with_design) or
/// [`with_rule`](Self::with_rule). [`resume`](Self::resume) continues an earlier run.
///
/// The work is shared among the threads of the current rayon pool. Unless the time budget ends
/// it, the result has the same bits for any number of them.
///
/// The thread's [`Limit`](worklimit::Limit) ends a run as the time budget does, and can be cancelled.
///
/// If a handful of points carry most of the variance, the integrand has a peak that is not yet
/// resolved. The integrator then continues, and if a budget stops it, it marks the estimate as
/// doubtful. No interval can allow for a feature so narrow that no point has hit it.
///
/// ```
/// use lowdisc::{Cube, Integrator, Stop, Tolerance};
///
/// let moments = Integrator::new()
///     .with_tolerance(Tolerance::Absolute(1e-6))
///     .with_progress(&|p| eprintln!("{} points: {:?}", p.points, p.value))
///     .integrate(&Cube::new(2)?, |x| [x[0] * x[1], x.norm_squared()])?;
/// assert_eq!(moments.stop, Stop::Tolerance);
/// assert!((moments.value[1] - 2.0 / 3.0).abs() < 2e-6);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Integrator<'a> {
    pub(super) points: Points<'a>,
    pub(super) replicates: Option<u64>,
    pub(super) cost: Cost,
    pub(super) seed: u64,
    pub(super) goal: Goal<'a>,
    pub(super) point_budget: u64,
    pub(super) time_budget: Option<Duration>,
    pub(super) progress: Option<&'a (dyn Fn(&Progress<'_>) + Sync)>,
    pub(super) gives_point: bool,
    pub(super) checks_symmetry: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Points<'a> {
    Automatic,
    Method(Method),
    Design(&'a Design),
    Rule(&'a RuleDesign),
}

impl Points<'_> {
    /// What the caller has chosen.
    pub(super) const fn kind(self) -> Option<PointKind> {
        match self {
            Self::Automatic => None,
            Self::Method(method) => Some(PointKind::Method(method)),
            Self::Design(_) => Some(PointKind::Design),
            Self::Rule(_) => Some(PointKind::Rule),
        }
    }
}

/// What an evaluation of the integrand costs, which tells the automatic choice how much time
/// better points are worth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cost {
    /// About as much as making a point. Only sets that are quick to build are tried.
    #[default]
    Cheap,
    /// Expensive: a millisecond or more. `lattice` sets, which take seconds to build, are tried
    /// too, and so are the orbits and rules of the largest spaces. The tolerance is first tested
    /// after 32 evaluations.
    Dear,
}

impl Default for Integrator<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Integrator<'a> {
    /// The automatic choice of points with seed 0, a relative tolerance of 10⁻³ on the
    /// [norm](Tolerance::Norm), a budget of 2²⁴ points, and no limit on time.
    pub const fn new() -> Self {
        Self {
            points: Points::Automatic,
            replicates: None,
            cost: Cost::Cheap,
            seed: 0,
            goal: Goal::Tolerance(Tolerance::Norm { absolute: 0.0, relative: 1e-3 }),
            point_budget: 1 << 24,
            time_budget: None,
            progress: None,
            gives_point: false,
            checks_symmetry: true,
        }
    }

    /// Uses 16 replicates of one method, and doubles their length at each step. Every evaluation is
    /// kept.
    ///
    /// Lattices cannot be extended, so each step takes new ones with four times the points. They
    /// are best used with [`with_count`](Self::with_count).
    pub const fn with_method(self, method: Method) -> Self {
        Self { points: Points::Method(method), ..self }
    }

    /// [`with_method`](Self::with_method), unless points have been chosen already.
    #[doc(hidden)]
    pub const fn or_method(self, method: Method) -> Self {
        if matches!(self.points, Points::Automatic) { self.with_method(method) } else { self }
    }

    /// Uses 16 replicates of your own design, and doubles their length at each step. Once they have
    /// all the design's points, more replicates are added, up to 4096. [`Design::from_source`] and
    /// [`Design::shifted`] make a design from a [`PointSource`](crate::PointSource).
    pub const fn with_design(self, design: &'a Design) -> Self {
        Self { points: Points::Design(design), ..self }
    }

    /// Uses 16 randomly rotated replicates of one quadrature rule, and adds more as needed, up to
    /// 4096. The first 16, or as many as the point budget allows, are evaluated even past the time
    /// budget.
    pub const fn with_rule<S>(self, rule: &'a Rule<S>) -> Self {
        Self { points: Points::Rule(&rule.design), ..self }
    }

    /// Fixes the number of replicates, from 2 to 4096. With fewer than 8, the interval misses too
    /// often on an integrand with a peak or a pole.
    pub const fn with_copies(self, copies: u64) -> Self {
        Self { replicates: Some(copies), ..self }
    }

    /// Tells the automatic choice what an evaluation costs.
    pub const fn with_cost(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    /// Sets the seed. Randomisation *r* has the seed [`derive_seed`](crate::derive_seed)`(seed, r)`.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the tolerance.
    pub const fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { goal: Goal::Tolerance(tolerance), ..self }
    }

    /// Sets a tolerance of your own on each component. `bounds` gets the components' values so far,
    /// and writes the error that each may have. A bound that is not positive is never met.
    ///
    /// ```
    /// use lowdisc::{Cube, Integrator};
    ///
    /// let bounds = |_: &[f64], bounds: &mut [f64]| bounds.copy_from_slice(&[1e-2, 1e-6]);
    /// let mean = Integrator::new().with_bounds(&bounds).integrate(&Cube::new(2)?, |x| [x[0], x[1]])?;
    /// assert!(mean.error[1] <= 1e-6);
    /// # Ok::<(), lowdisc::Error>(())
    /// ```
    pub const fn with_bounds(self, bounds: &'a (dyn Fn(&[f64], &mut [f64]) + Sync)) -> Self {
        Self { goal: Goal::Bounds(bounds), ..self }
    }

    /// Makes the error for a value that is NaN or infinite
    /// [`NotFiniteAt`](crate::Error::NotFiniteAt), which holds the point. By default it is
    /// [`NotFinite`](crate::Error::NotFinite), which holds only its index and seed.
    pub const fn with_point_in_errors(self) -> Self {
        Self { gives_point: true, ..self }
    }

    /// Assumes that the integrand has the symmetry of the quotient, and evaluates it only in the
    /// fundamental zone. If the integrand lacks the symmetry, the mean is then wrong and nothing
    /// warns of it.
    ///
    /// By default the integrand is compared at a few points and their images, and a clear difference is
    /// the error [`FalseSymmetry`](crate::Error::FalseSymmetry). Each point is also evaluated at a random
    /// one of its images, so that an asymmetry which is too small or too rare for that adds to the error bar.
    pub const fn without_symmetry_check(self) -> Self {
        Self { checks_symmetry: false, ..self }
    }

    /// Sets the most evaluations to make, at least 2.
    pub const fn with_point_budget(self, point_budget: u64) -> Self {
        Self { point_budget, ..self }
    }

    /// Makes `count` evaluations, whatever the error. This is a point budget with no tolerance. If
    /// you have chosen `lattice` or a rule, the count is rounded down to whole replicates.
    pub const fn with_count(self, count: u64) -> Self {
        self.with_point_budget(count).with_tolerance(Tolerance::None)
    }

    /// Sets the time after which no more work is started. One point of each
    /// randomisation is evaluated in any case.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget: Some(time_budget), ..self }
    }

    /// Calls `progress` on the calling thread after each round, and several times
    /// a second in between.
    pub const fn with_progress(self, progress: &'a (dyn Fn(&Progress<'_>) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Checks the options that do not depend on the space.
    pub(super) fn check(&self) -> Result<(), Error> {
        if let Goal::Tolerance(tolerance) = self.goal {
            tolerance.check()?;
        }
        if self.point_budget < 2 {
            return Err(Error::CountLimit { count: self.point_budget, least: 2, most: u64::MAX });
        }
        match self.replicates {
            Some(copies) if !(2..=MOST_REPLICATES).contains(&copies) => {
                Err(Error::Copies { copies, most: MOST_REPLICATES })
            }
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Integrator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integrator")
            .field("points", &self.points)
            .field("copies", &self.replicates)
            .field("cost", &self.cost)
            .field("seed", &self.seed)
            .field("tolerance", &self.goal)
            .field("point_budget", &self.point_budget)
            .field("time_budget", &self.time_budget)
            .finish_non_exhaustive()
    }
}
