//! Work that is shared among threads, where the feature `rayon` is on.

/// Applies `work` to each item, and returns the results in the items' order. Gives `None` as soon
/// as one of them is `None`, or the thread's limit has ended.
pub(crate) fn try_map<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Option<R> + Sync + Send,
) -> Option<Vec<R>> {
    let work = |item| worklimit::check().ok().and_then(|()| work(item));
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        // The tasks have this thread's limit. While it waits it may run other callers' tasks,
        // which must not.
        let limit = worklimit::Limit::current();
        let task = |item| limit.scope(|| work(item));
        worklimit::Limit::NONE.scope(|| items.par_iter().map(task).collect())
    }
    #[cfg(not(feature = "rayon"))]
    items.iter().map(work).collect()
}

/// A limit on counted work, which threads share. Whether a job passes it depends on the job's
/// total alone, and so not on the machine or the order of the threads.
pub(crate) struct Budget(std::sync::atomic::AtomicI64);

impl Budget {
    pub(crate) fn new(work: usize) -> Self {
        Self(i64::try_from(work).unwrap_or(i64::MAX).into())
    }

    /// Gives `None` once more has been spent than there was, or the thread's limit has ended.
    pub(crate) fn spend(&self, work: usize) -> Option<()> {
        let before = self.0.fetch_sub(work as i64, std::sync::atomic::Ordering::Relaxed);
        worklimit::check().ok().filter(|()| before >= work as i64)
    }
}
