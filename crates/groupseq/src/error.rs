/// Why a sequence in a group could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Digit products were asked for with no generator.
    #[error("there are 0 generators, which makes base 1: there must be at least 1")]
    NoGenerators,

    /// An element given is not in its group.
    #[error("element {index} is off the group by {drift:.3e}, and the limit is {limit:e}")]
    OffGroup {
        /// The element's position, from 0.
        index: usize,
        /// How far off it is. Infinite if it has the wrong size or is not finite.
        drift: f64,
        /// The most that is allowed.
        limit: f64,
    },

    /// A finite subgroup was given with no element.
    #[error("the subgroup has no element: it must have the identity at least")]
    EmptySubgroup,

    /// The elements given as a finite subgroup are not one.
    #[error("the subgroup is not closed: the product of elements {left} and {right} is not in it")]
    NotClosed {
        /// The position of the left factor, from 0.
        left: usize,
        /// That of the right factor.
        right: usize,
    },

    /// A normal number and an interval make no generator.
    #[error(transparent)]
    Gaps(#[from] normal_udsg::Error),

    /// Points could not be computed.
    #[error(transparent)]
    Points(#[from] lowdisc::Error),
}
