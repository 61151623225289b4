//! Limits on the size of a hull and on the time spent on it.

use std::time::Instant;

use crate::Error;

/// How much a hull may cost before it is given up.
///
/// The default is 512 MiB and no deadline. That holds about 3 million boundary
/// simplices in three dimensions, and 1.4 million in ten. The limits apply at
/// every stage of the construction, which can be larger than the finished hull.
///
/// ```
/// use polyhull::{Budget, Error, Hull};
///
/// let square = [0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0];
/// let budget = Budget::new().with_max_simplices(3);
/// let refusal = Hull::within(&square, 2, budget).unwrap_err();
/// assert_eq!(refusal, Error::TooManySimplices { rank: 2, limit: 3 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Budget {
    max_bytes: usize,
    max_simplices: usize,
    deadline: Option<Instant>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new()
    }
}

impl Budget {
    /// The default: 512 MiB, any number of simplices that fits in it, and no deadline.
    #[must_use]
    pub const fn new() -> Self {
        Self { max_bytes: 512 << 20, max_simplices: usize::MAX, deadline: None }
    }

    /// Limits the memory that the boundary takes, while it is built and after.
    ///
    /// Working copies of the points, a few times the size of the input, come on top.
    /// Above rank 13 the same figure also limits the work, by allowing no more
    /// than 64 · `max_bytes` / rank⁴ simplices. By default that refuses every
    /// hull of rank 128 or more.
    #[must_use]
    pub const fn with_max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Limits the number of boundary simplices. The limit on memory still applies.
    #[must_use]
    pub const fn with_max_simplices(self, max_simplices: usize) -> Self {
        Self { max_simplices, ..self }
    }

    /// Stops work soon after `deadline`. Without one, many points in ten or more
    /// dimensions can take minutes to reach the other limits. A hull too small
    /// to take noticeable time may be finished even though the deadline has passed.
    ///
    /// The thread's [`Limit`](worklimit::Limit) stops a hull in the same way, and can be cancelled.
    #[must_use]
    pub const fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }
}

/// A budget as it is being spent.
#[derive(Debug)]
pub(crate) struct Meter {
    budget: Budget,
    work: usize,
}

impl Meter {
    /// Arithmetic operations between two looks at the clock.
    const INTERVAL: usize = 1 << 16;

    pub(crate) fn new(budget: Budget) -> Self {
        Self { budget, work: 0 }
    }

    /// The most simplices that the boundary of a hull of this rank may have.
    pub(crate) fn max_simplices(&self, rank: usize) -> usize {
        // Corners, neighbours and a normal are held once while building and once in the result.
        let bytes = 2 * 16 * rank + 64;
        // An exact normal costs rank⁴ operations, so in high ranks time runs out before memory.
        let affordable = self.budget.max_bytes.saturating_mul(64) / rank.saturating_pow(4);
        let indexable = u32::MAX as usize / 4;
        (self.budget.max_bytes / bytes)
            .min(self.budget.max_simplices)
            .min(affordable)
            .min(indexable)
    }

    /// Records about `work` arithmetic operations, and now and then checks the deadline and the
    /// thread's limit.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.work = self.work.saturating_add(work);
        if self.work >= Self::INTERVAL {
            self.work = 0;
            let is_late = self.budget.deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if is_late || worklimit::check().is_err() {
                return Err(Error::DeadlinePassed);
            }
        }
        Ok(())
    }
}
