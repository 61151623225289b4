//! The one place that knows whether there are threads.

/// Applies `work` to each item, and returns the results in the items' order.
pub(crate) fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        // While it waits, this thread may run other callers' jobs, which must not
        // inherit its deadline.
        crate::deadline::Deadline(None).scope(|| items.into_par_iter().map(work).collect())
    }
    #[cfg(not(feature = "rayon"))]
    items.into_iter().map(work).collect()
}

/// [`map`], on this thread alone unless `is_long`.
pub(crate) fn map_if<T: Send, R: Send>(
    is_long: bool,
    items: Vec<T>,
    work: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    if is_long { map(items, work) } else { items.into_iter().map(work).collect() }
}

/// How many items [`map`] works on at once.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    {
        rayon::current_num_threads()
    }
    #[cfg(not(feature = "rayon"))]
    1
}
