//! The measures of a set of points.

/// The measures of a set of points. Distances are those of the space's [`Metric`](lowdisc::Metric).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The number of points that were compared in pairs.
    pub count: usize,
    /// The kernel discrepancy of the points and their images, with their weights.
    pub discrepancy: f64,
    /// Its root mean square for as many random points as those, with equal weights.
    pub random_discrepancy: f64,
    /// The first over the second. A space of one point has none.
    pub ratio: Option<f64>,
    /// The least distance between two of the points and their images, if there are two.
    pub separation: Option<f64>,
    /// The same as an angle, in a space where one angle separates two points.
    pub separation_degrees: Option<f64>,
    /// The farthest that anything is from the points and their images, in up to four dimensions.
    pub covering_radius: Option<f64>,
    /// The same as an angle.
    pub covering_radius_degrees: Option<f64>,
    /// Whether the covering radius comes from the convex hull. Otherwise it comes from a search,
    /// and is a lower bound.
    pub covering_radius_is_exact: bool,
    /// The number of points that the covering radius is of.
    pub covering_count: usize,
    /// The discrepancies of the first points, at counts that are about even on a logarithmic axis.
    pub history: Vec<Prefix>,
}

/// The evenness of the first points of a set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prefix {
    /// Their number.
    pub count: usize,
    /// As in [`Report`].
    pub discrepancy: f64,
    /// As in [`Report`].
    pub random_discrepancy: f64,
    /// As in [`Report`].
    pub separation: Option<f64>,
}
