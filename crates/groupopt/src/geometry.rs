//! What the search needs of a space: evenly spread points, local coordinates and distances.
//!
//! A *point* of the search is a row of the space. But a space that has no chart (local coordinates)
//! is searched in its unit cube, and a point is then a point of that cube.

use lowdisc::parts::{Chart, Equivalence, RowSpace};
use lowdisc::{Cube, Method, Space};

use crate::Error;
use crate::tree::distance;

/// The largest dimension *d*. A step costs O(*d*²), and a new chart O(*d*³).
const MAX_DIMENSION: usize = 500;

/// The number of random points from which the diameter of a space without a chart is estimated.
/// Only its order of magnitude matters.
const DIAMETER_POINTS: u64 = 16;

pub(crate) struct Geometry {
    pub(crate) chart: Chart,
    pub(crate) symmetry: Equivalence,
    pub(crate) row_len: usize,
    /// The space of the search's points: the user's space, or its cube.
    domain: RowSpace,
    /// For a search in the cube, the user's space, and the distance between its rows that counts as
    /// 1.
    from_cube: Option<(RowSpace, f64)>,
}

impl Geometry {
    pub(crate) fn new(space: &RowSpace) -> Result<Self, Error> {
        let (dimension, row_len) = (space.cube_dimension(), space.element_len());
        if dimension > MAX_DIMENSION {
            return Err(Error::Dimension { dimension, limit: MAX_DIMENSION });
        } else if row_len == 0 {
            return Err(Error::NoEntries);
        }
        let capabilities = space.capabilities();
        let chart = capabilities.chart();
        let is_in_cube = chart.is_none();
        let mut geometry = Self {
            chart: chart.unwrap_or_else(|| Chart::of_cube(dimension)),
            symmetry: capabilities.equivalence().clone(),
            row_len,
            domain: space.clone(),
            from_cube: None,
        };
        if is_in_cube {
            let rows = geometry.points(Method::Random, DIAMETER_POINTS, 0)?;
            let diameter = rows.iter().map(|row| distance(row, &rows[0])).fold(0.0, f64::max);
            // This unit is small enough that distances between rows usually exceed those in the
            // cube. They then count only where the map folds the cube onto itself.
            let unit = diameter / (10.0 * dimension.max(1) as f64);
            geometry.from_cube = Some((space.clone(), unit.max(f64::MIN_POSITIVE)));
            geometry.domain = RowSpace::new(Cube::new(dimension.max(1))?);
        }
        Ok(geometry)
    }

    pub(crate) const fn dimension(&self) -> usize {
        self.chart.dimension()
    }

    pub(crate) fn points(
        &self,
        method: Method,
        count: u64,
        seed: u64,
    ) -> Result<Vec<Vec<f64>>, lowdisc::Error> {
        let len = self.domain.element_len();
        let mut points = vec![0.0; count as usize * len];
        self.domain.sample(method, count, seed)?.fill(0, &mut points)?;
        Ok(points.chunks_exact(len).map(<[f64]>::to_vec).collect())
    }

    /// The row of the space that a point stands for.
    pub(crate) fn row(&self, point: &[f64]) -> Vec<f64> {
        let Some((space, _)) = &self.from_cube else { return point.to_vec() };
        let mut row = vec![0.0; self.row_len];
        space.map_row(&point[..space.cube_dimension()], &mut row);
        row
    }

    /// A point's embedding in a Euclidean space, in which short distances are angles in radians.
    pub(crate) fn position(&self, point: &[f64]) -> Vec<f64> {
        let mut position = Vec::new();
        self.chart.position(point, &mut position);
        position
    }

    /// The distance from `target` to the nearest image of `point`.
    pub(crate) fn distance(&self, point: &[f64], target: &[f64]) -> f64 {
        let (mut row, other) = (self.row(point), self.row(target));
        self.symmetry.align(&mut row, &other);
        let between = |a: &[f64], b: &[f64]| distance(&self.position(a), &self.position(b));
        match &self.from_cube {
            // Points that are far apart in the cube may be the same element, because the map joins
            // the cube's faces or because of the symmetry.
            Some((_, unit)) => between(point, target).min(distance(&row, &other) / unit),
            None => between(&row, &other),
        }
    }
}
