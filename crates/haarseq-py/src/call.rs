//! Long work on other threads, while the calling thread listens for Ctrl-C.
//!
//! The work owns its data, so the caller can leave at any moment. The work then unwinds at its
//! next [`Caller::check`] or [`Caller::ask`], or else runs to its end unheard.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Weak};
use std::time::Duration;

use pyo3::prelude::*;

use crate::error;
use crate::pool::{self, Workers};

/// The time between looks for a signal, which is too short for a person to notice.
pub(crate) const PATIENCE: Duration = Duration::from_millis(50);

/// The work's line to the thread that waits for it.
pub(crate) struct Caller<T> {
    /// Alive while the caller waits.
    presence: Weak<()>,
    messages: Sender<Message<T>>,
}

enum Message<T> {
    /// Rows for the integrand, and where to send its values.
    Batch(Vec<f64>, Sender<Vec<f64>>),
    Done(std::thread::Result<T>),
}

impl<T> Caller<T> {
    /// Ends the work if the caller has left.
    pub(crate) fn check(&self) {
        if self.presence.strong_count() == 0 {
            abandon()
        }
    }

    /// The caller's values at these rows.
    pub(crate) fn ask(&self, rows: &[f64]) -> Vec<f64> {
        let (reply, values) = mpsc::channel();
        let sent = self.messages.send(Message::Batch(rows.to_vec(), reply));
        sent.ok().and_then(|()| values.recv().ok()).unwrap_or_else(|| abandon())
    }
}

/// Unwinds without the message that a panic prints.
fn abandon() -> ! {
    resume_unwind(Box::new(()))
}

/// Runs work that asks nothing of the caller.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    workers: Workers,
    work: impl FnOnce(&Caller<T>) -> T + Send + 'static,
) -> PyResult<T> {
    serve(py, workers, work, |_| Ok(Vec::new()))
}

/// Runs `work` on a pool, and answers its batches on this thread.
pub(crate) fn serve<T: Send + 'static>(
    py: Python<'_>,
    workers: Workers,
    work: impl FnOnce(&Caller<T>) -> T + Send + 'static,
    mut answer: impl FnMut(Vec<f64>) -> PyResult<Vec<f64>>,
) -> PyResult<T> {
    let (pool, presence) = (pool::take(py, workers)?, Arc::new(()));
    let (messages, mut inbox) = mpsc::channel();
    let caller = Caller { presence: Arc::downgrade(&presence), messages };
    pool.spawn(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(&caller)));
        // It fails only if nobody waits.
        let _ = caller.messages.send(Message::Done(outcome));
    });
    loop {
        let inbox = &mut inbox;
        match py.detach(move || inbox.recv_timeout(PATIENCE)) {
            Ok(Message::Batch(rows, reply)) => drop(reply.send(answer(rows)?)),
            Ok(Message::Done(outcome)) => {
                pool::give_back(py, pool);
                return outcome.map_err(error::bug);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(lost) => return Err(error::bug(Box::new(lost.to_string()))),
        }
        py.check_signals()?;
    }
}
