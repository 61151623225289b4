//! The factors of a rule, which decide what it does on a function that is not smooth.

/// One of the sets whose product a rule is. A rule that is no product has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Factor {
    pub(crate) count: u64,
    pub(crate) spacing: Spacing,
}

impl Factor {
    pub(crate) const fn new(count: u64, spacing: Spacing) -> Self {
        Self { count, spacing }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    /// Equal steps along some coordinate, as on a circle. A seed only shifts them.
    Steps,
    /// A seed rotates the points in more than one plane.
    Rotated,
}

/// The most inner points that each point of an outer factor of this degree may be paired with.
///
/// A function of the outer factor alone has one value on all of them. A rule of degree t leaves
/// about 8/(t + 1)³ of the variance of a kink, so with more the product is worse than random points.
pub(super) fn most_inner_points(degree: u32) -> f64 {
    ((f64::from(degree) + 1.0).powi(3) / 8.0).max(1.0)
}
