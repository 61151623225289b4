//! The checks on input that every kind of shape shares.

use crate::Error;

/// The most coordinates of a point or of a ball's centre.
pub(crate) const MAX_POINT_DIMENSION: usize = 1 << 20;

pub(crate) fn check_len(found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Length { found, expected }) }
}

pub(crate) fn check_dimension(dimension: usize, limit: usize) -> Result<(), Error> {
    if (1..=limit).contains(&dimension) {
        Ok(())
    } else {
        Err(Error::Dimension { dimension, limit })
    }
}

/// Checks that `points` is a whole, positive number of finite points.
pub(crate) fn check_points(points: &[f64], dimension: usize, limit: usize) -> Result<(), Error> {
    check_dimension(dimension, limit)?;
    if points.is_empty() {
        return Err(Error::Empty);
    }
    if !points.len().is_multiple_of(dimension) {
        return Err(Error::Ragged { len: points.len(), dimension });
    }
    match points.iter().position(|x| !x.is_finite()) {
        Some(at) => {
            Err(Error::NotFinite { index: at / dimension, axis: at % dimension, value: points[at] })
        }
        None => Ok(()),
    }
}
