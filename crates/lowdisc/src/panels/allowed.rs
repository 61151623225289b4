//! Threads and the work limit, within the map of one point.

use std::cell::Cell;

use crate::Error;
use crate::check::check_limit;

/// What the caller of [`Space::map_row`](crate::Space::map_row) allows, for which that method has
/// no argument. It belongs to the thread, as the work limit does.
#[derive(Clone, Copy)]
pub(super) struct Allowed {
    /// To use the threads of the current pool.
    pub(super) threads: bool,
    /// To leave the matrix unfinished once the work limit is reached.
    pub(super) stopping: bool,
}

thread_local! {
    static ALLOWED: Cell<Allowed> = const { Cell::new(Allowed::NOTHING) };
}

impl Allowed {
    pub(super) const NOTHING: Self = Self { threads: false, stopping: false };

    pub(super) fn current() -> Self {
        ALLOWED.get()
    }

    pub(super) fn scope<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Allowed);
        impl Drop for Restore {
            fn drop(&mut self) {
                ALLOWED.set(self.0);
            }
        }
        let _restore = Restore(ALLOWED.replace(self));
        work()
    }
}

/// Calls `work`, in which each large matrix may use the threads of the current pool.
pub(crate) fn with_threads<T>(work: impl FnOnce() -> T) -> T {
    Allowed { threads: true, stopping: false }.scope(work)
}

/// Calls `work`, in which a large matrix is abandoned at the work limit. That gives an error.
pub(crate) fn until_stopped(work: impl FnOnce()) -> Result<(), Error> {
    Allowed { stopping: true, ..ALLOWED.get() }.scope(work);
    check_limit()
}
