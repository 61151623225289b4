//! The tolerance on a weighted mean, and on the logarithm of the mean weight.

use lowdisc::Tolerance;

/// Writes the error that each component may have, given their values.
pub(super) type Bounds<'a> = &'a (dyn Fn(&[f64], &mut [f64]) + Sync);

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Tolerance(Tolerance),
    /// The caller's bounds on the mean, and the bound on the logarithm.
    Bounds(Bounds<'a>, f64),
}

impl Goal<'_> {
    /// The absolute and the relative tolerance, with 0 for one that is not given.
    const fn parts(self) -> [f64; 2] {
        match self {
            Self::Tolerance(Tolerance::Absolute(absolute)) | Self::Bounds(_, absolute) => {
                [absolute, 0.0]
            }
            Self::Tolerance(Tolerance::Relative(relative)) => [0.0, relative],
            Self::Tolerance(
                Tolerance::Either { absolute, relative } | Tolerance::Norm { absolute, relative },
            ) => [absolute, relative],
            Self::Tolerance(_) => [0.0; 2],
        }
    }

    pub(super) fn check(self) -> Result<(), lowdisc::Error> {
        let bad = self.parts().into_iter().find(|part| !(0.0..f64::INFINITY).contains(part));
        let zero = self.log_tolerance().filter(|&tolerance| tolerance == 0.0);
        bad.or(zero).map_or(Ok(()), |tolerance| Err(lowdisc::Error::Tolerance { tolerance }))
    }

    /// The bound on the error of the logarithm, unless the whole budget is to be spent.
    pub(super) fn log_tolerance(self) -> Option<f64> {
        let [absolute, relative] = self.parts();
        let has_one = !matches!(self, Self::Tolerance(Tolerance::None));
        has_one.then_some(if relative > 0.0 { relative } else { absolute })
    }

    pub(super) const fn is_norm(self) -> bool {
        matches!(self, Self::Tolerance(Tolerance::Norm { .. }))
    }

    /// The error that each component may have at these values. For a tolerance on the norm, each
    /// gets the bound on the whole norm.
    pub(super) fn bounds(self, values: &[f64]) -> Vec<f64> {
        let ([absolute, relative], whole) = (self.parts(), self.is_norm().then(|| norm(values)));
        let bound = |value: &f64| absolute.max(relative * whole.unwrap_or(value.abs()));
        let mut bounds: Vec<_> = values.iter().map(bound).collect();
        if let Self::Bounds(write, _) = self {
            write(values, &mut bounds);
        }
        bounds
    }

    /// The ratio of the errors to the tolerance. The goal is met at 1 or less.
    pub(super) fn excess(self, values: &[f64], errors: &[f64]) -> f64 {
        let share =
            |(error, bound): (&f64, f64)| if bound > 0.0 { error / bound } else { f64::INFINITY };
        let shares: Vec<_> = errors.iter().zip(self.bounds(values)).map(share).collect();
        if self.is_norm() { norm(&shares) } else { shares.into_iter().fold(0.0, f64::max) }
    }
}

pub(super) fn norm(numbers: &[f64]) -> f64 {
    numbers.iter().fold(0.0, |norm, &x| libm::hypot(norm, x))
}
