//! The finite groups of rotations.

use std::fmt;
use std::str::FromStr;

use pointgroup::Symmetry;
use pointgroup::parts::{Class, Family, MAX_FOLD};

use crate::Error;

/// A finite group of rotations in three dimensions, with the axes of SciPy's
/// `Rotation.create_group`. [`Symmetry`] has the groups with reflections too, in any axes.
///
/// | Name | Hermann–Mauguin | Order | Axes |
/// | --- | --- | --- | --- |
/// | `Cn` | `1`, `2`, `3`, `4`, `6`, … | *n* | *n*-fold along z |
/// | `Dn` | `222`, `32`, `422`, `622`, … | 2*n* | *n*-fold along z, 2-fold along x |
/// | `T` | `23` | 12 | 2-fold along x, y and z |
/// | `O` | `432` | 24 | 4-fold along x, y and z |
/// | `I` | `532` | 60 | 2-fold along x, y and z, 5-fold along (0, 1, golden ratio) |
///
/// ```
/// let group: rotgrid::PointGroup = "622".parse()?;
/// assert_eq!((group.to_string().as_str(), group.order()), ("D6", 12));
/// # Ok::<(), rotgrid::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PointGroup(Family);

impl PointGroup {
    /// C1: no symmetry.
    pub const TRIVIAL: Self = Self(Family::Cyclic(1));
    /// T: the rotations of a tetrahedron.
    pub const TETRAHEDRAL: Self = Self(Family::Tetrahedral);
    /// O: the rotations of a cube.
    pub const OCTAHEDRAL: Self = Self(Family::Octahedral);
    /// I: the rotations of an icosahedron.
    pub const ICOSAHEDRAL: Self = Self(Family::Icosahedral);

    /// C*n*.
    ///
    /// # Errors
    ///
    /// Unless `n` is from 1 to 1000.
    pub fn cyclic(n: usize) -> Result<Self, Error> {
        format!("C{n}").parse()
    }

    /// D*n*.
    ///
    /// # Errors
    ///
    /// Unless `n` is from 1 to 1000.
    pub fn dihedral(n: usize) -> Result<Self, Error> {
        format!("D{n}").parse()
    }

    /// The number of rotations.
    #[must_use]
    pub fn order(self) -> usize {
        self.0.order()
    }

    /// The rotations as unit quaternions (*x*, *y*, *z*, *w*), with the identity first.
    #[must_use]
    pub fn quaternions(self) -> Vec<[f64; 4]> {
        self.0.quaternions()
    }

    /// The symmetry, if it is one of these groups in its standard axes.
    fn of(symmetry: Symmetry) -> Option<Self> {
        let group = Self(symmetry.parts().0.family);
        (Symmetry::from(group) == symmetry).then_some(group)
    }
}

impl From<PointGroup> for Symmetry {
    fn from(group: PointGroup) -> Self {
        Self::standard(Class::proper(group.0))
    }
}

impl Default for PointGroup {
    fn default() -> Self {
        Self::TRIVIAL
    }
}

impl FromStr for PointGroup {
    type Err = Error;

    /// Reads a Schoenflies name in either case, or a Hermann–Mauguin name. Of those only the
    /// ones with a single digit for *n* are taken, since `32` is D3 and not C32.
    fn from_str(name: &str) -> Result<Self, Error> {
        let group = name.parse().ok().and_then(Self::of);
        group.ok_or_else(|| Error::UnknownGroup { name: name.into(), most: MAX_FOLD })
    }
}

impl fmt::Display for PointGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Class::proper(self.0).fmt(f)
    }
}
