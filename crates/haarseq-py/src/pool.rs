//! Thread pools that outlive a call, and that a fork does not break.
//!
//! Rayon's global pool is never used: a forked child would wait on its threads for ever.

use std::num::NonZero;
use std::sync::{LazyLock, Mutex, PoisonError};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// Pools that no call is using, each with the process that made it. The lock is taken only while
/// attached to the interpreter, so it is never held across `os.fork`.
static IDLE: Mutex<Vec<(u32, ThreadPool)>> = Mutex::new(Vec::new());

/// The most idle pools to keep. Callers seldom use more than a few sizes.
const KEPT: usize = 8;

/// A number of threads, or `None` for one on each core.
pub(crate) type Workers = Option<NonZero<usize>>;

pub(crate) fn threads(workers: Workers) -> usize {
    // Counting the cores reads several files, and takes longer than a short call.
    static CORES: LazyLock<Workers> = LazyLock::new(|| std::thread::available_parallelism().ok());
    workers.or_else(|| *CORES).map_or(1, NonZero::get)
}

/// A pool for this call alone. Starting a thread takes longer than many a call, so [`give_back`]
/// a pool whose work is done.
pub(crate) fn take(_: Python<'_>, workers: Workers) -> PyResult<ThreadPool> {
    let threads = threads(workers);
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    if idle.first().is_some_and(|&(process, _)| process != std::process::id()) {
        // These are the parent's. Dropping them would signal threads that are not here.
        std::mem::forget(std::mem::take(&mut *idle));
    }
    if let Some(index) = idle.iter().rposition(|(_, pool)| pool.current_num_threads() == threads) {
        return Ok(idle.remove(index).1);
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| PyOSError::new_err(format!("cannot start {threads} threads: {error}")))
}

pub(crate) fn give_back(_: Python<'_>, pool: ThreadPool) {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    if idle.len() == KEPT {
        idle.remove(0);
    }
    idle.push((std::process::id(), pool));
}
