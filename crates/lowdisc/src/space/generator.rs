use std::fmt;

use crate::Error;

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
