#![doc = include_str!("../README.md")]

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

thread_local! {
    static CURRENT: RefCell<Limit> = const { RefCell::new(Limit::NONE) };
}

/// When work must stop. Every method that derives one limit from another keeps its cancellation.
#[derive(Clone, Debug)]
#[must_use]
pub struct Limit {
    deadline: Option<Instant>,
    switch: Option<Arc<Switch>>,
}

/// A cancellation flag, linked to that of the limit from which this one was derived.
#[derive(Debug)]
struct Switch {
    is_cancelled: AtomicBool,
    outer: Option<Arc<Switch>>,
}

impl Limit {
    /// No deadline and no cancellation. It is each thread's limit outside any scope.
    pub const NONE: Self = Self { deadline: None, switch: None };

    /// The limit of the innermost [`scope`](Self::scope) on this thread.
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// This limit, or `time` from now if that is sooner.
    pub fn within(&self, time: Duration) -> Self {
        // A time that the clock cannot hold is no limit.
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Self { deadline, switch: self.switch.clone() }
    }

    /// The limit that ends when `fraction`, from 0 to 1, of the remaining time has passed.
    #[doc(hidden)]
    pub fn share(&self, fraction: f64) -> Self {
        let time = Duration::try_from_secs_f64(self.time_left().as_secs_f64() * fraction);
        self.within(time.unwrap_or(Duration::MAX))
    }

    /// The limit for work that must be done however late it is, unless it is cancelled.
    #[doc(hidden)]
    pub fn without_deadline(&self) -> Self {
        Self { deadline: None, switch: self.switch.clone() }
    }

    /// This limit, and the means to end it early from any thread.
    pub fn cancellable(&self) -> (Self, Canceller) {
        let switch = Arc::new(Switch { is_cancelled: false.into(), outer: self.switch.clone() });
        (Self { deadline: self.deadline, switch: Some(Arc::clone(&switch)) }, Canceller(switch))
    }

    /// The moment at which the work ends, if it is not cancelled before.
    pub const fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The time until the deadline: zero once cancelled, and [`Duration::MAX`] if there is none.
    pub fn time_left(&self) -> Duration {
        let mut switches = std::iter::successors(self.switch.as_ref(), |own| own.outer.as_ref());
        match self.deadline {
            _ if switches.any(|switch| switch.is_cancelled.load(Relaxed)) => Duration::ZERO,
            Some(deadline) => deadline.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        }
    }

    /// Whether the work may go on. With a deadline this reads the clock, which takes some 25 ns.
    ///
    /// # Errors
    ///
    /// If the deadline has passed or the work was cancelled.
    pub fn check(&self) -> Result<(), Stopped> {
        if self.time_left().is_zero() { Err(Stopped) } else { Ok(()) }
    }

    /// Calls `work` with this as the thread's limit, in place of the one that it had.
    pub fn scope<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Limit);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.with_borrow_mut(|current| std::mem::swap(current, &mut self.0));
            }
        }
        let _restore = Restore(CURRENT.replace(self.clone()));
        work()
    }
}

/// [`Limit::check`] on the current thread's limit.
///
/// # Errors
///
/// If its deadline has passed or the work was cancelled.
pub fn check() -> Result<(), Stopped> {
    CURRENT.with_borrow(Limit::check)
}

/// Ends a [`Limit`], and all that were derived from it. Dropping it does nothing.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<Switch>);

impl Canceller {
    /// Makes the work stop at its next check.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }
}

/// The work's deadline has passed, or it was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the work was cancelled, or its time ran out")
    }
}

impl std::error::Error for Stopped {}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: Duration = Duration::from_secs(3600);

    #[test]
    fn a_derived_limit_is_never_later() {
        let hour = Limit::NONE.within(HOUR);
        assert_eq!(hour.within(2 * HOUR).deadline(), hour.deadline());
        assert_eq!(hour.within(Duration::MAX).deadline(), hour.deadline());
        assert!((HOUR / 5..=HOUR / 4).contains(&hour.share(0.25).time_left()));
        assert_eq!(hour.within(Duration::ZERO).check(), Err(Stopped));
        assert!(Limit::NONE.share(1.0).time_left() > 1_000_000 * HOUR);
    }

    #[test]
    fn cancelling_reaches_derived_limits_and_no_others() {
        let (outer, first) = Limit::NONE.cancellable();
        let ((left, second), (right, _)) = (outer.cancellable(), outer.cancellable());
        second.cancel();
        assert_eq!([&outer, &left, &right].map(|l| l.check().is_ok()), [true, false, true]);
        first.cancel();
        assert_eq!(right.within(HOUR).without_deadline().check(), Err(Stopped));
    }

    #[test]
    fn a_scope_ends_also_with_a_panic() {
        let late = Limit::NONE.within(Duration::ZERO);
        assert_eq!(late.scope(|| (Limit::NONE.scope(check), check())), (Ok(()), Err(Stopped)));
        let unwind = || late.scope(|| std::panic::resume_unwind(Box::new(())));
        assert!(std::panic::catch_unwind::<_, ()>(unwind).is_err());
        assert_eq!(check(), Ok(()));
    }
}
