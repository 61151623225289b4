//! A finite group in the user's axes.

use std::fmt;
use std::str::FromStr;

use crate::class::{Class, Element, Family, GOLDEN_RATIO, Signs};
use crate::quaternion::{Quaternion, rotate};
use crate::vector::{Vector, axis, unit};
use crate::{Error, Zone, fit, names};

/// The side on which a [`Symmetry`] multiplies a rotation. It has no effect on directions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// *g* and *k*·*g* are equivalent. Choose it if *g* maps the laboratory's coordinates to the
    /// object's.
    Left,
    /// *g* and *g*·*k* are equivalent. Choose it if *g* rotates the object.
    #[default]
    Right,
}

/// An object's own symmetry: a finite group of rotations and reflections, in any axes.
///
/// It parses from a name in upper or lower case, or comes [from matrices](Self::from_matrices).
///
/// | Names | Axes |
/// | --- | --- |
/// | `Cn`, `Cnh`, `Sn`, `Ci`, `Cs`; `2`, `m`, `2/m`, `-4`, `6/m`, … | *n*-fold along z. `m` is perpendicular to z |
/// | `Cnv`; `mm2`, `3m`, `4mm`, `6mm` | *n*-fold along z, and a mirror perpendicular to x |
/// | `Dn`, `Dnh`, `Dnd`; `222`, `mmm`, `32`, `-3m`, `-42m`, `-62m`, … | *n*-fold along z, 2-fold along x |
/// | `T`, `Th`, `Td`, `O`, `Oh`; `23`, `m-3`, `-43m`, `432`, `m-3m` | Those of a cube along x, y and z |
/// | `I`, `Ih`, `I1`; `532` | 2-fold along x, y and z, 5-fold along (0, 1, golden ratio) |
/// | `211`, `121`, `112`, `m11`, `12/m1`, `2mm`, `321`, `312`, `-31m`, `-4m2`, `-6m2`, … | As the symbol says, with x along the crystal's a and z along c |
/// | `I2`, `I3`, `I4`, `Tz3` | RELION's. The last is its T, with a 3-fold axis along z |
///
/// The groups of rotations have the axes of SciPy's `Rotation.create_group`, and the
/// Hermann–Mauguin names those of orix. It displays as its Schoenflies name, or as that of its setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetry {
    class: Class,
    /// The rotation c that takes the standard axes to the group's, whose elements are c·k·c⁻¹.
    frame: Quaternion,
    side: Side,
}

impl Symmetry {
    /// C1: no symmetry.
    pub const TRIVIAL: Self = Self::standard(Class::proper(Family::Cyclic(1)));

    /// The group of these matrices, each given by its rows.
    ///
    /// They may be in any order, be repeated, and have been rounded to three decimals, or to more if
    /// there are hundreds. The result is the exact group that fits them best.
    ///
    /// # Errors
    ///
    /// If there are none or over 8,000, one is not orthogonal, or the product of two is missing.
    pub fn from_matrices(matrices: &[[[f64; 3]; 3]]) -> Result<Self, Error> {
        fit::classify(matrices).map(|(class, frame)| Self { class, frame, side: Side::Right })
    }

    /// The same group, multiplying rotations on this side.
    #[must_use]
    pub const fn with_side(self, side: Side) -> Self {
        Self { side, ..self }
    }

    /// The side on which it multiplies rotations. It is the right unless another was chosen.
    pub const fn side(&self) -> Side {
        self.side
    }

    /// The number of elements.
    pub const fn order(&self) -> usize {
        self.class.order()
    }

    /// The subgroup of proper rotations, which is the part that acts on a space of rotations.
    #[must_use]
    pub const fn rotations(self) -> Self {
        Self { class: Class::proper(self.class.rotations()), ..self }
    }

    /// The group with the inversion added: its Laue class. That is the group that acts on lines
    /// through the origin.
    #[must_use]
    pub const fn with_inversion(self) -> Self {
        Self { class: self.class.with_inversion(), ..self }
    }

    /// The rows of each element's matrix, with the identity first.
    pub fn matrices(&self) -> Vec<[[f64; 3]; 3]> {
        self.elements().iter().map(Element::matrix).collect()
    }

    /// A fundamental zone of the directions.
    pub fn zone(&self) -> Zone {
        Zone::new(self.class, self.frame)
    }

    /// Its axes in words, such as `3-fold axis along z, 2-fold axis along y`, for messages.
    #[doc(hidden)]
    pub fn axes(&self) -> String {
        let along = |v: Vector<3>| direction(rotate(&self.frame, &v));
        let ([x, y, z], Class { family, signs }) = ([0, 1, 2].map(|k| along(axis(k))), self.class);
        let mut parts = match (family, signs) {
            (Family::Cyclic(1), _) => Vec::new(),
            (Family::Cyclic(2), Signs::Axial) => vec![format!("mirror perpendicular to {z}")],
            (Family::Cyclic(n) | Family::Dihedral(n), Signs::Axial) => {
                vec![format!("{n}-fold inversion axis along {z}")]
            }
            (Family::Dihedral(1), _) => Vec::new(),
            (Family::Cyclic(n) | Family::Dihedral(n), _) => {
                vec![format!("{n}-fold axis along {z}")]
            }
            (Family::Octahedral, Signs::Axial) => {
                vec![format!("4-fold inversion axes along {x}, {y} and {z}")]
            }
            (Family::Octahedral, _) => vec![format!("4-fold axes along {x}, {y} and {z}")],
            _ => vec![format!("2-fold axes along {x}, {y} and {z}")],
        };
        parts.extend(match (family, signs) {
            (Family::Dihedral(_), Signs::Vertical) => Some(format!("mirror perpendicular to {x}")),
            (Family::Dihedral(_), _) => Some(format!("2-fold axis along {x}")),
            (Family::Icosahedral, _) => {
                Some(format!("5-fold axis along {}", along(unit(&[0.0, 1.0, GOLDEN_RATIO]))))
            }
            _ => None,
        });
        parts.extend(self.class.has_inversion().then(|| "the inversion".to_owned()));
        if parts.is_empty() { "no axis".to_owned() } else { parts.join(", ") }
    }

    /// The group in its standard axes.
    #[doc(hidden)]
    pub const fn standard(class: Class) -> Self {
        Self { class, frame: [0.0, 0.0, 0.0, 1.0], side: Side::Right }
    }

    /// The group in its standard axes, and the rotation that takes those to its own.
    #[doc(hidden)]
    pub const fn parts(&self) -> (Class, Quaternion) {
        (self.class, self.frame)
    }

    /// The elements, with the identity first.
    #[doc(hidden)]
    pub fn elements(&self) -> Vec<Element> {
        self.class.elements().iter().map(|k| k.conjugated(&self.frame)).collect()
    }

    /// The indices among the elements of at most three that generate the group.
    #[doc(hidden)]
    pub fn generators(&self) -> Vec<usize> {
        self.class.generators().into_iter().filter(|&place| place > 0).collect()
    }
}

/// A line's name if it is an axis, and otherwise a unit vector on it.
fn direction(v: Vector<3>) -> String {
    let sign = v.iter().rfind(|x| x.abs() > 5e-5).map_or(1.0, |x| x.signum());
    match v.map(|x| libm::round(sign * x * 1e4) / 1e4 + 0.0) {
        [1.0, 0.0, 0.0] => "x".to_owned(),
        [0.0, 1.0, 0.0] => "y".to_owned(),
        [0.0, 0.0, 1.0] => "z".to_owned(),
        [x, y, z] => format!("({x}, {y}, {z})"),
    }
}

impl Default for Symmetry {
    fn default() -> Self {
        Self::TRIVIAL
    }
}

impl FromStr for Symmetry {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || Error::UnknownGroup { name: name.into() };
        let (class, frame) = names::parse(name).ok_or_else(unknown)?;
        Ok(Self { class, frame, side: Side::Right })
    }
}

impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match names::settings().find(|&(_, class, frame)| (class, frame) == self.parts()) {
            Some((name, ..)) => f.write_str(name),
            None => self.class.fmt(f),
        }
    }
}

impl FromStr for Side {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name {
            "left" => Ok(Self::Left),
            "right" => Ok(Self::Right),
            _ => Err(Error::UnknownSide { name: name.into() }),
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Left { "left" } else { "right" })
    }
}
