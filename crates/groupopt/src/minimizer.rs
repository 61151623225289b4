//! The options of a search.

use std::time::Duration;

/// Finds the global minimum of a function on a space, without derivatives.
///
/// The result depends on the seed, and not on the number of threads, unless there is a time budget.
/// The [crate's page](crate) has an example, the method and its limits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Minimizer {
    pub(crate) seed: u64,
    pub(crate) keep: usize,
    pub(crate) resolution: Option<f64>,
    pub(crate) point_budget: Option<u64>,
    pub(crate) time_budget: Option<Duration>,
    pub(crate) checks_symmetry: bool,
}

impl Default for Minimizer {
    fn default() -> Self {
        Self::new()
    }
}

impl Minimizer {
    /// A search with the seed 0 and no budget.
    ///
    /// The first round takes up to about 600·max(*d*, 3) evaluations in *d* dimensions, and two or
    /// three times that if the minimum is at a kink. If several minima are nearly as low as the
    /// best, further rounds follow while they find a lower one, up to 16 times the first round's
    /// evaluations in total.
    pub const fn new() -> Self {
        Self {
            seed: 0,
            keep: 1,
            resolution: None,
            point_budget: None,
            time_budget: None,
            checks_symmetry: true,
        }
    }

    /// Sets the seed. Different seeds give independent searches.
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports up to this many distinct local minima, at most 1,000. Two are the same if they, or
    /// their images under a quotient's symmetry, are within about 0.06°.
    pub const fn with_keep(self, keep: usize) -> Self {
        Self { keep, ..self }
    }

    /// Sets the width, in degrees, of the narrowest basin that must not be missed.
    ///
    /// The scan is made fine enough to put a point in any ball of that diameter, and every point
    /// that is lower than its neighbours is refined. The scan's size grows as (1/`degrees`)^*d* in
    /// *d* dimensions. A side of a cube counts as 180°, and a circle of a torus as 360°.
    pub const fn with_resolution(self, degrees: f64) -> Self {
        Self { resolution: Some(degrees), ..self }
    }

    /// Sets the most evaluations to make. A generous budget makes the search more thorough: each
    /// round doubles the evaluations, until four in a row have found nothing better. A budget below
    /// the [first round's](Self::new) size always gives
    /// [`Stop::PointBudget`](crate::Stop::PointBudget).
    pub const fn with_point_budget(self, point_budget: u64) -> Self {
        Self { point_budget: Some(point_budget), ..self }
    }

    /// Sets the time after which no more work is started. A generous time makes the search more
    /// thorough, as a generous point budget does. The thread's [`Limit`](lowdisc::worklimit::Limit)
    /// also ends a search, and can be cancelled.
    pub const fn with_time_budget(self, time_budget: Duration) -> Self {
        Self { time_budget: Some(time_budget), ..self }
    }

    /// Skips the check of a quotient's symmetry. By default the function is first compared at a few
    /// points and their images, and a clear difference is an error.
    pub const fn without_symmetry_check(self) -> Self {
        Self { checks_symmetry: false, ..self }
    }
}
