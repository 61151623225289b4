//! Between the named spaces, whose rotations are matrices, and [`rotgrid`], whose are quaternions.

use std::sync::LazyLock;

use lowdisc::Space;
use lowdisc::nalgebra::{Quaternion, UnitQuaternion};
use orthoseq::{Fixed, SpecialOrthogonal};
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

/// The rotation matrix, row by row, of a quaternion (*x*, *y*, *z*, *w*) that is not 0.
pub fn matrix([x, y, z, w]: [f64; 4]) -> [f64; 9] {
    let matrix = UnitQuaternion::from_quaternion(Quaternion::new(w, x, y, z)).to_rotation_matrix();
    std::array::from_fn(|i| matrix[(i / 3, i % 3)])
}

/// A unit quaternion (*x*, *y*, *z*, *w*) of a rotation matrix, given row by row.
pub fn quaternion(matrix: &[f64; 9]) -> [f64; 4] {
    static ROTATIONS: LazyLock<Fixed<SpecialOrthogonal, UnitQuaternion<f64>>> =
        LazyLock::new(|| {
            SpecialOrthogonal::new(3).and_then(|space| space.fixed()).expect("SO(3) is 3 × 3")
        });
    ROTATIONS.element(matrix).coords.into()
}
