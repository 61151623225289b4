//! The error of a call that takes a function which can fail.

/// Why a call that takes a fallible function has no result.
///
/// `E` is the function's error type, and `L` is the `Error` of the crate that was called. The
/// crates `groupopt`, `orientdist` and `powder` return it. An [`Integrator`](crate::Integrator)
/// returns an [`IntegrationError`](crate::IntegrationError), which has the same two cases.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CallError<E, L> {
    /// The function's own error.
    #[error(transparent)]
    Function(E),
    /// An error that the call could also return for a function that cannot fail.
    #[error(transparent)]
    Library(L),
}

impl<E, L> From<L> for CallError<E, L> {
    fn from(error: L) -> Self {
        Self::Library(error)
    }
}
