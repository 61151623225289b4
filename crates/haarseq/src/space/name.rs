//! The names of spaces.

use std::fmt;
use std::str::FromStr;

/// A space as the user names it, such as `so:3`. It parses from that text, and displays as it.
///
/// The sizes are checked by [`AnySpace::new`](crate::AnySpace::new).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpaceName {
    /// `cube:D`: the unit cube, whose distances are those of the torus. As an angle on that torus,
    /// a coordinate is in turns, from 0 to 1, and not in radians.
    Cube(usize),
    /// `sphere:N`: unit vectors with *N* coordinates.
    Sphere(usize),
    /// `o:N`: orthogonal matrices.
    Orthogonal(usize),
    /// `so:N`: rotations.
    SpecialOrthogonal(usize),
    /// `u:N`: unitary matrices.
    Unitary(usize),
    /// `su:N`: unitary matrices of determinant 1.
    SpecialUnitary(usize),
    /// `stiefel:N,K`: *N* × *K* matrices with orthonormal columns.
    Stiefel(usize, usize),
    /// `grassmann:N,K`: *K*-dimensional subspaces, each as such a matrix.
    Grassmann(usize, usize),
    /// `csphere:N`: unit vectors with *N* complex coordinates.
    ComplexSphere(usize),
}

impl FromStr for SpaceName {
    type Err = ParseSpaceError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (family, sizes) = text.split_once(':').ok_or(ParseSpaceError)?;
        let sizes: Result<Vec<usize>, _> = sizes.split(',').map(|n| n.trim().parse()).collect();
        Ok(match (family.to_ascii_lowercase().as_str(), &sizes.or(Err(ParseSpaceError))?[..]) {
            ("cube", &[d]) => Self::Cube(d),
            ("sphere", &[n]) => Self::Sphere(n),
            ("csphere", &[n]) => Self::ComplexSphere(n),
            ("o", &[n]) => Self::Orthogonal(n),
            ("so", &[n]) => Self::SpecialOrthogonal(n),
            ("u", &[n]) => Self::Unitary(n),
            ("su", &[n]) => Self::SpecialUnitary(n),
            ("stiefel", &[n, k]) => Self::Stiefel(n, k),
            ("grassmann", &[n, k]) => Self::Grassmann(n, k),
            _ => return Err(ParseSpaceError),
        })
    }
}

impl fmt::Display for SpaceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cube(d) => write!(f, "cube:{d}"),
            Self::Sphere(n) => write!(f, "sphere:{n}"),
            Self::ComplexSphere(n) => write!(f, "csphere:{n}"),
            Self::Orthogonal(n) => write!(f, "o:{n}"),
            Self::SpecialOrthogonal(n) => write!(f, "so:{n}"),
            Self::Unitary(n) => write!(f, "u:{n}"),
            Self::SpecialUnitary(n) => write!(f, "su:{n}"),
            Self::Stiefel(n, k) => write!(f, "stiefel:{n},{k}"),
            Self::Grassmann(n, k) => write!(f, "grassmann:{n},{k}"),
        }
    }
}

/// Text that is no [`SpaceName`]. Displays as the forms that a name may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "write cube:D, sphere:N, csphere:N, o:N, so:N, u:N, su:N, stiefel:N,K or grassmann:N,K with \
     whole numbers, such as so:3; `sample` and `rule` also take vmf:KAPPA,X,Y,..., \
     fisher:F11,...,F33 and products, such as so:3+sphere:3"
)]
#[non_exhaustive]
pub struct ParseSpaceError;
