//! The largest input that is read.
//!
//! Input past a limit gives [`Error::TooLarge`](crate::Error::TooLarge), as does input within the
//! limits that outgrows the memory. A count in a header is checked at once, and memory is taken
//! only for data that is really there.

use crate::error::{Fault, Place, Result};

/// The most bytes in a file or stream: 16 GiB.
pub const MAX_FILE_BYTES: u64 = 1 << 34;

/// The most bytes that a gzip file may unpack to: 4 GiB. Counting so many takes a few seconds.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 32;

/// The most bytes in a line of text: 32 MiB.
pub const MAX_LINE_BYTES: usize = 1 << 25;

/// The most coordinates of a point, columns of a table, or entries in one element of an array.
pub const MAX_DIMENSION: usize = 1 << 20;

/// The most points, the most triangles, and the most elements of an array.
pub const MAX_COUNT: usize = 1 << 28;

/// The most numbers in a result: 8 GiB of `f64`.
pub const MAX_NUMBERS: usize = 1 << 30;

/// The most corners of one polygon.
pub const MAX_CORNERS: usize = 1 << 20;

/// The most distinct labels of atoms, where radii come from their elements.
pub const MAX_LABELS: usize = 1 << 16;

/// Returns `count`, a number of `things`, if it is within `limit`.
#[inline]
pub(crate) fn check(count: u64, limit: usize, things: &str, place: Place) -> Result<usize> {
    match usize::try_from(count) {
        Ok(count) if count <= limit => Ok(count),
        _ => Err(Fault::too_large(place, format!("{count} {things} exceed the limit of {limit}"))),
    }
}
