//! Filling NumPy's own array with a generator's rows, in waves between which Ctrl-C is heard.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Instant;

use haarseq::lowdisc::parts::points_at_once;
use haarseq::lowdisc::worklimit::Limit;
use haarseq::lowdisc::{Error, Generator};
use pyo3::prelude::*;

use crate::call::PATIENCE;
use crate::error;
use crate::pool::{self, Workers};

/// So many numbers take some 150 µs, which is about what threads cost to wake and to wait for.
pub(crate) const SHORT: usize = 1 << 16;

/// Runs short work on the calling thread. It must not use Rayon.
pub(crate) fn here<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(error::bug)?.map_err(error::points)
}

/// Runs work on a pool, and cancels it on a signal. The work may borrow, so this waits for it to
/// end, and it must check its limit often.
fn until_signal(
    py: Python<'_>,
    workers: Workers,
    work: impl FnOnce() -> Result<(), Error> + Send,
) -> PyResult<()> {
    let (pool, (limit, canceller)) = (pool::take(py, workers)?, Limit::NONE.cancellable());
    let outcome = py.detach(|| {
        let (sender, done) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                drop(sender.send(catch_unwind(AssertUnwindSafe(|| limit.scope(work)))))
            });
            loop {
                if let Ok(outcome) = done.recv_timeout(PATIENCE) {
                    return PyResult::Ok(outcome);
                }
                Python::attach(|py| py.check_signals()).inspect_err(|_| canceller.cancel())?;
            }
        })
    });
    pool::give_back(py, pool);
    outcome?.map_err(error::bug)?.map_err(error::points)
}

/// Fills `rows`, of `len` numbers each, from the index `first`.
pub(crate) fn fill(
    py: Python<'_>,
    mut generator: Box<dyn Generator>,
    (mut first, len): (u64, usize),
    mut rows: &mut [f64],
    workers: Workers,
) -> PyResult<()> {
    let group = points_at_once(len);
    let mut wave = (SHORT / len.max(1)).next_multiple_of(group).max(group);
    let threads = pool::threads(workers);
    while !rows.is_empty() {
        let start = Instant::now();
        let (part, rest) = rows.split_at_mut(rows.len().min(wave * threads * len));
        // A point that is made by itself may take longer than `PATIENCE`.
        if threads == 1 && group > 1 {
            here(py, || generator.fill(first, part))?;
        } else {
            until_signal(py, workers, || generator.par_fill((first, len), part))?;
        }
        py.check_signals()?;
        wave *= if 4 * start.elapsed() < PATIENCE { 4 } else { 1 };
        (first, rows) = (first + (part.len() / len) as u64, rest);
    }
    Ok(())
}
