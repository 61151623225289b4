//! The ways to give a search its function.

use std::convert::Infallible;
use std::time::Duration;

use lowdisc::Space;
use lowdisc::parts::{
    Budget, Evaluate, Evaluator, Failures, Function, Sensitivity, check_symmetry,
};

use crate::geometry::Geometry;
use crate::objective::Failure;
use crate::search::search;
use crate::{CallError, Error, Minimizer, Minimum};

/// The most minima that can be kept. Each is compared with all the others at every step.
const MAX_KEEP: usize = 1000;

/// The random points at which a quotient's symmetry is checked.
const SYMMETRY_POINTS: u64 = 8;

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
        let evaluate = || -> Evaluate<'_> {
            Box::new(|_, rows, values| {
                let mut element = None;
                for row in rows.chunks_exact(space.element_len()) {
                    let element = element.get_or_insert_with(|| space.element(row));
                    space.set_element(element, row);
                    values.push(function(element));
                }
                Ok(())
            })
        };
        let failures = Failures::<Infallible>::default();
        self.run(space, Function::Threads(&evaluate), &failures)
            .map_err(|CallError::Library(error)| error)
    }

    /// [`minimize`](Self::minimize) in batches on the calling thread, for a function that can fail,
    /// is written in another language or runs on a GPU. The result is the same.
    ///
    /// `function` gets whole rows, one after another, and returns a value for each. The scan is one
    /// large batch, and the refinement is some dozens of small ones.
    ///
    /// # Errors
    ///
    /// The function's own, which ends the search, or as for `minimize`.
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
        self.check()?;
        let geometry = Geometry::new(space)?;
        let budget = Budget::new(
            self.point_budget.unwrap_or(u64::MAX),
            self.time_budget.unwrap_or(Duration::MAX),
        );
        let mut evaluator = Evaluator::new(function, budget);
        let run = || {
            // The check must not take much of a small budget.
            let points = SYMMETRY_POINTS.min(evaluator.budget.points_left() / 50);
            if self.checks_symmetry && geometry.symmetry.generators() > 0 {
                let quotient = (space, &geometry.symmetry);
                check_symmetry(
                    &mut evaluator,
                    quotient,
                    (points, self.seed),
                    Sensitivity::Differences,
                )?;
            }
            search(self, &geometry, evaluator)
        };
        let found = run().map_err(|failure| match failure {
            Failure::Search(error) => CallError::Library(error),
            Failure::Evaluator(halt) => failures
                .explain(halt)
                .map_or_else(|error| Error::from(error).into(), CallError::Function),
        })?;
        Ok(found.map(|row| space.element(row)))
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
