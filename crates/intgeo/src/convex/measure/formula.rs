//! The choice between closed forms and the two integrals.

/// The way to an intrinsic volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Formula {
    /// A closed form where there is one, and otherwise as for `Kubota`. A zonotope's
    /// sum is sampled where it has too many terms.
    #[default]
    Best,
    /// The mean volume of projections, even where there is a closed form. The volume
    /// within the affine hull stays exact. `Crofton` stands in for a body whose shadows
    /// have no formula.
    Kubota,
    /// The measure of the flats that meet the body. It needs far more points than
    /// `Kubota`, and serves as an independent check.
    Crofton,
}
