//! The range of azimuths of a fundamental zone.

use std::f64::consts::{PI, TAU};

use crate::class::{Class, Family, Signs};

/// The range of azimuths of one fundamental zone, under the elements that fix the z axis.
#[derive(Clone, Copy, Debug)]
pub struct Wedge {
    /// The azimuth of its first edge, in radians. It is 0 unless a mirror would then cut the wedge.
    pub start: f64,
    /// The angle between its edges.
    pub width: f64,
    /// Whether the edges are mirrors. Otherwise a rotation takes one to the other.
    pub has_mirrors: bool,
    /// Whether some element takes z to −z.
    pub has_flip: bool,
}

impl Wedge {
    /// The number of wedges in a full circle.
    pub fn count(&self) -> u64 {
        libm::round(TAU / self.width) as u64
    }

    /// That of a group in its standard axes.
    pub fn of(class: Class) -> Self {
        let fold = |family| match family {
            Family::Cyclic(n) | Family::Dihedral(n) => n,
            Family::Octahedral => 4,
            Family::Tetrahedral | Family::Icosahedral => 2,
        };
        let (n, is_cyclic) = (fold(class.rotations()), matches!(class.family, Family::Cyclic(_)));
        let has_mirrors = !is_cyclic && class.signs != Signs::Proper;
        let width = if has_mirrors { PI } else { TAU } / n as f64;
        // The mirrors are perpendicular to the negated 2-fold axes. One holds x if y is among those.
        let holds_x = (n % 2 == 0) != (class.signs == Signs::Axial);
        Self {
            start: if has_mirrors && !holds_x { -width / 2.0 } else { 0.0 },
            width,
            has_mirrors,
            has_flip: class.signs != if is_cyclic { Signs::Proper } else { Signs::Vertical },
        }
    }
}
