//! The measures of a set of points.

use rotgrid::{PointGroup, Region, Symmetry};
use serde_json::json;

use crate::SpaceName;

/// The measures of a set of points. Distances are those of the space's [`Metric`](lowdisc::Metric).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The space.
    pub space: SpaceName,
    /// The option [`symmetry`](super::Options::symmetry).
    pub symmetry: PointGroup,
    /// The symmetry that was applied, whether it was given as [`symmetry`](super::Options::symmetry)
    /// or as [`group`](super::Options::group). On rotations its reflections are left out.
    pub group: Symmetry,
    /// The region over which the covering radius was taken. A discrepancy is defined only for the
    /// whole space, so with a region both discrepancies are NaN (`null` in JSON), and the
    /// [`history`](Self::history) is empty.
    pub region: Option<Region>,
    /// Whether weights were given.
    pub is_weighted: bool,
    /// The number of points given, of which the measures may cover only the first.
    pub total: usize,
    /// The number of points that were compared in pairs.
    pub count: usize,
    /// The kernel discrepancy of the points and their images, with their weights.
    pub discrepancy: f64,
    /// Its root mean square for as many random points as those, with equal weights.
    pub random_discrepancy: f64,
    /// The first over the second. There is none for a space of one point, or with a region.
    pub ratio: Option<f64>,
    /// The least distance between two of the points and their images, if there are two.
    pub separation: Option<f64>,
    /// The same as an angle, in a space where one angle separates two points.
    pub separation_degrees: Option<f64>,
    /// The farthest that anything is from the points and their images, in up to four dimensions.
    pub covering_radius: Option<f64>,
    /// The same as an angle.
    pub covering_radius_degrees: Option<f64>,
    /// Whether the covering radius is exact. Otherwise it comes from a search, and is a lower bound.
    /// With a region, that bound is within 0.1% of the true radius.
    pub covering_radius_is_exact: bool,
    /// The number of points that the covering radius is of.
    pub covering_count: usize,
    /// The discrepancies of the first points, at counts that are about even on a logarithmic axis.
    pub history: Vec<Prefix>,
}

impl Report {
    /// The text that `haarseq quality --json` prints, for points from `file` that drew `warnings`.
    pub fn to_json(&self, file: Option<&str>, warnings: &[String]) -> String {
        let is_symmetric = self.group.order() > 1;
        let has_side = is_symmetric && self.space == SpaceName::SpecialOrthogonal(3);
        let report = json!({
            "file": file,
            "space": self.space.to_string(),
            "symmetry": self.group.to_string(),
            "symmetry_axes": is_symmetric.then(|| self.group.axes()),
            "symmetry_side": has_side.then(|| self.group.side().to_string()),
            "region": self.region.map(|region| region.to_string()),
            "weighted": self.is_weighted,
            "count": self.count,
            "count_in_file": self.total,
            "discrepancy": self.discrepancy,
            "random_discrepancy": self.random_discrepancy,
            "ratio": self.ratio,
            "separation": self.separation,
            "separation_degrees": self.separation_degrees,
            "covering_radius": self.covering_radius,
            "covering_radius_degrees": self.covering_radius_degrees,
            "covering_radius_is_exact": self.covering_radius_is_exact,
            "covering_count": self.covering_count,
            "warnings": warnings,
        });
        format!("{report:#}\n")
    }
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
