//! Replicated estimates: the options, and the two ways in.

mod display;
mod estimate;
mod interval;
mod replicate;
mod run;

use std::sync::OnceLock;
use std::{fmt, time::Duration};

pub use estimate::{Estimate, Progress, Stop};

use crate::check::check_len;
use crate::{Error, Method, Space, Value};

/// When an estimate is good enough. Every component must meet it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// The error is at most this.
    Absolute(f64),
    /// The error is at most this fraction of the value. An integral that is 0
    /// never meets it.
    Relative(f64),
    /// The error meets one of the two.
    Either {
        /// As in [`Absolute`](Self::Absolute).
        absolute: f64,
        /// As in [`Relative`](Self::Relative).
        relative: f64,
    },
    /// Never: spend the whole budget.
    None,
}

impl Tolerance {
    /// The absolute and relative bounds, where given.
    fn bounds(self) -> [Option<f64>; 2] {
        match self {
            Self::Absolute(absolute) => [Some(absolute), None],
            Self::Relative(relative) => [None, Some(relative)],
            Self::Either { absolute, relative } => [Some(absolute), Some(relative)],
            Self::None => [None, None],
        }
    }

    fn is_met(self, value: f64, error: f64) -> bool {
        let [absolute, relative] = self.bounds();
        absolute.is_some_and(|bound| error <= bound)
            || relative.is_some_and(|bound| value != 0.0 && error <= bound * value.abs())
    }
}

/// Averages a function over a space, with a 95% interval.
///
/// It runs 16 independent randomisations of a method side by side. Their mean is
/// the value, and their spread gives Student's interval. It doubles their length,
/// keeping every evaluation, until the tolerance is met or a budget is spent; the
/// tolerance is first tried at 512 points. Lattices cannot be extended, so each
/// try starts afresh with four times the points: use them with
/// [`with_count`](Self::with_count).
///
/// The work is shared among the threads of the current rayon pool. Unless the
/// time budget ends it, the result has the same bits for any number of them.
///
/// No interval can allow for a feature so narrow that no point has met it.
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
    method: Method,
    seed: u64,
    tolerance: Tolerance,
    point_budget: u64,
    time_budget: Option<Duration>,
    progress: Option<&'a (dyn Fn(&Progress<'_>) + Sync)>,
}

impl Default for Integrator<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Integrator<'a> {
    /// Sobol points with seed 0, a relative tolerance of 10⁻³, a budget of 2²⁴
    /// points, and no limit on time.
    pub const fn new() -> Self {
        Self {
            method: Method::Sobol,
            seed: 0,
            tolerance: Tolerance::Relative(1e-3),
            point_budget: 1 << 24,
            time_budget: None,
            progress: None,
        }
    }

    /// Sets the method.
    pub const fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the seed. Randomisation *r* has the seed [`derive_seed`](crate::derive_seed)`(seed, r)`.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the tolerance.
    pub const fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the most evaluations to make, at least 2.
    pub const fn with_point_budget(self, point_budget: u64) -> Self {
        Self { point_budget, ..self }
    }

    /// Makes `count` evaluations, whatever the error: a point budget with no
    /// tolerance. Lattices round it down to a multiple of 16.
    pub const fn with_count(self, count: u64) -> Self {
        self.with_point_budget(count).with_tolerance(Tolerance::None)
    }

    /// Sets the time after which no more work is started. One point of each
    /// randomisation is evaluated in any case.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget: Some(time_budget), ..self }
    }

    /// Calls `progress` on the calling thread at each doubling, and several times
    /// a second in between.
    pub const fn with_progress(self, progress: &'a (dyn Fn(&Progress<'_>) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// The mean of `integrand` over `space`.
    ///
    /// # Errors
    ///
    /// If a tolerance is not positive and finite, the point budget is below 2, the
    /// space does not take the method, or the integrand returns NaN, infinity or
    /// values of differing lengths.
    pub fn integrate<S: Space, V: Value>(
        &self,
        space: &S,
        integrand: impl Fn(&S::Element) -> V + Sync,
    ) -> Result<Estimate<V>, Error> {
        let len = space.element_len();
        // The first value gives the result its shape.
        let shape = OnceLock::new();
        let flat = run::run(self, space, &|| {
            let (mut element, mut components) = (None, None);
            let (integrand, shape) = (&integrand, &shape);
            Box::new(move |count, rows, values| {
                for i in 0..count {
                    let row = &rows[i * len..][..len];
                    let element = element.get_or_insert_with(|| space.element(row));
                    space.set_element(element, row);
                    let value = integrand(element);
                    let before = values.len();
                    value.push_components(values);
                    let found = values.len() - before;
                    let expected =
                        *components.get_or_insert_with(|| shape.get_or_init(|| (value, found)).1);
                    check_len(found, expected)?;
                }
                Ok(())
            })
        })?;
        let (shape, _) = shape.get().expect("a run evaluates at least two points");
        let shaped = |components: Vec<f64>| {
            let (mut value, mut components) = (shape.clone(), components.into_iter());
            value.set_components(&mut || components.next().unwrap_or_default());
            value
        };
        Ok(Estimate::new(shaped(flat.value), shaped(flat.error), flat.points, flat.stop))
    }

    /// [`integrate`](Self::integrate) for an integrand that works on a block of
    /// rows at once, or keeps working space.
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
        let limit = crate::MAX_ELEMENT_LEN;
        if components > limit {
            return Err(Error::MemoryLimit { len: components as u128, limit });
        }
        run::run(self, space, &|| {
            let mut evaluate = integrand();
            Box::new(move |count, rows, values| {
                values.resize(count * components, 0.0);
                evaluate(rows, values);
                Ok(())
            })
        })
    }
}

impl fmt::Debug for Integrator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integrator")
            .field("method", &self.method)
            .field("seed", &self.seed)
            .field("tolerance", &self.tolerance)
            .field("point_budget", &self.point_budget)
            .field("time_budget", &self.time_budget)
            .finish_non_exhaustive()
    }
}
