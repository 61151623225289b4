//! How many threads to use.

use std::num::NonZero;

use anyhow::{Context, Result};

/// Starts the libraries' thread pool, and returns its size.
pub(crate) fn start(requested: Option<usize>) -> Result<usize> {
    let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
    let count = requested.unwrap_or_else(cores).min(affordable());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).use_current_thread();
    pool.build_global().with_context(|| format!("cannot start {count} threads"))?;
    Ok(count)
}

/// The limit that `ulimit -v` sets, in bytes.
fn address_space() -> Option<u64> {
    #[cfg(all(unix, not(target_os = "openbsd")))]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(all(unix, not(target_os = "openbsd"))))]
    None
}

/// A thread's stack and malloc arena reserve 66 MiB of address space, so many cores
/// would use up a limit on it before any work is done. They may have a quarter.
fn affordable() -> usize {
    address_space().map_or(usize::MAX, |limit| (limit / (4 * (66 << 20))).clamp(1, 1024) as usize)
}
