//! A count of the work done, which limits the search and times the progress callback without a
//! clock.

use std::ops::ControlFlow;

use crate::Error;

/// The work between two calls of the callback: some 10 ms.
const INTERVAL: u64 = 10_000_000;

/// The caller's callback. Each public method erases its type at once, so that the search is
/// compiled only in this crate.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(f64) -> ControlFlow<()>;

/// A unit of work is about a nanosecond of one core.
pub(crate) struct Meter<'a> {
    spent: u64,
    expected: u64,
    next_report: u64,
    progress: Progress<'a>,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(expected: u64, progress: Progress<'a>) -> Self {
        Self { spent: 0, expected: expected.max(1), next_report: 0, progress }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.spent += work as u64;
        if self.spent < self.next_report {
            return Ok(());
        }
        self.next_report = self.spent + INTERVAL;
        // The work may overrun what was expected, so the last tenth is only approached.
        let ratio = self.spent as f64 / self.expected as f64;
        self.report(if ratio < 0.9 { ratio } else { 1.0 - 0.01 / (ratio - 0.8) })
    }

    pub(crate) fn finish(mut self) -> Result<(), Error> {
        self.report(1.0)
    }

    fn report(&mut self, fraction: f64) -> Result<(), Error> {
        let goes_on = (self.progress)(fraction).is_continue() && worklimit::check().is_ok();
        if goes_on { Ok(()) } else { Err(Error::Cancelled) }
    }
}
