//! What a caller should be told about a mesh, beside its measures.

use std::fmt;

use lowdisc::Estimate;

/// Why a mesh bounds no solid, from [`Mesh::opening`](crate::Mesh::opening).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Opening {
    /// Some edges have a triangle on one side only.
    #[non_exhaustive]
    Holes {
        /// The number of connected rims.
        count: usize,
        /// The length of all the rims.
        perimeter: f64,
        /// The sum of the holes' areas, each in the projection where it is largest.
        area: f64,
    },
    /// A surface has only one side, as a Klein bottle has.
    OneSided,
    /// Triangles branch at their edges, and could not be sorted into closed surfaces.
    Branched,
    /// The thread's [`Limit`](worklimit::Limit) ended before it was known whether the mesh is closed.
    OutOfTime,
}

impl Opening {
    pub(super) fn check_time() -> Result<(), Self> {
        worklimit::check().map_err(|_| Self::OutOfTime)
    }
}

/// A second reasonable interpretation of a mesh, from [`Mesh::ambiguity`](crate::Mesh::ambiguity).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// What is in doubt. If several things are, this is one of them.
    pub doubt: Doubt,
    /// The volume when every doubt is settled the other way.
    pub volume: Estimate,
}

/// What makes a mesh ambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// A surface lies inside the solid, and is not clearly wound as a cavity is.
    Nested,
    /// A surface that is wound inward overlaps another.
    Inverted,
    /// Surfaces that share edges enclose a space, and their winding does not say if it is solid.
    Enclosed,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Nested => "a surface inside the solid may bound a cavity or a second solid",
            Self::Inverted => "a surface that is wound inward overlaps another",
            Self::Enclosed => {
                "surfaces that share edges enclose a space that may be solid or empty"
            }
        })
    }
}
