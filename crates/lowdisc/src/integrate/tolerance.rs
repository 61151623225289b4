use std::fmt;

use crate::Error;

/// When an estimate is good enough.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tolerance {
    /// Each component's error is at most this.
    Absolute(f64),
    /// Each component's error is at most this fraction of its value. A component that is 0
    /// never meets it.
    Relative(f64),
    /// Each component's error meets one of the two.
    Either {
        /// As in [`Absolute`](Self::Absolute).
        absolute: f64,
        /// As in [`Relative`](Self::Relative).
        relative: f64,
    },
    /// Never: spend the whole budget.
    None,
    /// The Euclidean norm of the errors meets one of the two. Use it for a complex number, a
    /// tensor or a spectrum, in which some components may be 0. One of the two may be 0.
    Norm {
        /// A bound on that norm.
        absolute: f64,
        /// A bound on it, as a fraction of the norm of the values.
        relative: f64,
    },
}

impl Tolerance {
    /// The absolute and relative bounds, with 0 for one that is not given.
    fn bounds(self) -> [f64; 2] {
        match self {
            Self::Absolute(absolute) => [absolute, 0.0],
            Self::Relative(relative) => [0.0, relative],
            Self::Either { absolute, relative } | Self::Norm { absolute, relative } => {
                [absolute, relative]
            }
            Self::None => [0.0; 2],
        }
    }

    pub(super) fn check(self) -> Result<(), Error> {
        let bounds = self.bounds();
        let given = match self {
            Self::None => &[][..],
            Self::Absolute(_) => &bounds[..1],
            Self::Relative(_) | Self::Norm { absolute: 0.0, .. } => &bounds[1..],
            Self::Norm { relative: 0.0, .. } => &bounds[..1],
            _ => &bounds,
        };
        let bad = given.iter().find(|&&bound| !(bound > 0.0 && bound.is_finite()));
        bad.map_or(Ok(()), |&tolerance| Err(Error::Tolerance { tolerance }))
    }
}

/// Writes the error that each component may have, given their values.
pub(super) type Bounds<'a> = &'a (dyn Fn(&[f64], &mut [f64]) + Sync);

/// The accuracy that the caller has asked for.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Tolerance(Tolerance),
    Bounds(Bounds<'a>),
}

impl Goal<'_> {
    pub(super) fn has_tolerance(self) -> bool {
        !matches!(self, Self::Tolerance(Tolerance::None))
    }

    pub(super) const fn is_norm(self) -> bool {
        matches!(self, Self::Tolerance(Tolerance::Norm { .. }))
    }

    /// Whether all components are measured on one scale, so that a tiny one does not matter.
    pub(super) fn has_one_scale(self) -> bool {
        !matches!(self, Self::Bounds(_) | Self::Tolerance(Tolerance::Relative(_) | Tolerance::None))
    }

    /// The stopping criterion for an estimate with these values.
    pub(super) fn criterion(self, values: &[f64]) -> Criterion {
        let allowed = |tolerance: Tolerance, value: f64| {
            let [absolute, relative] = tolerance.bounds();
            absolute.max(relative * value.abs())
        };
        let mut bounds = vec![0.0; values.len()];
        match self {
            Self::Tolerance(Tolerance::None) => return Criterion { bounds: None, target: 0.0 },
            _ if values.is_empty() => {}
            Self::Tolerance(tolerance @ Tolerance::Norm { .. }) => {
                return Criterion { bounds: None, target: allowed(tolerance, norm(values)) };
            }
            Self::Tolerance(tolerance) => {
                bounds = values.iter().map(|&v| allowed(tolerance, v)).collect()
            }
            Self::Bounds(write) => write(values, &mut bounds),
        }
        // A component that may have no error never meets the goal.
        match bounds.iter().all(|&bound| bound > 0.0) {
            true => Criterion { bounds: Some(bounds), target: 1.0 },
            false => Criterion { bounds: None, target: 0.0 },
        }
    }
}

impl fmt::Debug for Goal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tolerance(tolerance) => tolerance.fmt(f),
            Self::Bounds(_) => f.write_str("Bounds"),
        }
    }
}

/// A norm on vectors of errors, and the value of that norm at which the tolerance is met.
#[derive(Clone, Debug)]
pub(super) struct Criterion {
    /// Each component's bound, or `None` for the Euclidean norm.
    bounds: Option<Vec<f64>>,
    /// It is 0 if the tolerance cannot be met, or if there is none.
    target: f64,
}

impl Criterion {
    pub(super) fn measure(&self, errors: &[f64]) -> f64 {
        match &self.bounds {
            Some(bounds) => {
                errors.iter().zip(bounds).map(|(e, bound)| e.abs() / bound).fold(0.0, f64::max)
            }
            None => norm(errors),
        }
    }

    pub(super) const fn target(&self) -> f64 {
        self.target
    }

    pub(super) fn has_target(&self) -> bool {
        self.target > 0.0
    }

    /// The ratio of the errors to the tolerance, which is met if this is at most 1.
    pub(super) fn excess(&self, errors: &[f64]) -> f64 {
        if self.has_target() { self.measure(errors) / self.target } else { f64::INFINITY }
    }
}

/// The Euclidean norm, which neither overflows nor underflows where the squares would.
pub(super) fn norm(numbers: &[f64]) -> f64 {
    let largest = numbers.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    if largest == 0.0 || largest.is_infinite() {
        return largest;
    }
    largest * numbers.iter().map(|x| (x / largest) * (x / largest)).sum::<f64>().sqrt()
}
