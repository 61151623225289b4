//! The finite groups of rotations.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};
use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::vector::{
    Quaternion, axis, conjugate, dot, product, resized, rotate, scaled, turn, unit,
};

/// A finite group of rotations in three dimensions, with the axes of SciPy's
/// `Rotation.create_group`.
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
pub struct PointGroup(pub(crate) Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Cyclic(usize),
    Dihedral(usize),
    Tetrahedral,
    Octahedral,
    Icosahedral,
}

/// The largest n of Cn and Dn. The hull of one orbit of Dn has 4n² facets.
const MAX_FOLD: usize = 1000;

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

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
        match self.0 {
            Family::Cyclic(n) => n,
            Family::Dihedral(n) => 2 * n,
            Family::Tetrahedral => 12,
            Family::Octahedral => 24,
            Family::Icosahedral => 60,
        }
    }

    /// The rotations as unit quaternions (*x*, *y*, *z*, *w*), with the identity first.
    #[must_use]
    pub fn quaternions(self) -> Vec<[f64; 4]> {
        let powers = |about: [f64; 3], n: usize| -> Vec<Quaternion> {
            (0..n).map(|k| turn(&about, TAU * k as f64 / n as f64)).collect()
        };
        // Each larger group is a union of cosets of a smaller one.
        let cosets = |leaders: &[Quaternion], subgroup: &[Quaternion]| -> Vec<Quaternion> {
            leaders.iter().flat_map(|a| subgroup.iter().map(move |b| product(a, b))).collect()
        };
        let (one, tetrahedral) = (axis(3), || Self::TETRAHEDRAL.quaternions());
        match self.0 {
            Family::Cyclic(n) => powers(axis(2), n),
            Family::Dihedral(n) => cosets(&[one, axis(0)], &powers(axis(2), n)),
            Family::Tetrahedral => {
                cosets(&[one, [0.5; 4], [-0.5, -0.5, -0.5, 0.5]], &[3, 0, 1, 2].map(axis))
            }
            Family::Octahedral => {
                cosets(&[one, [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]], &tetrahedral())
            }
            Family::Icosahedral => {
                cosets(&powers(unit(&[0.0, 1.0, GOLDEN_RATIO]), 5), &tetrahedral())
            }
        }
    }

    /// A rotation c such that c·k·c⁻¹ is in `larger` for each k of this group, if there is one.
    pub(crate) fn embedding(self, larger: Self) -> Option<Quaternion> {
        let (own, others) = (self.quaternions(), larger.quaternions());
        let fits = |c: &Quaternion| {
            own.iter().all(|k| {
                let image = product(&product(c, k), &conjugate(c));
                others.iter().any(|other| is_same_rotation(other, &image))
            })
        };
        if fits(&axis(3)) {
            return Some(axis(3));
        }
        // Take z to one of the larger group's axes, and then x to another or to anywhere.
        let axes: Vec<[f64; 3]> = others[1..].iter().map(|q| unit(&resized(q))).collect();
        let mut candidates = axes.iter().flat_map(|main| {
            let [x, y, z] = *main;
            let (azimuth, tilt) = (libm::atan2(y, x), libm::atan2(libm::hypot(x, y), z));
            let tilted = product(&turn(&axis(2), azimuth), &turn(&axis(1), tilt));
            axes.iter().map(move |second| {
                let [x, y, _] = rotate(&conjugate(&tilted), second);
                product(&tilted, &turn(&axis(2), libm::atan2(y, x) % PI))
            })
        });
        candidates.find(fits)
    }
}

/// Whether two elements of a group are one, up to rounding. Distinct ones are over 10⁻³ apart.
pub(crate) fn is_same_rotation(a: &Quaternion, b: &Quaternion) -> bool {
    let aligned = scaled(dot(a, b).signum(), b);
    a.iter().zip(aligned).all(|(a, b)| (a - b).abs() < 1e-12)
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
        let fold = |digits: &[u8]| {
            let digits = str::from_utf8(digits).ok().filter(|digits| !digits.starts_with('+'))?;
            digits.parse().ok().filter(|n| (1..=MAX_FOLD).contains(n))
        };
        let family = match name.to_ascii_uppercase().as_bytes() {
            b"T" | b"23" => Some(Family::Tetrahedral),
            b"O" | b"432" => Some(Family::Octahedral),
            b"I" | b"532" | b"235" => Some(Family::Icosahedral),
            b"321" => Some(Family::Dihedral(3)),
            [b'C', digits @ ..] => fold(digits).map(Family::Cyclic),
            [b'D', digits @ ..] => fold(digits).map(Family::Dihedral),
            [n] => fold(&[*n]).map(Family::Cyclic),
            [n @ (b'2' | b'4' | b'6' | b'8'), b'2', b'2']
            | [n @ (b'3' | b'5' | b'7' | b'9'), b'2'] => fold(&[*n]).map(Family::Dihedral),
            _ => None,
        };
        family.map(Self).ok_or_else(|| Error::UnknownGroup { name: name.into(), most: MAX_FOLD })
    }
}

impl fmt::Display for PointGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Cyclic(n) => write!(f, "C{n}"),
            Family::Dihedral(n) => write!(f, "D{n}"),
            Family::Tetrahedral => f.write_str("T"),
            Family::Octahedral => f.write_str("O"),
            Family::Icosahedral => f.write_str("I"),
        }
    }
}
