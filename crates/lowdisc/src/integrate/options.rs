use std::{fmt, time::Duration};

use super::estimate::{PointKind, Progress};
use super::tolerance::{Goal, Tolerance};
use crate::space::RuleDesign;
use crate::{Design, Method, Rule};

/// Averages a function over a space, with a 95% interval.
///
/// It evaluates independent randomisations of even sets of points. The weighted mean of their means
/// is the value, and their spread gives the interval. It goes on until the tolerance is met or a
/// budget is spent, and first tries the tolerance at 512 points, or at 32
/// [expensive](Cost::Dear) ones. On a quotient a point counts as all its images.
///
/// **By default it chooses** among the space's quadrature rules, orbits and Sobol points, and sets
/// their sizes from the errors that it sees. [`Estimate::scheme`](crate::Estimate) says what it
/// used. [`with_method`](Self::with_method), [`with_design`](Self::with_design) and
/// [`with_rule`](Self::with_rule) choose for it. [`resume`](Self::resume) goes on from an earlier run.
///
/// The work is shared among the threads of the current rayon pool. Unless the time budget ends
/// it, the result has the same bits for any number of them.
///
/// The thread's [`Limit`](worklimit::Limit) ends a run as the time budget does, and can be cancelled.
///
/// While a handful of points carry most of the variance it goes on, and if a budget stops it the
/// estimate is marked as doubtful. No interval can allow for a feature so narrow that no point
/// has met it.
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
    pub(super) copies: Option<u64>,
    pub(super) cost: Cost,
    pub(super) seed: u64,
    pub(super) goal: Goal<'a>,
    pub(super) point_budget: u64,
    pub(super) time_budget: Option<Duration>,
    pub(super) progress: Option<&'a (dyn Fn(&Progress<'_>) + Sync)>,
    pub(super) gives_point: bool,
    pub(super) checks_symmetry: bool,
    /// How many times smaller the space is than the one that it is a quotient of. A run sets it.
    pub(super) zones: u64,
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
    /// A millisecond or more. `lattice` sets, which take seconds to build, are tried too, and so
    /// are the orbits and rules of the largest spaces. A tolerance is first tried at 32 points.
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
            copies: None,
            cost: Cost::Cheap,
            seed: 0,
            goal: Goal::Tolerance(Tolerance::Norm { absolute: 0.0, relative: 1e-3 }),
            point_budget: 1 << 24,
            time_budget: None,
            progress: None,
            gives_point: false,
            checks_symmetry: true,
            zones: 1,
        }
    }

    /// Uses 16 copies of one method, and doubles their length, keeping every evaluation.
    ///
    /// Lattices cannot be extended, so each try starts afresh with four times the points: use
    /// them with [`with_count`](Self::with_count).
    pub const fn with_method(self, method: Method) -> Self {
        Self { points: Points::Method(method), ..self }
    }

    /// [`with_method`](Self::with_method), unless points have been chosen already.
    #[doc(hidden)]
    pub const fn or_method(self, method: Method) -> Self {
        if matches!(self.points, Points::Automatic) { self.with_method(method) } else { self }
    }

    /// Uses 16 copies of your own design, and doubles their length. If it ends first, whole
    /// copies are added, up to 4096. [`Design::from_source`] and [`Design::shifted`] make one
    /// from a [`PointSource`](crate::PointSource).
    pub const fn with_design(self, design: &'a Design) -> Self {
        Self { points: Points::Design(design), ..self }
    }

    /// Uses 16 whole copies of one rule, each turned anew, and adds more, up to 4096. The first 16,
    /// or as many as the point budget has room for, are evaluated whatever the time.
    pub const fn with_rule<S>(self, rule: &'a Rule<S>) -> Self {
        Self { points: Points::Rule(&rule.design), ..self }
    }

    /// Fixes the number of copies, from 2 to 4096. Under 8 they cover skewed errors badly.
    pub const fn with_copies(self, copies: u64) -> Self {
        Self { copies: Some(copies), ..self }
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

    /// Takes the symmetry of a quotient on trust, and evaluates the integrand only in its fundamental
    /// zone. The mean is then silently wrong if the integrand lacks the symmetry.
    ///
    /// By default the integrand is compared at a few points and their images, and a clear difference is
    /// the error [`FalseSymmetry`](crate::Error::FalseSymmetry). Each point is also evaluated at a random
    /// one of its images, so that an asymmetry which is too small or too rare for that adds to the error bar.
    pub const fn without_symmetry_check(self) -> Self {
        Self { checks_symmetry: false, ..self }
    }

    /// The points before a tolerance is first tried. Fewer miss too many small features, which is a
    /// risk worth taking only if they are expensive. In a quotient each stands for all its images, but
    /// three sets need 16 between them.
    pub(super) fn least_points(&self) -> u64 {
        let points = match self.cost {
            Cost::Cheap => 512,
            Cost::Dear => 32,
        };
        (points / self.zones).max(16)
    }

    /// Sets the most evaluations to make, at least 2.
    pub const fn with_point_budget(self, point_budget: u64) -> Self {
        Self { point_budget, ..self }
    }

    /// Makes `count` evaluations, whatever the error: a point budget with no
    /// tolerance. A `lattice` or a rule that you have chosen rounds it down to whole copies.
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
}

impl fmt::Debug for Integrator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integrator")
            .field("points", &self.points)
            .field("copies", &self.copies)
            .field("cost", &self.cost)
            .field("seed", &self.seed)
            .field("tolerance", &self.goal)
            .field("point_budget", &self.point_budget)
            .field("time_budget", &self.time_budget)
            .finish_non_exhaustive()
    }
}
