//! The options of a weighted mean, and the ways to give it its two functions.

use std::convert::Infallible;
use std::fmt;
use std::sync::OnceLock;
use std::time::Duration;

use lowdisc::parts::{
    Budget, Evaluator, Failures, Function, Halt, RowSpace, check_len, on_elements,
};
use lowdisc::{Cost, Integrator, Method, Space, Tolerance, Value};
use worklimit::Limit;

use super::functions::{Batch, Functions, Interrupt};
use super::goal::Goal;
use super::mean::WeightedMean;
use super::run::{Options, run};
use crate::{CallError, Error};

/// The smallest point budget. It leaves one evaluation for the search, one for the pilot estimate,
/// and a few for an interval.
const LEAST_POINTS: u64 = 16;

/// Averages a function under a weight exp(*g*) that may be sharply peaked, and finds the weight's
/// normalising constant.
///
/// On spheres, Grassmannians and SO(3) in up to 200 dimensions, and on their quotients, it searches
/// for the peaks of *g* and concentrates its points there, by importance sampling. The cost then
/// hardly depends on the peaks' widths. If a point later lands on a peak that the search missed,
/// that peak is added, or else the result is marked as doubtful. **A peak that no point comes near
/// can be missed**, which [`with_resolution`](Self::with_resolution) rules out. On any other space,
/// such as a product or a distribution, it uses the space's own points.
///
/// It works in logarithms, so *g* may be of any size. Where *g* is −∞ the integrand is not called.
/// The result has the same bits for any number of threads, unless there is a time budget. The
/// thread's [`Limit`] ends a run as the time budget does, and can be cancelled.
///
/// ```
/// use orientdist::WeightedIntegrator;
/// use orientdist::orthoseq::Sphere;
///
/// let found = WeightedIntegrator::new().integrate(&Sphere::new(3)?, |x| 1.0 - x[2], |x| 1e6 * x[2])?;
/// assert!((found.mean.value - 1e-6).abs() < 2e-9 && found.mean.points < 10_000);
/// assert!((found.log_normalizer.value - (1e6 - 2e6_f64.ln())).abs() < 1e-3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct WeightedIntegrator<'a> {
    options: Options<'a>,
    time_budget: Duration,
}

impl Default for WeightedIntegrator<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> WeightedIntegrator<'a> {
    /// The defaults of [`Integrator::new`]: the seed 0, a relative tolerance of 10⁻³ on the norm, and a
    /// budget of 2²⁴ evaluations.
    pub const fn new() -> Self {
        let options = Options {
            integrator: Integrator::new(),
            goal: Goal::Tolerance(Tolerance::Norm { absolute: 0.0, relative: 1e-3 }),
            seed: 0,
            point_budget: 1 << 24,
            resolution: None,
            checks_symmetry: true,
        };
        Self { options, time_budget: Duration::MAX }
    }

    /// Sets the tolerance on the mean. Its relative part also bounds the absolute error of
    /// [`log_normalizer`](WeightedMean::log_normalizer). If it has no relative part, its absolute
    /// part does.
    pub const fn with_tolerance(mut self, tolerance: Tolerance) -> Self {
        self.options.goal = Goal::Tolerance(tolerance);
        self
    }

    /// Sets a tolerance of your own on each component of the mean, as in
    /// [`Integrator::with_bounds`], and an absolute tolerance on
    /// [`log_normalizer`](WeightedMean::log_normalizer).
    pub const fn with_bounds(
        mut self,
        bounds: &'a (dyn Fn(&[f64], &mut [f64]) + Sync),
        log_tolerance: f64,
    ) -> Self {
        self.options.goal = Goal::Bounds(bounds, log_tolerance);
        self
    }

    /// Sets the width, in degrees, of the narrowest peak that the search must not miss. A peak's
    /// width here is that of its basin: the region from which *g* rises towards it. The cost is
    /// that of [`Minimizer::with_resolution`](groupopt::Minimizer::with_resolution).
    pub const fn with_resolution(mut self, degrees: f64) -> Self {
        self.options.resolution = Some(degrees);
        self
    }

    /// Sets the seed of the search and of the points.
    pub const fn with_seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Sets the most evaluations of the weight, at least 16. Finding and fitting the peaks takes at
    /// most two thirds of them.
    pub const fn with_point_budget(mut self, point_budget: u64) -> Self {
        self.options.point_budget = point_budget;
        self
    }

    /// Makes up to `count` evaluations of the weight, whatever the error: a point budget with no
    /// tolerance.
    pub const fn with_count(self, count: u64) -> Self {
        self.with_point_budget(count).with_tolerance(Tolerance::None)
    }

    /// Sets the time after which no more work is started. The search takes at most half of it.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget, ..self }
    }

    /// As [`Integrator::with_method`], for the uniform points that are mapped onto the peaks.
    pub const fn with_method(mut self, method: Method) -> Self {
        self.options.integrator = self.options.integrator.with_method(method);
        self
    }

    /// As [`Integrator::with_copies`].
    pub const fn with_copies(mut self, copies: u64) -> Self {
        self.options.integrator = self.options.integrator.with_copies(copies);
        self
    }

    /// As [`Integrator::with_cost`].
    pub const fn with_cost(mut self, cost: Cost) -> Self {
        self.options.integrator = self.options.integrator.with_cost(cost);
        self
    }

    /// As [`Integrator::without_symmetry_check`]. Both functions must have a quotient's symmetry.
    pub const fn without_symmetry_check(mut self) -> Self {
        self.options.integrator = self.options.integrator.without_symmetry_check();
        self.options.checks_symmetry = false;
        self
    }

    /// The mean of `integrand` under the weight exp(`log_weight`). Both functions run on the
    /// threads of the current rayon pool.
    ///
    /// # Errors
    ///
    /// If the log weight is NaN or +∞, or is −∞ wherever it is tried, if the resolution is too fine for the
    /// budget, or as for [`Integrator::integrate`].
    pub fn integrate<S: Space, V: Value>(
        &self,
        space: &S,
        integrand: impl Fn(&S::Element) -> V + Sync,
        log_weight: impl Fn(&S::Element) -> f64 + Sync,
    ) -> Result<WeightedMean<V>, Error> {
        self.try_integrate(space, |x| Ok::<_, Infallible>(integrand(x)), |x| Ok(log_weight(x)))
            .map_err(|CallError::Library(error)| error)
    }

    /// [`integrate`](Self::integrate) for functions that can fail.
    ///
    /// # Errors
    ///
    /// One of the functions' own, which ends the run, or as for `integrate`.
    pub fn try_integrate<S: Space, V: Value, E: Send>(
        &self,
        space: &S,
        integrand: impl Fn(&S::Element) -> Result<V, E> + Sync,
        log_weight: impl Fn(&S::Element) -> Result<f64, E> + Sync,
    ) -> Result<WeightedMean<V>, CallError<E, Error>> {
        // The first value gives the result its shape.
        let (shape, failures) = (OnceLock::new(), Failures::default());
        let push = |x: &S::Element, values: &mut Vec<f64>| {
            let (value, before) =
                (integrand(x).map_err(|error| failures.keep(error))?, values.len());
            value.push_components(values);
            let found = values.len() - before;
            Ok(check_len(found, shape.get_or_init(|| (value, found)).1)?)
        };
        let weigh = |x: &S::Element, values: &mut Vec<f64>| {
            values.push(log_weight(x).map_err(|error| failures.keep(error))?);
            Ok(())
        };
        let WeightedMean { mean, log_normalizer, has_searched } = self
            .run_on_threads(
                &RowSpace::new(space.clone()),
                [
                    Function::Threads(&|| on_elements(space, &push)),
                    Function::Threads(&|| on_elements(space, &weigh)),
                ],
            )
            .map_err(|interrupt| explain(interrupt, &failures))?;
        let mean = mean.map(|components| {
            let mut value = shape.get().expect("a value has given the shape").0.clone();
            let mut components = components.into_iter();
            value.set_components(&mut || components.next().unwrap_or_default());
            value
        });
        Ok(WeightedMean { mean, log_normalizer, has_searched })
    }

    /// [`integrate`](Self::integrate) in batches on the calling thread, for functions that are
    /// written in another language or run on a GPU. The result has the same bits.
    ///
    /// Both get whole rows, one after another. `log_weight` returns one value for each row, and
    /// `integrand` returns the same number of values for each row.
    ///
    /// # Errors
    ///
    /// As for [`try_integrate`](Self::try_integrate).
    pub fn integrate_batches<E>(
        &self,
        space: &impl Space,
        mut integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
        mut log_weight: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<WeightedMean<Vec<f64>>, CallError<E, Error>> {
        let failures = Failures::default();
        let mut integrand = |rows: &[f64]| integrand(rows).map_err(|error| failures.keep(error));
        let mut log_weight = |rows: &[f64]| log_weight(rows).map_err(|error| failures.keep(error));
        self.run(&RowSpace::new(space.clone()), &mut integrand, &mut log_weight)
            .map_err(|interrupt| explain(interrupt, &failures))
    }

    /// Runs with the integrand and the log weight, in that order, evaluated on the pool's threads.
    fn run_on_threads(
        &self,
        space: &RowSpace,
        functions: [Function<'_, '_>; 2],
    ) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
        // The run keeps its own budget, so these evaluators have none.
        let [mut integrand, mut log_weight] = functions.map(|function| {
            let mut evaluator = Evaluator::new(function, Budget::new(u64::MAX, Duration::MAX));
            move |rows: &[f64]| Ok(evaluator.values(rows, space.element_len())?.unwrap_or_default())
        });
        self.run(space, &mut integrand, &mut log_weight)
    }

    fn run<'f>(
        &self,
        space: &RowSpace,
        integrand: Batch<'f>,
        log_weight: Batch<'f>,
    ) -> Result<WeightedMean<Vec<f64>>, Interrupt> {
        let (options, count) = (self.options, self.options.point_budget);
        options.goal.check()?;
        if count < LEAST_POINTS {
            return Err(
                lowdisc::Error::CountLimit { count, least: LEAST_POINTS, most: u64::MAX }.into()
            );
        } else if space.element_len() == 0 {
            return Err(Error::Search(groupopt::Error::NoEntries).into());
        }
        let functions = Functions::new(log_weight, integrand, space.element_len());
        Limit::current().within(self.time_budget).scope(|| run(options, space, functions))
    }
}

/// The error for the caller. `failures` holds those of the caller's own functions.
fn explain<E>(interrupt: Interrupt, failures: &Failures<E>) -> CallError<E, Error> {
    match interrupt {
        Interrupt::Function(number) => failures
            .explain(Halt::Function(number))
            .map_or_else(|error| Error::from(error).into(), CallError::Function),
        Interrupt::Error(error) => error.into(),
        Interrupt::OutOfBudget | Interrupt::NewPeaks(_) => unreachable!("the run handles these"),
    }
}

impl fmt::Debug for WeightedIntegrator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WeightedIntegrator")
            .field("seed", &self.options.seed)
            .field("point_budget", &self.options.point_budget)
            .field("time_budget", &self.time_budget)
            .field("resolution", &self.options.resolution)
            .finish_non_exhaustive()
    }
}
