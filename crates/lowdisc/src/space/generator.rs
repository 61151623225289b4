use std::fmt;

use crate::panels::{points_at_once, with_threads};
use crate::{Error, parallel};

/// The engine of a [`Sequence`](crate::Sequence): rows by index.
///
/// Implement it for a construction that is not a map of cube points. It may
/// cache, but a row must depend on its index alone.
pub trait Generator: Send + Sync {
    /// The number of rows.
    fn count(&self) -> u64;

    /// Fills `rows` with consecutive rows from index `first`. Callers pass whole
    /// rows, at least one, all below [`count`](Self::count).
    ///
    /// # Errors
    ///
    /// If the construction cannot reach those rows.
    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error>;

    /// A copy, for another thread.
    fn boxed_clone(&self) -> Box<dyn Generator>;

    /// Whether a far row is as cheap as the next, so that threads can share the work.
    fn has_random_access(&self) -> bool {
        true
    }

    /// The length of a row, if it is known. It lets a sequence refuse a generator that
    /// was made for another space.
    fn known_row_len(&self) -> Option<usize> {
        None
    }
}

impl dyn Generator {
    /// [`fill`](Generator::fill) on the threads of the current rayon pool, for rows of `len` numbers.
    ///
    /// # Errors
    ///
    /// As for `fill`.
    #[doc(hidden)]
    pub fn par_fill(&mut self, (first, len): (u64, usize), rows: &mut [f64]) -> Result<(), Error> {
        // A share of so many numbers takes some 20 µs, a few times the cost of a task. Four
        // shares to a thread even out the threads' speeds.
        const LEAST_SHARE: usize = 1 << 14;
        let (count, threads, group) = (rows.len() / len, parallel::threads(), points_at_once(len));
        if threads == 1 || !self.has_random_access() {
            return self.fill(first, rows);
        }
        let shares = (4 * threads).min(rows.len() / LEAST_SHARE).min(count / group);
        if shares < 2 {
            return with_threads(|| self.fill(first, rows));
        }
        let share = count.div_ceil(shares).next_multiple_of(group);
        let parts = rows.chunks_mut(share * len).enumerate().collect();
        let fill = |(i, part): (usize, &mut [f64])| {
            with_threads(|| self.boxed_clone().fill(first + (i * share) as u64, part))
        };
        parallel::map(parts, fill).into_iter().collect()
    }
}

impl fmt::Debug for dyn Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator").field("count", &self.count()).finish_non_exhaustive()
    }
}

impl Clone for Box<dyn Generator> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}
