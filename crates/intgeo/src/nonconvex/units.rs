//! Checks on input, and the coordinates that shapes are held in.

use super::vector::Vector;
use crate::Error;
use crate::check::check_len;

/// The most vertices, triangles or balls: a tree numbers its nodes with `u32`.
const MOST_PARTS: usize = 1 << 30;

pub(super) fn check_count(count: usize) -> Result<(), Error> {
    match count {
        0 => Err(Error::Empty),
        1..=MOST_PARTS => Ok(()),
        _ => Err(Error::TooLarge { count, limit: MOST_PARTS }),
    }
}

pub(super) fn unit_direction(direction: &[f64], dimension: usize) -> Result<Vec<f64>, Error> {
    check_len(direction.len(), dimension)?;
    let largest = direction.iter().fold(0.0, |most, x| x.abs().max(most));
    if largest == 0.0 || direction.iter().any(|x| !x.is_finite()) {
        return Err(Error::Direction);
    }
    let norm = direction.iter().map(|x| (x / largest) * (x / largest)).sum::<f64>().sqrt();
    Ok(direction.iter().map(|x| x / largest / norm).collect())
}

/// The first three coordinates, with 0 for any that are missing.
pub(super) fn leading(point: &[f64]) -> Vector {
    Vector::from_fn(|i, _| point.get(i).copied().unwrap_or(0.0))
}

/// A change of origin and scale that brings a shape to a size of about 1.
///
/// The origin is the point of the shape's box nearest the old one, and the scale is
/// a power of two, so no coordinate loses digits.
#[derive(Clone, Debug)]
pub(super) struct Units {
    origin: Vec<f64>,
    pub(super) scale: f64,
}

impl Units {
    /// The units of some points, at least one, with `margin` around them.
    pub(super) fn of<'a>(
        dimension: usize,
        points: impl Iterator<Item = &'a [f64]>,
        margin: f64,
    ) -> Self {
        let mut ranges = vec![(f64::INFINITY, f64::NEG_INFINITY); dimension];
        for point in points {
            for ((low, high), &x) in ranges.iter_mut().zip(point) {
                (*low, *high) = (low.min(x), high.max(x));
            }
        }
        let size =
            ranges.iter().fold(margin, |size, (low, high)| size.max(high - low)).min(f64::MAX);
        Self {
            origin: ranges.iter().map(|&(low, high)| 0f64.clamp(low, high)).collect(),
            scale: if size > 0.0 { libm::scalbn(1.0, libm::ilogb(size)) } else { 1.0 },
        }
    }

    pub(super) fn convert(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        point.iter().zip(&self.origin).map(|(x, origin)| (x - origin) / self.scale)
    }

    /// A measure that is the `order`-th power of a length, in the caller's units.
    pub(super) fn restore(&self, measure: f64, order: usize) -> Result<f64, Error> {
        let restored = (0..order).fold(measure, |measure, _| measure * self.scale);
        if measure == 0.0 { Ok(0.0) } else { self.in_range(restored, order) }
    }

    /// Passes a measure that leaves room for sums over many points, and for errors.
    pub(super) fn in_range(&self, measure: f64, order: usize) -> Result<f64, Error> {
        if (1e-290..1e290).contains(&measure.abs()) {
            Ok(measure)
        } else {
            Err(Error::Range { order, scale: self.scale })
        }
    }
}
