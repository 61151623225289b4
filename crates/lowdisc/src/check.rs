//! The checks of arguments that every layer shares.

use crate::Error;

/// The most numbers that one element of a space may have: 2²⁵, a complex 4096 × 4096 matrix.
pub const MAX_ELEMENT_LEN: usize = 1 << 25;

/// The most numbers in an element of a space that has rules and orbits. A larger matrix would need
/// millions of points for either, and even to count them would take seconds.
pub const MAX_RULE_ELEMENT_LEN: usize = 1 << 20;

/// The number of points of length `element_len` in a buffer of length `len`.
pub(crate) fn whole_points(len: usize, element_len: usize) -> Result<u64, Error> {
    if len.is_multiple_of(element_len) {
        Ok((len / element_len.max(1)) as u64)
    } else {
        Err(Error::BufferLength { len, element_len })
    }
}

/// Checks that `wanted` points from index `first` lie among the first `count`.
pub(crate) fn check_range(first: u64, wanted: u64, count: u64) -> Result<(), Error> {
    if first.checked_add(wanted).is_some_and(|end| end <= count) {
        Ok(())
    } else {
        Err(Error::IndexLimit { index: first.saturating_add(wanted.saturating_sub(1)), count })
    }
}

/// Checks that a slice has the expected length.
pub fn check_len(found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::DimensionMismatch { found, expected }) }
}

pub(crate) fn check_inside(point: &[f64]) -> Result<(), Error> {
    match point.iter().position(|value| !(0.0..=1.0).contains(value)) {
        Some(axis) => Err(Error::OutsideCube { axis, value: point[axis] }),
        None => Ok(()),
    }
}

pub(crate) fn check_dimension(dimension: usize, limit: usize) -> Result<(), Error> {
    match dimension {
        0 => Err(Error::ZeroDimension),
        _ if dimension > limit => Err(Error::DimensionLimit { dimension, limit }),
        _ => Ok(()),
    }
}

/// Fails once the thread's limit on time has ended, or its work was cancelled.
pub(crate) fn check_limit() -> Result<(), Error> {
    worklimit::check().map_err(|_| Error::OutOfTime)
}
