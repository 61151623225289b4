//! The checks and limits that every kind of grid shares.

use pointgroup::vector::{Vector, norm, unit};

use crate::Error;

/// The most points that a grid may have, with their images. A set that is only measured may have
/// four times as many.
pub(crate) const MAX_IMAGES: usize = 1 << 24;

/// The finest resolution of any grid, in degrees. Its cosine still differs from 1 in six digits.
const FINEST: f64 = 1e-3;

/// How far from 1 the length of a point may be. Single precision and six decimals pass.
const TOLERANCE: f64 = 1e-5;

/// From 1 to `limit` points, each scaled to the length 1 that it nearly has.
pub(crate) fn unit_points<const D: usize>(
    points: &[f64],
    limit: usize,
) -> Result<Vec<Vector<D>>, Error> {
    let (points, []) = points.as_chunks::<D>() else {
        return Err(Error::Ragged { len: points.len(), point_len: D });
    };
    if !(1..=limit).contains(&points.len()) {
        return Err(Error::Count { count: points.len(), limit });
    }
    let scale = |(index, point)| match norm(point) {
        length if (length - 1.0).abs() <= TOLERANCE => Ok(unit(point)),
        length => Err(Error::NotUnit { index, length, tolerance: TOLERANCE }),
    };
    points.iter().enumerate().map(scale).collect()
}

/// Checks that a resolution needs at most `limit` points. `most` bounds the points of any resolution.
pub(crate) fn check_resolution(
    degrees: f64,
    limit: usize,
    most: impl Fn(f64) -> f64,
) -> Result<(), Error> {
    // The least resolution with two digits that fits.
    let mut candidates = [1e4, 1e3, 1e2, 1e1]
        .into_iter()
        .flat_map(|divisor| (10..100).map(move |digits| f64::from(digits) / divisor));
    let finest = candidates.find(|&degrees| most(degrees) <= limit as f64).unwrap_or(10.0);
    if !(degrees > 0.0 && degrees.is_finite()) {
        Err(Error::BadResolution { degrees, limit, finest })
    } else if degrees >= finest {
        Ok(())
    } else if most(degrees) <= limit as f64 && finest == FINEST {
        Err(Error::BelowFinest { degrees, finest })
    } else {
        Err(Error::TooFine { degrees, count: most(degrees).min(f64::MAX), limit, finest })
    }
}
