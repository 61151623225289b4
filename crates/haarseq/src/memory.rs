//! Refusing work that cannot get its memory. A failed allocation would abort the program.

use anyhow::{Result, ensure};

/// Whether the system would grant this much more. No page of it is touched.
pub(crate) fn is_available(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that is never used may be optimised away.
    std::hint::black_box(probe);
    is_granted
}

/// Fails unless `task` can have about `bytes` more.
pub(crate) fn require(bytes: usize, task: &str) -> Result<()> {
    let megabytes = bytes.div_ceil(1_000_000);
    ensure!(
        is_available(bytes),
        "{task} needs about {megabytes} MB more memory than is in use, and the system refuses that"
    );
    Ok(())
}
