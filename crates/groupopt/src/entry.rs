//! The ways to give a search its function.

use std::convert::Infallible;
use std::time::Duration;

use lowdisc::Space;
use lowdisc::parts::{
    Budget, Evaluator, Failures, Function, RowSpace, Sensitivity, check_symmetry, on_elements,
};

use crate::geometry::Geometry;
use crate::objective::Failure;
use crate::search::search;
use crate::{CallError, Error, Minimizer, Minimum};

/// The most minima that can be kept. Each is compared with all the others at every step.
const MAX_KEEP: usize = 1000;

/// The number of random points at which a quotient's symmetry is checked.
const SYMMETRY_POINTS: u64 = 8;

/// The check uses at most one point for this many evaluations of the budget, so that it leaves
/// nearly all of a small budget to the search.
const BUDGET_PER_CHECK: u64 = 50;

impl Minimizer {
    /// The least value of `function` on `space`, and where it is. The function runs on the threads
    /// of the current pool, and may return +∞ for a point that is forbidden.
    ///
    /// # Errors
    ///
    /// If an option is out of range, the space has more than 500 dimensions, or the function returns
    /// NaN or −∞, is +∞ wherever it is tried, or lacks the symmetry of a quotient.
    pub fn minimize<S: Space>(
        &self,
        space: &S,
        function: impl Fn(&S::Element) -> f64 + Sync,
    ) -> Result<Minimum<S::Element>, Error> {
        self.try_minimize(space, |x| Ok::<_, Infallible>(function(x)))
            .map_err(|CallError::Library(error)| error)
    }

    /// [`minimize`](Self::minimize) for a function that can fail.
    ///
    /// # Errors
    ///
    /// One of the function's own, which ends the search, or as for `minimize`.
    pub fn try_minimize<S: Space, E: Send>(
        &self,
        space: &S,
        function: impl Fn(&S::Element) -> Result<f64, E> + Sync,
    ) -> Result<Minimum<S::Element>, CallError<E, Error>> {
        let failures = Failures::default();
        let push = |x: &S::Element, values: &mut Vec<f64>| {
            values.push(function(x).map_err(|error| failures.keep(error))?);
            Ok(())
        };
        self.run(space, Function::Threads(&|| on_elements(space, &push)), &failures)
    }

    /// [`minimize`](Self::minimize) in batches on the calling thread, for a function that is
    /// written in another language or runs on a GPU. The result has the same bits.
    ///
    /// `function` gets whole rows, one after another, and returns a value for each. The scan is one
    /// large batch, and the refinement is some dozens of small ones.
    ///
    /// # Errors
    ///
    /// As for [`try_minimize`](Self::try_minimize).
    pub fn minimize_batches<S: Space, E>(
        &self,
        space: &S,
        function: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Minimum<S::Element>, CallError<E, Error>> {
        let failures = Failures::default();
        self.run(space, Function::of_batches(function, &failures), &failures)
    }

    fn run<S: Space, E>(
        &self,
        space: &S,
        function: Function<'_, '_>,
        failures: &Failures<E>,
    ) -> Result<Minimum<S::Element>, CallError<E, Error>> {
        match self.run_on_rows(RowSpace::new(space.clone()), function) {
            Ok(found) => Ok(found.map(|row| space.element(row))),
            Err(Failure::Search(error)) => Err(error.into()),
            Err(Failure::Evaluator(halt)) => Err(failures
                .explain(halt)
                .map_or_else(|error| Error::from(error).into(), CallError::Function)),
        }
    }

    fn run_on_rows(
        &self,
        space: RowSpace,
        function: Function<'_, '_>,
    ) -> Result<Minimum<Vec<f64>>, Failure> {
        self.check()?;
        let geometry = Geometry::new(&space)?;
        let budget = Budget::new(
            self.point_budget.unwrap_or(u64::MAX),
            self.time_budget.unwrap_or(Duration::MAX),
        );
        let mut evaluator = Evaluator::new(function, budget);
        if self.checks_symmetry && geometry.symmetry.generators() > 0 {
            let points = SYMMETRY_POINTS.min(evaluator.budget.points_left() / BUDGET_PER_CHECK);
            check_symmetry(
                &mut evaluator,
                &space,
                &geometry.symmetry,
                (points, self.seed),
                Sensitivity::Differences,
            )?;
        }
        search(self, &geometry, evaluator)
    }

    fn check(&self) -> Result<(), Error> {
        match *self {
            Self { keep, .. } if !(1..=MAX_KEEP).contains(&keep) => {
                Err(Error::Keep { keep, limit: MAX_KEEP })
            }
            Self { resolution: Some(degrees), .. } if !(degrees > 0.0 && degrees.is_finite()) => {
                Err(Error::Resolution { degrees })
            }
            Self { point_budget: Some(0), .. } => {
                Err(lowdisc::Error::CountLimit { count: 0, least: 1, most: u64::MAX }.into())
            }
            _ => Ok(()),
        }
    }
}
