//! The time by which a set must be built.
//!
//! An integration's time budget must also bound [`Space::design`](crate::Space::design),
//! which has no argument for it, and which other crates implement and forward. So the
//! integrator leaves its deadline on the calling thread, and the long searches read it there.

use std::cell::Cell;
use std::time::Instant;

use crate::Error;

thread_local! {
    static CURRENT: Cell<Deadline> = const { Cell::new(Deadline(None)) };
}

/// A moment after which work is abandoned, or `None` for never.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline(pub(crate) Option<Instant>);

impl Deadline {
    /// That of the innermost [`scope`](Self::scope) on this thread.
    pub(crate) fn current() -> Self {
        CURRENT.get()
    }

    /// Calls `work` with this as the thread's deadline.
    pub(crate) fn scope<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Deadline);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(self));
        work()
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        match self.0 {
            Some(deadline) if Instant::now() >= deadline => Err(Error::OutOfTime),
            _ => Ok(()),
        }
    }
}
