//! The names of what is measured.

use std::fmt;
use std::str::FromStr;

/// A measure with an everyday name. It parses from its [`name`](Self::name), or from its JSON key
/// such as `mean_shadow`, and displays as words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Key {
    /// The volume.
    Volume,
    /// The surface area, which for a mesh is the sum over its triangles.
    SurfaceArea,
    /// The area of the solid's boundary. For balls and for a point set's hull, that is their
    /// surface area.
    BoundaryArea,
    /// The mean length of the hull's projection onto a line.
    MeanWidth,
    /// The mean volume of the projection onto a hyperplane.
    MeanShadow,
    /// The least distance between two parallel planes that enclose the hull.
    LeastWidth,
    /// The greatest such distance, which is the diameter.
    GreatestWidth,
    /// The bounding box of least volume.
    LeastBox,
}

impl Key {
    /// Every key that is measured by default.
    pub const ALL: &[Self] =
        &[Self::Volume, Self::SurfaceArea, Self::BoundaryArea, Self::MeanWidth, Self::MeanShadow];

    /// The keys that are measured only on request, in at most three dimensions.
    pub const EXTENTS: &[Self] = &[Self::LeastWidth, Self::GreatestWidth, Self::LeastBox];

    /// The name on the command line, such as `mean-shadow`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Volume => "volume",
            Self::SurfaceArea => "surface-area",
            Self::BoundaryArea => "boundary-area",
            Self::MeanWidth => "mean-width",
            Self::MeanShadow => "mean-shadow",
            Self::LeastWidth => "least-width",
            Self::GreatestWidth => "greatest-width",
            Self::LeastBox => "least-box",
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name().replace('-', " "))
    }
}

impl FromStr for Key {
    type Err = ParseKeyError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let name = text.replace('_', "-");
        Self::ALL
            .iter()
            .chain(Self::EXTENTS)
            .copied()
            .find(|key| key.name() == name)
            .ok_or(ParseKeyError)
    }
}

/// Text that is no [`Key`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the measures are volume, surface-area, boundary-area, mean-width and mean-shadow, and the \
     extents least-width, greatest-width and least-box"
)]
#[non_exhaustive]
pub struct ParseKeyError;

/// A quantity that may be estimated from points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// V_*j* of the convex hull.
    IntrinsicVolume(usize),
    /// A measure of the mesh or the balls.
    Body(Key),
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IntrinsicVolume(order) => write!(f, "V_{order} of the hull"),
            Self::Body(key) => write!(f, "the body's {key}"),
        }
    }
}
