/// Why a space or its points could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ambient dimension is 0, or an element would not fit in memory.
    #[error("n = {n} is out of range: it must be from 1 to {limit}")]
    Size {
        /// The size asked for.
        n: usize,
        /// The largest.
        limit: usize,
    },

    /// A sequence in the group could not be built.
    #[error(transparent)]
    Group(#[from] groupseq::Error),

    /// Points could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}

pub(crate) fn check_size(n: usize, limit: usize) -> Result<(), Error> {
    if (1..=limit).contains(&n) { Ok(()) } else { Err(Error::Size { n, limit }) }
}
