use nalgebra::DVector;

use super::grid::cube_rules;
use crate::check::check_dimension;
use crate::space::Chart;
use crate::{Capabilities, Design, Error, MAX_ELEMENT_LEN, Method, Space};
use lanemath::Tile;

/// The unit cube [0, 1]^d with the uniform measure.
///
/// Its [`Method::Lattice`] is a shifted [`Rank1Lattice`](crate::Rank1Lattice), folded on every axis so
/// that integrands need not be periodic. Past that type's limits it is Sobol. Its
/// [rules](Space::rule) are products of Gauss–Legendre rules, and ignore the seed.
///
/// ```
/// use lowdisc::{Cube, Space};
///
/// let points: Vec<_> = Cube::new(5)?.lattice(100, 0)?.collect();
/// assert_eq!((points.len(), points[0].len()), (100, 5));
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cube {
    dimension: usize,
}

impl Cube {
    /// The cube of a given dimension.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_ELEMENT_LEN`].
    pub fn new(dimension: usize) -> Result<Self, Error> {
        check_dimension(dimension, MAX_ELEMENT_LEN)?;
        Ok(Self { dimension })
    }

    /// The number of coordinates.
    pub const fn dimension(&self) -> usize {
        self.dimension
    }
}

impl Space for Cube {
    type Element = DVector<f64>;

    fn cube_dimension(&self) -> usize {
        self.dimension
    }

    fn element_len(&self) -> usize {
        self.dimension
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        row.copy_from_slice(cube);
    }

    fn element(&self, row: &[f64]) -> DVector<f64> {
        DVector::from_column_slice(row)
    }

    fn set_element(&self, element: &mut DVector<f64>, row: &[f64]) {
        element.copy_from_slice(row);
    }

    fn map_tiles(&self, _: usize, cube: &[Tile], rows: &mut [Tile], _: &mut Vec<Tile>) {
        rows.copy_from_slice(cube);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        let lattice = (method == Method::Lattice).then(|| Design::rank1(self, count, |_| true));
        lattice.flatten().map_or_else(|| Design::direct(self, method), Ok)
    }

    fn capabilities(&self) -> Capabilities {
        let excess = |&x: &f64| if x.is_nan() { f64::INFINITY } else { (x - 1.0).max(-x) };
        let dimension = self.dimension;
        Capabilities::new()
            .with_defect(move |row| row.iter().map(excess).fold(0.0, f64::max))
            .with_chart(move || Some(Chart::of_cube(dimension)))
            .with_rules(move || Some(cube_rules(dimension)))
    }
}
