//! Refusing work that cannot get its memory. A failed allocation would abort the program.

/// The system refuses the memory that some work needs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{task} needs about {} MB more memory than is in use, and the system refuses that",
    bytes.div_ceil(1_000_000)
)]
#[non_exhaustive]
pub struct MemoryError {
    /// What the memory is for, such as `the hull`.
    pub task: String,
    /// About how much it needs.
    pub bytes: usize,
}

/// Whether the system would grant this much more. No page of it is touched.
pub(crate) fn is_available(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that is never used may be optimised away.
    std::hint::black_box(probe);
    is_granted
}

/// Fails unless `task` can have about `bytes` more.
pub(crate) fn require(bytes: usize, task: &str) -> Result<(), MemoryError> {
    if is_available(bytes) { Ok(()) } else { Err(MemoryError { task: task.to_owned(), bytes }) }
}
