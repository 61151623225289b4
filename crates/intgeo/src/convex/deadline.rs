//! The moment at which work is given up.

use std::time::{Duration, Instant};

use crate::{Error, Missing};

/// The default for a whole measurement, and the limit on one shadow.
pub(super) const DEFAULT_BUDGET: Duration = Duration::from_secs(30);

/// Stands in for any longer time, which an `Instant` may not be able to hold.
const CENTURY: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

#[derive(Clone, Copy, Debug)]
pub(super) struct Deadline(Instant);

impl Deadline {
    pub(super) fn after(time: Duration) -> Self {
        Self(Instant::now() + time.min(CENTURY))
    }

    pub(super) fn left(self) -> Duration {
        self.0.saturating_duration_since(Instant::now())
    }

    /// The moment when `fraction` of the time that is left has gone.
    pub(super) fn share(self, fraction: f64) -> Self {
        Self::after(self.left().mul_f64(fraction))
    }

    /// Fails, for the work on this order, once the moment has passed.
    pub(super) fn check(self, order: usize) -> Result<(), Error> {
        if self.left().is_zero() { Err(Missing::OutOfTime.at(order)) } else { Ok(()) }
    }

    pub(super) fn budget(self) -> polyhull::Budget {
        polyhull::Budget::default().with_deadline(self.0)
    }
}
