//! Orthonormal frames, of which every space in this crate is a case, and their direct map.

mod geometry;
mod panel;
mod reference;
mod single;
mod small;

use lowdisc::lanes::{Tile, run_tiles};
use lowdisc::{Design, MAX_ELEMENT_LEN, Method, Space};
use nalgebra::DMatrix;

use crate::Error;
use crate::toolkit::SphereCoordinates;

/// The determinants that a square frame may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Signs {
    Both,
    Positive,
}

/// The n × k matrices with orthonormal columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Frames {
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) signs: Signs,
}

impl Frames {
    pub(crate) fn new(n: usize, k: usize, signs: Signs) -> Result<Self, Error> {
        let limit = if k == n { MAX_ELEMENT_LEN.isqrt() } else { MAX_ELEMENT_LEN };
        if !(1..=limit).contains(&n) {
            return Err(Error::Size { n, limit });
        }
        match n.min(MAX_ELEMENT_LEN / n) {
            limit if k > limit => Err(Error::Rank { k, limit }),
            _ => Ok(Self { n, k, signs }),
        }
    }

    /// The size of the lower right block that comes from quaternions and not from spheres: up
    /// to 4 if the frame has n − 1 or n columns, and so determines a rotation, and else 0.
    fn corner(self) -> usize {
        match self.n {
            n if self.k + 1 < n || self.k == 0 => 0,
            1 | 2 => 1,
            n => n.min(4),
        }
    }

    /// The number of columns that come from spheres.
    fn levels(self) -> usize {
        self.k.min(self.n - self.corner())
    }

    fn sphere(self, level: usize) -> SphereCoordinates {
        SphereCoordinates::new(self.n - level, 0)
    }

    /// The number of cube coordinates that the spheres before `level` take: Σ (n − 1 − i).
    fn coordinates_before(self, level: usize) -> usize {
        level * self.n - level * (level + 1) / 2
    }

    /// Whether a last cube coordinate picks the sign of the last column.
    pub(crate) fn is_disconnected(self) -> bool {
        self.k == self.n && self.signs == Signs::Both
    }

    /// The group whose first columns these frames are.
    pub(crate) fn whole(self) -> Self {
        Self { k: self.n, ..self }
    }

    /// The same space in another dimension.
    fn resized(self, n: usize) -> Self {
        Self { n, k: if self.k == self.n { n } else { self.k.min(n) }, ..self }
    }

    /// The map of a source's points. Its error names the largest n that fits.
    pub(crate) fn direct_design(self, method: Method) -> Result<Design, lowdisc::Error> {
        Design::direct_in_family(&self, method, self.n, |n| self.resized(n).cube_dimension())
    }
}

impl Space for Frames {
    type Element = DMatrix<f64>;

    fn cube_dimension(&self) -> usize {
        self.coordinates_before(self.k) + usize::from(self.is_disconnected())
    }

    fn element_len(&self) -> usize {
        self.n * self.k
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        single::map(*self, cube, row);
    }

    fn element(&self, row: &[f64]) -> DMatrix<f64> {
        DMatrix::from_row_slice(self.n, self.k, row)
    }

    fn set_element(&self, element: &mut DMatrix<f64>, row: &[f64]) {
        for (j, column) in element.as_mut_slice().chunks_exact_mut(self.n).enumerate() {
            column.iter_mut().zip(row.chunks_exact(self.k)).for_each(|(x, row)| *x = row[j]);
        }
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        let signs = self.signs;
        match (self.n, self.k) {
            (3, 3) => run_tiles(&small::Square::<3>(signs), groups, cube, rows, scratch),
            (4, 4) => run_tiles(&small::Square::<4>(signs), groups, cube, rows, scratch),
            (5, 5) => run_tiles(&small::Square::<5>(signs), groups, cube, rows, scratch),
            (6, 6) => run_tiles(&small::Square::<6>(signs), groups, cube, rows, scratch),
            (7, 7) => run_tiles(&small::Square::<7>(signs), groups, cube, rows, scratch),
            (8, 8) => run_tiles(&small::Square::<8>(signs), groups, cube, rows, scratch),
            (_, 1) => run_tiles(&small::Vector(*self), groups, cube, rows, scratch),
            _ => run_tiles(&panel::Panels(*self), groups, cube, rows, scratch),
        }
    }
}
