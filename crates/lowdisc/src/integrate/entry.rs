//! The ways to give the integrator an integrand.

use std::convert::Infallible;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::estimate::Estimate;
use super::evaluate::{Evaluate, Evaluator, Halt};
use super::options::{Integrator, Points};
use super::round::MOST_COPIES;
use super::run::Run;
use super::{automatic, given};
use crate::check::check_len;
use crate::space::checked_element_len;
use crate::{Error, MAX_ELEMENT_LEN, Space, Value};

/// Why an integrand that can fail has no estimate.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum IntegrationError<E> {
    /// The integrand's own error.
    #[error(transparent)]
    Integrand(E),
    /// As for [`Integrator::integrate`].
    #[error(transparent)]
    Integrator(#[from] Error),
}

impl Integrator<'_> {
    /// The mean of `integrand` over `space`.
    ///
    /// # Errors
    ///
    /// If a tolerance is not positive and finite, the point budget is below 2, the space does not
    /// take the method, a design or rule is for another space or ignores its seed, or the
    /// integrand returns NaN, infinity or values of differing lengths.
    pub fn integrate<S: Space, V: Value>(
        &self,
        space: &S,
        integrand: impl Fn(&S::Element) -> V + Sync,
    ) -> Result<Estimate<V>, Error> {
        self.integrate_with(space, || (), |(), element| integrand(element))
    }

    /// [`integrate`](Self::integrate) for an integrand that can fail.
    ///
    /// # Errors
    ///
    /// One of the integrand's own, which ends the run, or as for `integrate`.
    pub fn try_integrate<S: Space, V: Value, E: Send>(
        &self,
        space: &S,
        integrand: impl Fn(&S::Element) -> Result<V, E> + Sync,
    ) -> Result<Estimate<V>, IntegrationError<E>> {
        self.try_integrate_with(space, || (), |(), element| integrand(element))
    }

    /// [`integrate`](Self::integrate) for an integrand with scratch space. `scratch` is called about
    /// once for each thread, and the value must not depend on what earlier calls left there.
    ///
    /// ```
    /// use lowdisc::{Cube, Integrator};
    ///
    /// let median = Integrator::new().integrate_with(&Cube::new(5)?, Vec::new, |sorted, x| {
    ///     sorted.clear();
    ///     sorted.extend(x.iter());
    ///     sorted.sort_by(f64::total_cmp);
    ///     sorted[2]
    /// })?;
    /// assert!((median.value - 0.5).abs() < 1e-3);
    /// # Ok::<(), lowdisc::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `integrate`.
    pub fn integrate_with<S: Space, T: Send, V: Value>(
        &self,
        space: &S,
        scratch: impl Fn() -> T + Sync,
        integrand: impl Fn(&mut T, &S::Element) -> V + Sync,
    ) -> Result<Estimate<V>, Error> {
        let infallible =
            |scratch: &mut T, x: &S::Element| Ok::<_, Infallible>(integrand(scratch, x));
        self.try_integrate_with(space, scratch, infallible).map_err(never_integrand)
    }

    /// [`integrate_with`](Self::integrate_with) for an integrand that can fail.
    ///
    /// # Errors
    ///
    /// As for [`try_integrate`](Self::try_integrate).
    pub fn try_integrate_with<S: Space, T: Send, V: Value, E: Send>(
        &self,
        space: &S,
        scratch: impl Fn() -> T + Sync,
        integrand: impl Fn(&mut T, &S::Element) -> Result<V, E> + Sync,
    ) -> Result<Estimate<V>, IntegrationError<E>> {
        // The first value gives the result its shape.
        let (len, shape, failures) = (space.element_len(), OnceLock::new(), Failures::new());
        let idle = Mutex::new(Vec::new());
        let task = || -> Evaluate<'_> {
            let (mut element, mut components) = (None, None);
            let (integrand, scratch, shape, failures, idle) =
                (&integrand, &scratch, &shape, &failures, &idle);
            Box::new(move |count, rows, values| {
                let spare = lock(idle).pop();
                let mut own = spare.unwrap_or_else(scratch);
                for i in 0..count {
                    let row = &rows[i * len..][..len];
                    let element = element.get_or_insert_with(|| space.element(row));
                    space.set_element(element, row);
                    let value =
                        integrand(&mut own, element).map_err(|error| failures.keep(error))?;
                    let before = values.len();
                    value.push_components(values);
                    let found = values.len() - before;
                    check_len(
                        found,
                        *components.get_or_insert_with(|| shape.get_or_init(|| (value, found)).1),
                    )?;
                }
                lock(idle).push(own);
                Ok(())
            })
        };
        let flat =
            self.run(space, Evaluator::Threads(&task)).map_err(|halt| failures.explain(halt))?;
        let (shape, _) = shape.get().expect("a run evaluates at least two points");
        Ok(flat.map(|components| {
            let (mut value, mut components) = (shape.clone(), components.into_iter());
            value.set_components(&mut || components.next().unwrap_or_default());
            value
        }))
    }

    /// [`integrate`](Self::integrate) for an integrand that works on a block of rows at once.
    ///
    /// Each task calls `integrand` for a closure of its own. That gets some whole
    /// rows, and writes `components` values for each, row after row.
    ///
    /// # Errors
    ///
    /// As for `integrate`.
    pub fn integrate_rows<F: FnMut(&[f64], &mut [f64])>(
        &self,
        space: &impl Space,
        components: usize,
        integrand: impl Fn() -> F + Sync,
    ) -> Result<Estimate<Vec<f64>>, Error> {
        if components > MAX_ELEMENT_LEN {
            return Err(Error::MemoryLimit { len: components as u128, limit: MAX_ELEMENT_LEN });
        }
        let task = || -> Evaluate<'_> {
            let mut evaluate = integrand();
            Box::new(move |count, rows, values| {
                values.resize(count * components, 0.0);
                evaluate(rows, values);
                Ok(())
            })
        };
        let result = self.run(space, Evaluator::Threads(&task));
        result.map_err(|halt| never_integrand(Failures::new().explain(halt)))
    }

    /// [`integrate`](Self::integrate) in large batches on the calling thread, for an integrand that
    /// is written in another language or runs on a GPU. The estimate has the same bits.
    ///
    /// `integrand` gets the rows of a whole round, or 32 MB of them, and returns the same number of
    /// values for each, row after row.
    ///
    /// ```
    /// use lowdisc::{Cube, Integrator};
    ///
    /// let mut calls = 0;
    /// let mean = Integrator::new().integrate_batches(&Cube::new(2)?, |rows| {
    ///     calls += 1;
    ///     Ok::<_, std::io::Error>(rows.chunks(2).map(|x| x[0] * x[1]).collect())
    /// })?;
    /// assert!((mean.value[0] - 0.25).abs() < 1e-3 && calls < 10);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`try_integrate`](Self::try_integrate).
    pub fn integrate_batches<E>(
        &self,
        space: &impl Space,
        mut integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Estimate<Vec<f64>>, IntegrationError<E>> {
        let (failures, mut components) = (Failures::new(), None);
        let evaluate = |count: usize, rows: &[f64], values: &mut Vec<f64>| {
            *values = integrand(rows).map_err(|error| failures.keep(error))?;
            Ok(check_len(
                values.len(),
                count * *components.get_or_insert(values.len().div_ceil(count)),
            )?)
        };
        self.run(space, Evaluator::Batches(Box::new(evaluate)))
            .map_err(|halt| failures.explain(halt))
    }

    fn run(
        &self,
        space: &impl Space,
        evaluator: Evaluator<'_, '_>,
    ) -> Result<Estimate<Vec<f64>>, Halt> {
        self.tolerance.check()?;
        checked_element_len(space)?;
        if self.point_budget < 2 {
            return Err(
                Error::CountLimit { count: self.point_budget, least: 2, most: u64::MAX }.into()
            );
        }
        if let Some(copies) = self.copies.filter(|copies| !(2..=MOST_COPIES).contains(copies)) {
            return Err(Error::Copies { copies, most: MOST_COPIES }.into());
        }
        let mut run = Run::new(self, evaluator);
        let stop = match self.points {
            Points::Automatic => automatic::run(&mut run, space),
            Points::Method(method) => given::method(&mut run, space, method),
            Points::Design(design) => given::design(&mut run, space, design),
            Points::Rule(rule) => given::rule(&mut run, space, rule),
        }?;
        Ok(run.into_estimate(stop))
    }
}

/// The integrand's errors, which the engine knows only by number.
struct Failures<E>(Mutex<Vec<E>>);

impl<E> Failures<E> {
    fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    fn keep(&self, error: E) -> Halt {
        let mut errors = lock(&self.0);
        errors.push(error);
        Halt::Integrand(errors.len() - 1)
    }

    fn explain(&self, halt: Halt) -> IntegrationError<E> {
        match halt {
            Halt::Error(error) => IntegrationError::Integrator(error),
            Halt::Integrand(number) => {
                IntegrationError::Integrand(lock(&self.0).swap_remove(number))
            }
        }
    }
}

fn never_integrand(error: IntegrationError<Infallible>) -> Error {
    let IntegrationError::Integrator(error) = error;
    error
}

/// A panic in another task is on its way to the caller, and has left the list whole.
fn lock<T>(list: &Mutex<Vec<T>>) -> MutexGuard<'_, Vec<T>> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}
