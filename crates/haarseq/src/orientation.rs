//! Between the named spaces, whose rotations are matrices, and [`rotgrid`], whose are quaternions.

use std::array::from_fn;

use pointgroup::quaternion;
use rotgrid::Domain;

use crate::SpaceName;

/// The space as a domain for grids, symmetries and exact covering radii: `so:3`, `sphere:3` and
/// `grassmann:3,1` are.
pub fn domain(space: SpaceName) -> Option<Domain> {
    match space {
        SpaceName::SpecialOrthogonal(3) => Some(Domain::Rotations),
        SpaceName::Sphere(3) => Some(Domain::Directions),
        SpaceName::Grassmann(3, 1) => Some(Domain::Lines),
        _ => None,
    }
}

/// The rotation matrix, row by row, of a quaternion (*x*, *y*, *z*, *w*) of about unit length.
pub fn matrix(quaternion: [f64; 4]) -> [f64; 9] {
    let rows = quaternion::matrix(&quaternion);
    from_fn(|i| rows[i / 3][i % 3])
}

/// A unit quaternion (*x*, *y*, *z*, *w*) of a rotation matrix, given row by row.
pub fn quaternion(matrix: &[f64; 9]) -> [f64; 4] {
    quaternion::from_matrix(&from_fn(|i| from_fn(|j| matrix[3 * i + j])))
}

/// The unit vector with this azimuth and this angle from z, in degrees.
#[cfg(feature = "cli")]
pub(crate) fn direction(angles: [f64; 2]) -> [f64; 3] {
    let [(y, x), (sin, cos)] = angles.map(|angle| libm::sincos((angle % 360.0).to_radians()));
    [sin * x, sin * y, cos]
}

/// How far past the end of its range rounding may take an angle, in its own unit.
#[cfg(feature = "cli")]
pub(crate) const ROUNDING: f64 = 0.01;

/// Whether an angle in degrees is from 0 to 180. It allows for rounding to two decimals in radians,
/// which is about half a degree.
#[cfg(feature = "cli")]
pub(crate) fn is_polar_angle(degrees: f64) -> bool {
    let rounding = ROUNDING.to_degrees();
    (-rounding..=180.0 + rounding).contains(&degrees)
}

/// Whether quaternions show that their last part is the scalar. They do if it is never negative and
/// the others average to much less, as in a fundamental zone or after a choice of sign.
#[doc(hidden)]
pub fn shows_scalar_last(quaternions: &[[f64; 4]]) -> bool {
    let sum = |part: usize| quaternions.iter().map(|q| q[part]).sum::<f64>();
    quaternions.iter().all(|q| q[3] >= 0.0) && (0..3).all(|part| sum(part).abs() < sum(3) / 2.0)
}

/// Whether a column of this name holds the scalar part of quaternions.
#[cfg(feature = "cli")]
pub(crate) fn is_scalar_name(name: &str) -> bool {
    ["w", "qw", "q_w", "q0", "q_0"].iter().any(|own| own.eq_ignore_ascii_case(name))
}
