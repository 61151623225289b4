//! A fundamental zone of directions, lines or rotations, and the map onto it.
//!
//! Rotations are worked out as quaternions, in the group's standard axes and with the group on the
//! right. Inverting each changes the side, and keeps the zone.

use std::array::from_fn;
use std::f64::consts::TAU;

use pointgroup::parts::{Action, Class};
use pointgroup::quaternion::{self, Quaternion, about, conjugate, from_z_to, product, rotate};
use pointgroup::vector::{Matrix, Vector, axis, resized};
use pointgroup::{Side, Symmetry, Zone};

/// What the rows of a quotient are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Unit vectors.
    Directions,
    /// Unit vectors, of which opposite ones are the same.
    Lines,
    /// Rotation matrices.
    Rotations,
}

pub(super) struct Cell {
    pub(super) kind: Kind,
    /// On lines it holds the inversion.
    pub(super) symmetry: Symmetry,
    pub(super) matrices: Vec<Matrix<3>>,
    /// That of the directions, or of the views of rotations in the standard axes.
    zone: Zone,
    /// The action on quaternions, if the rows are rotations.
    action: Option<Action<4>>,
}

impl Cell {
    pub(super) fn new(kind: Kind, symmetry: Symmetry) -> Self {
        let symmetry = if kind == Kind::Lines { symmetry.with_inversion() } else { symmetry };
        let class = symmetry.parts().0;
        let action = (kind == Kind::Rotations).then(|| Action::new(class.with_inversion()));
        let zone = if action.is_some() { Symmetry::standard(class) } else { symmetry }.zone();
        Self { kind, symmetry, matrices: symmetry.matrices(), zone, action }
    }

    pub(super) const fn class(&self) -> Class {
        self.symmetry.parts().0
    }

    /// How many times smaller the zone is than the whole space.
    pub(super) fn order(&self) -> usize {
        self.symmetry.order() / if self.kind == Kind::Lines { 2 } else { 1 }
    }

    /// The first two coordinates give a direction or a view, and a third the angle about the view.
    pub(super) fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        match self.kind {
            Kind::Rotations => self.write_rotation(&self.quaternion(cube), row),
            _ => row.copy_from_slice(&self.zone.point(cube[0], cube[1])),
        }
    }

    /// The rotation at a cube point, before it is [written](Self::write_rotation).
    pub(super) fn quaternion(&self, cube: &[f64]) -> Quaternion {
        let view = self.zone.point(cube[0], cube[1]);
        product(&about(&axis(2), TAU * cube[2]), &conjugate(&from_z_to(&view)))
    }

    /// Writes the image with the least angle of a rotation in the standard axes.
    pub(super) fn write_rotation(&self, q: &Quaternion, row: &mut [f64]) {
        let (folded, c) =
            (self.action.as_ref().map_or(*q, |action| action.fold(q)), self.symmetry.parts().1);
        let own = self.sided(&product(&product(&c, &folded), &conjugate(&c)));
        row.copy_from_slice(quaternion::matrix(&own).as_flattened());
    }

    /// Writes the image in the zone of a direction in the standard axes.
    pub(super) fn write_direction(&self, direction: &Vector<3>, row: &mut [f64]) {
        row.copy_from_slice(&self.zone.fold(rotate(&self.symmetry.parts().1, direction)));
    }

    /// Writes the image in the zone of any row.
    pub(super) fn fold(&self, from: &[f64], to: &mut [f64]) {
        if self.kind == Kind::Rotations {
            let (q, c) =
                (self.sided(&quaternion::from_matrix(&matrix(from))), self.symmetry.parts().1);
            self.write_rotation(&product(&product(&conjugate(&c), &q), &c), to);
        } else {
            to.copy_from_slice(&self.zone.fold(resized(from)));
        }
    }

    fn sided(&self, q: &Quaternion) -> Quaternion {
        if self.symmetry.side() == Side::Left { conjugate(q) } else { *q }
    }
}

pub(super) fn matrix(row: &[f64]) -> Matrix<3> {
    from_fn(|i| from_fn(|j| row[3 * i + j]))
}
