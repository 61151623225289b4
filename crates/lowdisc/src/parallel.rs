//! The one place that knows whether there are threads.

/// Applies `work` to each item, and returns the results in the items' order.
pub(crate) fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync + Send) -> Vec<R> {
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        // The tasks have this thread's limit. While it waits it may run other callers' tasks,
        // which must not.
        let limit = worklimit::Limit::current();
        let task = |item| limit.scope(|| work(item));
        worklimit::Limit::NONE.scope(|| items.into_par_iter().map(task).collect())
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
