//! A space as the search sees it: its even sets, its chart and its distances.
//!
//! A *point* of the search is a row of the space. But a space that has no chart is searched in its
//! cube, and a point is then the cube's.

use lowdisc::parts::{Chart, Equivalence};
use lowdisc::{Cube, Method, Space};

use crate::Error;
use crate::tree::distance;

/// The most dimensions. A step costs their square, and a new chart their cube.
const MAX_DIMENSION: usize = 500;

type Sample<'a> = Box<dyn Fn(Method, u64, u64, &mut [f64]) -> Result<(), lowdisc::Error> + 'a>;
type Map<'a> = Box<dyn Fn(&[f64], &mut [f64]) + 'a>;

pub(crate) struct Geometry<'a> {
    pub(crate) chart: Chart,
    pub(crate) symmetry: Equivalence,
    pub(crate) row_len: usize,
    point_len: usize,
    sample: Sample<'a>,
    /// For a search in the cube, the map to rows, and the distance between rows that counts as 1.
    from_cube: Option<(Map<'a>, f64)>,
}

impl<'a> Geometry<'a> {
    pub(crate) fn new<S: Space>(space: &'a S) -> Result<Self, Error> {
        fn sampler<'a>(space: impl Space) -> Sample<'a> {
            Box::new(move |method, count, seed, rows| {
                space.sample(method, count, seed)?.fill(0, rows)
            })
        }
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
            point_len: row_len,
            sample: sampler(space.clone()),
            from_cube: None,
        };
        if is_in_cube {
            let rows = geometry.points(Method::Random, 16, 0)?;
            let size = rows.iter().map(|row| distance(row, &rows[0])).fold(0.0, f64::max);
            let map = move |cube: &[f64], row: &mut [f64]| space.map_row(&cube[..dimension], row);
            // In this unit the rows spread more widely than the cube's positions do.
            let unit = size / (10.0 * dimension.max(1) as f64);
            geometry.from_cube = Some((Box::new(map), unit.max(f64::MIN_POSITIVE)));
            geometry.point_len = dimension.max(1);
            geometry.sample = sampler(Cube::new(dimension.max(1))?);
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
        let mut points = vec![0.0; count as usize * self.point_len];
        (self.sample)(method, count, seed, &mut points)?;
        Ok(points.chunks_exact(self.point_len).map(<[f64]>::to_vec).collect())
    }

    /// The row of the space that a point stands for.
    pub(crate) fn row(&self, point: &[f64]) -> Vec<f64> {
        let Some((map, _)) = &self.from_cube else { return point.to_vec() };
        let mut row = vec![0.0; self.row_len];
        map(point, &mut row);
        row
    }

    /// A point's place in a Euclidean space, in which short distances are angles in radians.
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
            // Points that are far apart in the cube may be one, on its faces or by the symmetry.
            Some((_, unit)) => between(point, target).min(distance(&row, &other) / unit),
            None => between(&row, &other),
        }
    }
}
