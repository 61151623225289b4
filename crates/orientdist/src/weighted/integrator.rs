//! The options of a weighted mean, and the ways to give it its two functions.

use std::fmt;
use std::sync::OnceLock;
use std::time::Duration;

use lowdisc::parts::{Budget, Evaluate, Evaluator, Failures, Function, Halt, check_len};
use lowdisc::{Cost, Integrator, Method, Space, Tolerance, Value};
use worklimit::Limit;

use super::functions::{Batch, Functions, Interrupt};
use super::goal::Goal;
use super::run::{Options, WeightedMean, run};
use crate::{CallError, Error};

/// The fewest evaluations: one for the search, one for a first estimate, and some for an interval.
const LEAST_POINTS: u64 = 16;

/// Averages a function under a weight exp(*g*) that may be sharply peaked, and finds the weight's
/// normalising constant.
///
/// On spheres, Grassmannians and SO(3) in up to 200 dimensions, and on their quotients, it searches for the
/// modes of *g* and puts its points there. The cost then hardly depends on their widths. A peak that a
/// point meets later is taken in, or the result is marked as doubtful. **A peak that no point comes near
/// can be missed**, which [`with_resolution`](Self::with_resolution) rules out. On any other space it uses
/// the space's own points.
///
/// It works in logarithms, so *g* may be of any size. Where *g* is −∞ the function is not called. The
/// result has the same bits for any number of threads, unless there is a time budget.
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

    /// Sets the tolerance on the mean. The error of the constant's logarithm must be within its relative
    /// part, or within its absolute part if it has no other.
    pub const fn with_tolerance(mut self, tolerance: Tolerance) -> Self {
        self.options.goal = Goal::Tolerance(tolerance);
        self
    }

    /// Sets a tolerance of your own on each component of the mean, as in [`Integrator::with_bounds`], and
    /// an absolute one on the constant's logarithm.
    pub const fn with_bounds(
        mut self,
        bounds: &'a (dyn Fn(&[f64], &mut [f64]) + Sync),
        log_tolerance: f64,
    ) -> Self {
        self.options.goal = Goal::Bounds(bounds, log_tolerance);
        self
    }

    /// Sets the width, in degrees, of the narrowest peak that the search must not miss: that of the region
    /// from which *g* rises towards it. The cost is that of [`Minimizer::with_resolution`](groupopt::Minimizer::with_resolution).
    pub const fn with_resolution(mut self, degrees: f64) -> Self {
        self.options.resolution = Some(degrees);
        self
    }

    /// Sets the seed of the search and of the points.
    pub const fn with_seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Sets the most evaluations of the weight, at least 16. The search and the fits take at most two thirds.
    pub const fn with_point_budget(mut self, point_budget: u64) -> Self {
        self.options.point_budget = point_budget;
        self
    }

    /// Sets the time after which no more work is started. The search takes at most half of it.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget, ..self }
    }

    /// As [`Integrator::with_method`], for the uniform points that are moved onto the peaks.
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

    /// The mean of `integrand` under the weight exp(`log_weight`). Both run on the threads of the current pool.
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
        // The first value gives the result its shape.
        let shape = OnceLock::new();
        let push = |x: &S::Element, values: &mut Vec<f64>| {
            let (value, before) = (integrand(x), values.len());
            value.push_components(values);
            let found = values.len() - before;
            check_len(found, shape.get_or_init(|| (value, found)).1)
        };
        let weigh = |x: &S::Element, values: &mut Vec<f64>| {
            values.push(log_weight(x));
            Ok(())
        };
        let (of_integrand, of_weight) = (|| on_rows(space, &push), || on_rows(space, &weigh));
        let [mut first, mut second] =
            [Function::Threads(&of_integrand), Function::Threads(&of_weight)]
                .map(|function| Evaluator::new(function, Budget::new(u64::MAX, Duration::MAX)))
                .map(|mut own| {
                    move |rows: &[f64]| {
                        Ok(own.values(rows, space.element_len())?.unwrap_or_default())
                    }
                });
        let flat = self.run(
            space,
            (&mut first, &mut second),
            &Failures::<std::convert::Infallible>::default(),
        );
        let WeightedMean { mean, log_normalizer, has_searched } =
            flat.map_err(|CallError::Library(error)| error)?;
        let mean = mean.map(|components| {
            let mut value = shape.get().expect("a value has given the shape").0.clone();
            let mut components = components.into_iter();
            value.set_components(&mut || components.next().unwrap_or_default());
            value
        });
        Ok(WeightedMean { mean, log_normalizer, has_searched })
    }

    /// [`integrate`](Self::integrate) in batches on the calling thread, for functions that can fail, are
    /// written in another language or run on a GPU. The result has the same bits.
    ///
    /// Each gets whole rows, one after another. `log_weight` returns one value for each, and `integrand` the
    /// same number for each.
    ///
    /// # Errors
    ///
    /// A function's own, which ends the run, or as for `integrate`.
    pub fn integrate_batches<E>(
        &self,
        space: &impl Space,
        mut integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
        mut log_weight: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<WeightedMean<Vec<f64>>, CallError<E, Error>> {
        let failures = Failures::default();
        let mut integrand = |rows: &[f64]| integrand(rows).map_err(|error| failures.keep(error));
        let mut log_weight = |rows: &[f64]| log_weight(rows).map_err(|error| failures.keep(error));
        self.run(space, (&mut integrand, &mut log_weight), &failures)
    }

    fn run<'f, E>(
        &self,
        space: &impl Space,
        (integrand, log_weight): (Batch<'f>, Batch<'f>),
        failures: &Failures<E>,
    ) -> Result<WeightedMean<Vec<f64>>, CallError<E, Error>> {
        let (options, count) = (self.options, self.options.point_budget);
        options.goal.check().map_err(Error::from)?;
        if count < LEAST_POINTS {
            return Err(Error::from(lowdisc::Error::CountLimit {
                count,
                least: LEAST_POINTS,
                most: u64::MAX,
            })
            .into());
        } else if space.element_len() == 0 {
            return Err(Error::Search(groupopt::Error::NoEntries).into());
        }
        let functions = Functions::new(log_weight, integrand, space.element_len());
        let outcome =
            Limit::current().within(self.time_budget).scope(|| run(options, space, functions));
        outcome.map_err(|interrupt| match interrupt {
            Interrupt::Function(number) => {
                let error = failures.explain(Halt::Function(number));
                error.map_or_else(|error| Error::from(error).into(), CallError::Function)
            }
            Interrupt::Error(error) => error.into(),
            Interrupt::Spent | Interrupt::Peaks(_) => unreachable!("the run handles these"),
        })
    }
}

/// The function on rows that calls `push` on each one's element.
fn on_rows<'a, S: Space>(
    space: &'a S,
    push: &'a impl Fn(&S::Element, &mut Vec<f64>) -> Result<(), lowdisc::Error>,
) -> Evaluate<'a> {
    Box::new(move |_, rows, values| {
        let mut element = None;
        for row in rows.chunks_exact(space.element_len()) {
            let element = element.get_or_insert_with(|| space.element(row));
            space.set_element(element, row);
            push(element, values)?;
        }
        Ok(())
    })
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
