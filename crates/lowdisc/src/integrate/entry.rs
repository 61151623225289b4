//! The ways to give the integrator an integrand.

use std::convert::Infallible;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::checkpoint::Checkpoint;
use super::estimate::Estimate;
use super::options::Integrator;
use super::run::run;
use crate::check::check_len;
use crate::evaluate::{Evaluate, Failures, Function, Halt};
use crate::{CheckpointError, Error, Space, Value};

/// The most values that a block function may give for a point. Each set keeps sums of every one.
const MOST_COMPONENTS: usize = 1 << 20;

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
    /// integrand returns NaN, infinity or values of differing lengths, or lacks a quotient's symmetry.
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
        self.of_elements(None, space, scratch, integrand)
    }

    /// Like [`integrate`](Self::integrate), but continues the run that `checkpoint` holds, and then
    /// updates the checkpoint. [`Checkpoint::new`] starts a run.
    ///
    /// The integrand must be the same, which cannot be checked. The estimate's `points` and the point
    /// budget count both runs, and the time budget only this one. If no more points are needed, the
    /// integrand is still called once, for the shape of its value.
    ///
    /// # Errors
    ///
    /// As for `integrate`, or if the earlier run had another space, another number of components, or
    /// another choice of points. The checkpoint is then as it was.
    pub fn resume<S: Space, V: Value>(
        &self,
        checkpoint: &mut Checkpoint,
        space: &S,
        integrand: impl Fn(&S::Element) -> V + Sync,
    ) -> Result<Estimate<V>, Error> {
        let infallible = |(): &mut (), x: &S::Element| Ok::<_, Infallible>(integrand(x));
        self.of_elements(Some(checkpoint), space, || (), infallible).map_err(never_integrand)
    }

    fn of_elements<S: Space, T: Send, V: Value, E: Send>(
        &self,
        checkpoint: Option<&mut Checkpoint>,
        space: &S,
        scratch: impl Fn() -> T + Sync,
        integrand: impl Fn(&mut T, &S::Element) -> Result<V, E> + Sync,
    ) -> Result<Estimate<V>, IntegrationError<E>> {
        // The first value gives the result its shape.
        let (len, shape, failures) = (space.element_len(), OnceLock::new(), Failures::default());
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
        let flat = self.run(checkpoint, space, Function::Threads(&task), &failures)?;
        if shape.get().is_none() {
            let mut row = vec![0.0; len];
            space.map_row(&vec![0.3; space.cube_dimension()], &mut row);
            task()(1, &row, &mut Vec::new()).map_err(|halt| explain(&failures, halt, false))?;
        }
        let &(ref shape, found) = shape.get().expect("a value has given the shape");
        if found != flat.value.len() {
            let expected = flat.value.len();
            return Err(Error::Checkpoint(CheckpointError::OtherValue { found, expected }).into());
        }
        Ok(flat.map(|components| {
            let (mut value, mut components) = (shape.clone(), components.into_iter());
            value.set_components(&mut || components.next().unwrap_or_default());
            value
        }))
    }

    /// [`integrate`](Self::integrate) for an integrand that works on a block of rows at once.
    ///
    /// `integrand` is called for each piece of work that a thread takes, and returns a closure. That gets
    /// some whole rows, and writes `components` values for each, row after row.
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
        if components > MOST_COMPONENTS {
            return Err(Error::MemoryLimit { len: components as u128, limit: MOST_COMPONENTS });
        }
        let task = || -> Evaluate<'_> {
            let mut evaluate = integrand();
            Box::new(move |count, rows, values| {
                values.resize(count * components, 0.0);
                evaluate(rows, values);
                Ok(())
            })
        };
        self.run(None, space, Function::Threads(&task), &Failures::default())
            .map_err(never_integrand)
    }

    /// [`integrate`](Self::integrate) in large batches on the calling thread, for an integrand that
    /// is written in another language or runs on a GPU. The estimate has the same bits.
    ///
    /// `integrand` gets the rows of a whole step, or 32 MB of them, and returns the same number of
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
        integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Estimate<Vec<f64>>, IntegrationError<E>> {
        self.of_batches(None, space, integrand)
    }

    /// [`resume`](Self::resume) for the integrand of [`integrate_batches`](Self::integrate_batches).
    ///
    /// # Errors
    ///
    /// As for those two.
    pub fn resume_batches<E>(
        &self,
        checkpoint: &mut Checkpoint,
        space: &impl Space,
        integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Estimate<Vec<f64>>, IntegrationError<E>> {
        self.of_batches(Some(checkpoint), space, integrand)
    }

    fn of_batches<E>(
        &self,
        checkpoint: Option<&mut Checkpoint>,
        space: &impl Space,
        integrand: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    ) -> Result<Estimate<Vec<f64>>, IntegrationError<E>> {
        let failures = Failures::default();
        self.run(checkpoint, space, Function::of_batches(integrand, &failures), &failures)
    }

    fn run<E>(
        &self,
        checkpoint: Option<&mut Checkpoint>,
        space: &impl Space,
        function: Function<'_, '_>,
        failures: &Failures<E>,
    ) -> Result<Estimate<Vec<f64>>, IntegrationError<E>> {
        run(self, checkpoint, space, function)
            .map_err(|halt| explain(failures, halt, self.gives_point))
    }
}

fn explain<E>(failures: &Failures<E>, halt: Halt, gives_point: bool) -> IntegrationError<E> {
    match halt {
        Halt::NotFinite { value, index, seed, .. } if !gives_point => {
            Error::NotFinite { value, index, seed }.into()
        }
        halt => failures.explain(halt).map_or_else(Into::into, IntegrationError::Integrand),
    }
}

fn never_integrand(error: IntegrationError<Infallible>) -> Error {
    let IntegrationError::Integrator(error) = error;
    error
}

/// A poisoned lock is harmless here: the panic reaches the caller anyway, and the list is intact.
fn lock<T>(list: &Mutex<Vec<T>>) -> MutexGuard<'_, Vec<T>> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}
