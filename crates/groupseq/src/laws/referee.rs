//! Records the law that is being tested, so that a panic or a hang can be attributed to it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::{thread, time::Duration};

use lowdisc::Value;

use super::{Failure, Law};
use crate::row;

/// That of a main thread on Linux, so that code which works there works here.
const STACK_SIZE: usize = 8 << 20;

pub(super) struct Referee {
    /// The failure to report if the present attempt never ends.
    attempt: Mutex<Failure>,
    attempts: AtomicU64,
}

impl Referee {
    fn attempt(&self) -> MutexGuard<'_, Failure> {
        self.attempt.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts an attempt at `law`.
    pub(super) fn begin(&self, law: Law, level: usize, at: &impl Value) {
        let element = row::components(at);
        let mut attempt = self.attempt();
        (attempt.law, attempt.level, attempt.element) = (law, level, element);
        self.attempts.fetch_add(1, Ordering::Relaxed);
    }

    /// Judges the present attempt.
    pub(super) fn require(&self, defect: f64, limit: f64) -> Result<(), Failure> {
        match defect.abs().min(f64::INFINITY) {
            defect if defect <= limit => Ok(()),
            defect => Err(Failure { defect, limit, ..self.attempt().clone() }),
        }
    }

    /// Gives up the present attempt.
    pub(super) fn abandon(&self, cause: impl ToString) -> Failure {
        Failure { cause: Some(cause.to_string()), ..self.attempt().clone() }
    }
}

/// Runs `work` on another thread, for as long as it keeps starting attempts.
pub(super) fn supervise(
    patience: Duration,
    work: impl Fn(&Referee) -> Result<(), Failure> + Send + Sync + 'static,
) -> Result<(), Failure> {
    let (element, defect) = (Vec::new(), f64::INFINITY);
    let first = Failure { law: Law::Chain, level: 0, element, defect, limit: 0.0, cause: None };
    let referee = Arc::new(Referee { attempt: Mutex::new(first), attempts: AtomicU64::new(0) });

    let shared = Arc::clone(&referee);
    let guarded = Arc::new(move || {
        catch_unwind(AssertUnwindSafe(|| work(&shared))).unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
            Err(shared.abandon(format!("it panicked: {}", text.unwrap_or("no message"))))
        })
    });
    let ((sender, verdict), remote) = (mpsc::channel(), Arc::clone(&guarded));
    let builder = thread::Builder::new().name("laws".to_owned()).stack_size(STACK_SIZE);
    if builder.spawn(move || sender.send(remote())).is_err() {
        // Without threads all but the time limit still holds.
        return guarded();
    }
    loop {
        let before = referee.attempts.load(Ordering::Relaxed);
        match verdict.recv_timeout(patience) {
            Ok(verdict) => return verdict,
            Err(_) if referee.attempts.load(Ordering::Relaxed) != before => {}
            Err(_) => return Err(referee.abandon(format!("no answer came in {patience:?}"))),
        }
    }
}
