//! Long work on other threads, while the calling thread listens for Ctrl-C.
//!
//! The work owns its data, so the caller can leave at any moment. That cancels the work's
//! [`Limit`], and the work ends at its next check.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use haarseq::lowdisc::worklimit::{Limit, Stopped};
use pyo3::prelude::*;

use crate::error;
use crate::pool::{self, Workers};

/// The time between looks for a signal, which is too short for a person to notice.
pub(crate) const PATIENCE: Duration = Duration::from_millis(50);

/// The work's line to the thread that waits for it.
pub(crate) struct Caller<T>(Sender<Message<T>>);

enum Message<T> {
    /// Rows for the integrand, and where to send its values.
    Batch(Vec<f64>, Sender<Vec<f64>>),
    Done(std::thread::Result<T>),
}

impl<T> Caller<T> {
    /// The caller's values at these rows, unless it has left.
    pub(crate) fn ask(&self, rows: &[f64]) -> Result<Vec<f64>, Stopped> {
        let (reply, values) = mpsc::channel();
        self.0.send(Message::Batch(rows.to_vec(), reply)).map_err(|_| Stopped)?;
        values.recv().map_err(|_| Stopped)
    }
}

/// Runs work that asks nothing of the caller.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    workers: Workers,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    serve(py, workers, |_| work(), |_| Ok(Vec::new()))
}

/// Runs `work` on a pool, and answers its batches on this thread.
pub(crate) fn serve<T: Send + 'static>(
    py: Python<'_>,
    workers: Workers,
    work: impl FnOnce(&Caller<T>) -> T + Send + 'static,
    mut answer: impl FnMut(Vec<f64>) -> PyResult<Vec<f64>>,
) -> PyResult<T> {
    let (pool, (limit, canceller)) = (pool::take(py, workers)?, Limit::NONE.cancellable());
    let (messages, mut inbox) = mpsc::channel();
    let caller = Caller(messages);
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| limit.scope(|| work(&caller))));
        // It fails only if nobody waits.
        let _ = caller.0.send(Message::Done(outcome));
    });
    let mut wait = || loop {
        let inbox = &mut inbox;
        match py.detach(move || inbox.recv_timeout(PATIENCE)) {
            Ok(Message::Batch(rows, reply)) => drop(reply.send(answer(rows)?)),
            Ok(Message::Done(outcome)) => return outcome.map_err(error::bug),
            Err(RecvTimeoutError::Timeout) => {}
            Err(lost) => return Err(error::bug(Box::new(lost.to_string()))),
        }
        py.check_signals()?;
    };
    let outcome = wait().inspect_err(|_| canceller.cancel())?;
    pool::give_back(py, pool);
    Ok(outcome)
}
