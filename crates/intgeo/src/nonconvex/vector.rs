//! Vectors in R³, and the small operations that the inner loops share.

pub(super) type Vector = nalgebra::Vector3<f64>;

/// Two vectors that make an orthonormal frame with a unit vector. The first is level.
pub(super) fn across(direction: Vector) -> [Vector; 2] {
    let level = Vector::new(-direction.y, direction.x, 0.0);
    let level = level.try_normalize(1e-100).unwrap_or_else(Vector::x);
    [level, direction.cross(&level)]
}

/// `f64::min` for numbers that are not NaN, in one instruction.
#[inline]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` for numbers that are not NaN, in one instruction.
#[inline]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
