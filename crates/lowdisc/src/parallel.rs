//! The one place that knows whether there are threads.

use std::sync::{Mutex, PoisonError};

/// Applies `work` to each item, and returns the results in the items' order.
pub(crate) fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    // Each slot holds an item and then its result. Only one task uses it, so no lock ever waits.
    let slots: Vec<_> = items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
    for_each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(&work);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

/// Calls `work` on each index below `count`. It is not generic, so that rayon's machinery is compiled
/// once and not for each caller.
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        // The tasks have this thread's limit. While it waits it may run other callers' tasks,
        // which must not.
        let limit = worklimit::Limit::current();
        let task = |index| limit.scope(|| work(index));
        worklimit::Limit::NONE.scope(|| (0..count).into_par_iter().for_each(task));
    }
    #[cfg(not(feature = "rayon"))]
    (0..count).for_each(work);
}

/// [`map`], on this thread alone unless `is_long`.
pub(crate) fn map_if<T: Send, R: Send>(
    is_long: bool,
    items: Vec<T>,
    work: impl Fn(T) -> R + Sync,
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
