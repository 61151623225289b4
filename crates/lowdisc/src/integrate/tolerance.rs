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

    /// How many times too large the errors are. The tolerance is met at 1 or less.
    pub(super) fn excess(self, values: &[f64], errors: &[f64]) -> f64 {
        let [absolute, relative] = self.bounds();
        // `min` turns the NaN of 0/0 into infinity.
        let ratio = |value: f64, error: f64| {
            (error / absolute.max(relative * value.abs())).min(f64::INFINITY)
        };
        match self {
            Self::None => f64::INFINITY,
            Self::Norm { .. } if !values.is_empty() => ratio(norm(values), norm(errors)),
            _ => values.iter().zip(errors).map(|(&v, &e)| ratio(v, e)).fold(0.0, f64::max),
        }
    }

    /// Whether all components are measured on one scale, so that a tiny one does not matter.
    pub(super) fn has_one_scale(self) -> bool {
        !matches!(self, Self::Relative(_) | Self::None)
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
