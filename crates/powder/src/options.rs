use std::time::Duration;

use lowdisc::Tolerance;
use pointgroup::Symmetry;

use crate::Error;

/// Computes the distribution of a function's values over all directions, to a tolerance.
///
/// It interpolates the lines' positions and intensities from few directions, and bins the
/// interpolant. The error is estimated by cross-validation: a fit of lower degree is compared with
/// the values that it did not use. Directions are added where that error is largest, until the
/// tolerance is met or a budget is spent.
///
/// The function is evaluated on the threads of the current rayon pool. Unless the time budget ends
/// the run, the result has the same bits for any number of them. The thread's
/// [`Limit`](worklimit::Limit) ends a run as the time budget does, and can be cancelled.
///
/// The error estimate cannot allow for a feature so narrow that no direction lies on it. See
/// [`with_resolution`](Self::with_resolution).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Powder {
    pub(crate) width: f64,
    pub(crate) symmetry: Symmetry,
    pub(crate) checks_symmetry: bool,
    pub(crate) seed: u64,
    pub(crate) resolution: f64,
    tolerance: Tolerance,
    pub(crate) point_budget: u64,
    pub(crate) time_budget: Duration,
}

impl Default for Powder {
    fn default() -> Self {
        Self::new()
    }
}

impl Powder {
    /// No broadening, no symmetry, a relative tolerance of 10⁻³ on the [norm](Tolerance::Norm), a
    /// budget of 2¹⁸ directions, and no limit on time.
    pub const fn new() -> Self {
        Self {
            width: 0.0,
            symmetry: Symmetry::TRIVIAL,
            checks_symmetry: true,
            seed: 0,
            resolution: f64::INFINITY,
            tolerance: Tolerance::Norm { absolute: 0.0, relative: 1e-3 },
            point_budget: 1 << 18,
            time_budget: Duration::MAX,
        }
    }

    /// Broadens each line to a Gaussian with this standard deviation. Its full width at half height
    /// is 2.3548 times that.
    pub const fn with_width(self, width: f64) -> Self {
        Self { width, ..self }
    }

    /// Declares that the function has a symmetry, so that only one fundamental zone is evaluated.
    /// The lines may come in another order at an equivalent direction.
    ///
    /// If the function is the same at u and −u, pass the group
    /// [`with_inversion`](Symmetry::with_inversion).
    pub const fn with_symmetry(self, symmetry: Symmetry) -> Self {
        Self { symmetry, ..self }
    }

    /// Skips the check of the symmetry. By default the function is first compared at a few random
    /// directions and their images, which takes up to 24 evaluations, and a long run ends with a
    /// more thorough check.
    pub const fn without_symmetry_check(self) -> Self {
        Self { checks_symmetry: false, ..self }
    }

    /// Sets the seed of the symmetry check. Nothing else is random.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the width, in degrees, of the narrowest feature that must not be missed. Every disc of
    /// that diameter then holds one of the initial directions. By default they are up to 20° apart.
    pub const fn with_resolution(self, degrees: f64) -> Self {
        Self { resolution: degrees, ..self }
    }

    /// Sets the tolerance: [`Tolerance::Norm`] over the bins, or [`Tolerance::None`] to go as far
    /// as the budgets allow. A relative error below about 2·10⁻⁷ cannot be reached.
    pub const fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the most evaluations to make. The coarsest spectrum takes from 6 to 18, depending on
    /// the symmetry. Whatever the budget, at most 2²⁴ are made, or 2²⁷ divided by the number of
    /// lines.
    pub const fn with_point_budget(self, point_budget: u64) -> Self {
        Self { point_budget, ..self }
    }

    /// Sets the time after which no more directions are evaluated. The coarsest spectrum is
    /// computed and binned in any case. Binning the last directions may overrun the budget by 30 ms
    /// plus a tenth of the time used.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget, ..self }
    }

    /// The absolute and the relative bound on the norm of the errors.
    pub(crate) fn bounds(&self) -> Result<[f64; 2], Error> {
        let bounds = match self.tolerance {
            Tolerance::None => return Ok([0.0; 2]),
            Tolerance::Norm { absolute, relative } => [absolute, relative],
            _ => return Err(Error::ToleranceOnEachBin),
        };
        let is_bad = |bound: &f64| !(0.0..f64::INFINITY).contains(bound) || bounds == [0.0; 2];
        match bounds.into_iter().find(is_bad) {
            Some(tolerance) => Err(lowdisc::Error::Tolerance { tolerance }.into()),
            None => Ok(bounds),
        }
    }
}
