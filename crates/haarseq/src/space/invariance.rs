//! The symmetries that a named space can be divided by.

use std::str::FromStr;

use grassmann::Grassmann;
use lowdisc::parts::RowSpace;
use orthoseq::{SpecialOrthogonal, Sphere};
use pointgroup::{Side, Symmetry};
use unitaryseq::{ComplexSphere, SpecialUnitary, Unitary};

use super::any::{AnySpace, Cause, SpaceError};
use super::name::SpaceName;

/// A symmetry of the functions on a named space. It parses from `phase`, or from a group's name.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Invariance {
    /// A point group, on `so:3`, `sphere:3` or `grassmann:3,1`.
    Point(Symmetry),
    /// A global phase, on `u:N`, `su:N` or `csphere:N`.
    Phase,
}

impl Invariance {
    /// No symmetry. It suits every space.
    pub const NONE: Self = Self::Point(Symmetry::TRIVIAL);

    /// The same, with a point group multiplying rotations on this side.
    #[must_use]
    pub const fn with_side(self, side: Side) -> Self {
        match self {
            Self::Point(group) => Self::Point(group.with_side(side)),
            Self::Phase => self,
        }
    }

    /// The point group, unless it is trivial or this is a phase.
    pub(crate) fn group(self) -> Option<Symmetry> {
        match self {
            Self::Point(group) if group.order() > 1 => Some(group),
            _ => None,
        }
    }

    /// The rows of a space's quotient by this symmetry.
    pub(super) fn quotient(self, name: SpaceName) -> Result<RowSpace, SpaceError> {
        let erased = || -> Result<RowSpace, Cause> {
            Ok(match (self, name) {
                (Self::Point(k), SpaceName::Sphere(3)) => {
                    RowSpace::new(Sphere::new(3)?.quotient(k)?)
                }
                (Self::Point(k), SpaceName::SpecialOrthogonal(3)) => {
                    RowSpace::new(SpecialOrthogonal::new(3)?.quotient(k)?)
                }
                (Self::Point(k), SpaceName::Grassmann(3, 1)) => {
                    RowSpace::new(Grassmann::new(3, 1)?.quotient(k)?)
                }
                (Self::Point(_), _) => {
                    return Err("a point group is for so:3, sphere:3 and grassmann:3,1".into());
                }
                (Self::Phase, SpaceName::Unitary(n)) => {
                    RowSpace::new(Unitary::new(n)?.up_to_phase())
                }
                (Self::Phase, SpaceName::SpecialUnitary(n)) => {
                    RowSpace::new(SpecialUnitary::new(n)?.up_to_phase())
                }
                (Self::Phase, SpaceName::ComplexSphere(n)) => {
                    RowSpace::new(ComplexSphere::new(n)?.up_to_phase())
                }
                (Self::Phase, _) => return Err("a phase is for u:N, su:N and csphere:N".into()),
            })
        };
        if self != Self::Phase && self.group().is_none() {
            return Ok(AnySpace::new(name)?.rows);
        }
        erased().map_err(|cause| SpaceError { name, cause })
    }
}

impl FromStr for Invariance {
    type Err = pointgroup::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        if name.eq_ignore_ascii_case("phase") {
            Ok(Self::Phase)
        } else {
            name.parse().map(Self::Point)
        }
    }
}
