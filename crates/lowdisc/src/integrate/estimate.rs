use std::{fmt, time::Duration};

use crate::Method;

/// An integral with its error bar.
///
/// An estimate prints with the digits that its error supports.
///
/// ```
/// use lowdisc::{Estimate, Stop};
///
/// let estimate = Estimate::new(1.499_962_7, 0.000_132, 4096, Stop::Tolerance);
/// assert_eq!(estimate.to_string(), "1.49996 ± 0.00013");
/// assert_eq!(estimate.scaled(-2e-9).to_string(), "(-2.99993 ± 0.00026)e-9");
/// assert_eq!(Estimate::exact(0.25).to_string(), "0.25");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate<V = f64> {
    /// The estimate of the integral.
    pub value: V,
    /// The half-width of a 95% interval about `value`, for each component.
    pub error: V,
    /// The number of evaluations of the integrand.
    pub points: u64,
    /// Why no more were made.
    pub stop: Stop,
    /// Whether a handful of points carry most of the variance, or all values so far are equal. The
    /// integrand may then have peaks that the points have not resolved, and the true error may be
    /// far larger than `error`. A run ends in this state only if a budget stops it. If the peaks
    /// are those of a weight, use the crate `orientdist`, which concentrates its points on them.
    pub is_doubtful: bool,
    /// The points that `value` comes from, if an [`Integrator`](crate::Integrator) made it.
    pub scheme: Option<Scheme>,
}

/// The points that an estimate mainly rests on. Smaller sets, and other kinds of points, have less
/// weight in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Scheme {
    /// What they are.
    pub kind: PointKind,
    /// The number of replicates, which are independently randomised sets, of about the largest
    /// size.
    pub copies: u64,
    /// Their mean number of points.
    pub points_per_copy: u64,
}

/// A kind of points that the integrator uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointKind {
    /// Those of a method.
    Method(Method),
    /// A weighted [`Rule`](crate::Rule).
    Rule,
    /// Orbits of a finite subgroup.
    Orbits,
    /// The caller's own [`Design`](crate::Design).
    Design,
}

impl fmt::Display for PointKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Method(method) => method.name(),
            Self::Rule => "rule",
            Self::Orbits => "orbits",
            Self::Design => "design",
        })
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} copies of {} points", self.kind, self.copies, self.points_per_copy)
    }
}

/// Why an integration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The value is a closed form, and no point was needed. Or it is the sum over all elements of a
    /// finite space, and the tolerance is smaller than the rounding error of that sum.
    Exact,
    /// The error is within the tolerance.
    Tolerance,
    /// The points ran out before any tolerance was met.
    PointBudget,
    /// The time ran out before any tolerance was met.
    TimeBudget,
}

/// The state of an integration that is still running.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The estimate so far, a component at a time.
    pub value: &'a [f64],
    /// The half-width of its 95% interval, a component at a time.
    pub error: &'a [f64],
    /// The number of evaluations so far.
    pub points: u64,
    /// The time since the start.
    pub elapsed: Duration,
    /// As in [`Estimate`].
    pub is_doubtful: bool,
    /// The points that `value` comes from.
    pub scheme: Scheme,
}

impl Progress<'_> {
    /// The estimate so far, as it would be if the run ended now with `stop`.
    #[doc(hidden)]
    pub fn estimate(&self, stop: Stop) -> Estimate<&[f64]> {
        let Self { value, error, points, is_doubtful, scheme, .. } = *self;
        Estimate { value, error, points, stop, is_doubtful, scheme: Some(scheme) }
    }
}

impl<V> Estimate<V> {
    /// An estimate from its parts.
    pub const fn new(value: V, error: V, points: u64, stop: Stop) -> Self {
        Self { value, error, points, stop, is_doubtful: false, scheme: None }
    }

    /// The same estimate, with `change` applied to both the value and the error. Use it to pick
    /// or rearrange components.
    pub fn map<W>(self, mut change: impl FnMut(V) -> W) -> Estimate<W> {
        let Self { value, error, points, stop, is_doubtful, scheme } = self;
        Estimate { value: change(value), error: change(error), points, stop, is_doubtful, scheme }
    }
}

impl Estimate {
    /// A closed form: no error and no points.
    pub const fn exact(value: f64) -> Self {
        Self::new(value, 0.0, 0, Stop::Exact)
    }

    /// The estimate of `factor` times the integral.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor.abs(), ..self }
    }

    /// Whether the interval holds `value`.
    pub fn contains(&self, value: f64) -> bool {
        (self.value - value).abs() <= self.error
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "closed form",
            Self::Tolerance => "tolerance met",
            Self::PointBudget => "point budget spent",
            Self::TimeBudget => "time budget spent",
        })
    }
}
