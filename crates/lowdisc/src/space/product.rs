//! The product of two spaces, which is the pair of them.

use lanemath::Tile;

use super::{Capabilities, Design, Space, supercube};
use crate::{Error, Method};

/// Up to this many cube coordinates the `lattice` is a rank-1 lattice of the whole cube. With more,
/// that gains little even on a function of one part.
const MOST_FOR_RANK1: usize = 15;

/// Independent elements of two spaces. Nest pairs for more.
///
/// One cube point is split between the parts, so pairs are evenly spread too. A row is the
/// first part's row and then the second's. It has `sobol`, `halton`, `random` and `lattice`,
/// and rules if both parts do.
///
/// ```
/// use lowdisc::{Cube, Space};
///
/// let product = (Cube::new(1)?, Cube::new(2)?);
/// let mean = product.integrate(|(x, y)| x[0] * y[1])?;
/// assert!((mean.value - 0.25).abs() < 1e-3);
/// # Ok::<(), lowdisc::Error>(())
/// ```
impl<A: Space, B: Space> Space for (A, B) {
    type Element = (A::Element, B::Element);

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension().saturating_add(self.1.cube_dimension())
    }

    fn element_len(&self) -> usize {
        self.0.element_len().saturating_add(self.1.element_len())
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        let cubes = cube.split_at(self.0.cube_dimension());
        let rows = row.split_at_mut(self.0.element_len());
        self.0.map_row(cubes.0, rows.0);
        self.1.map_row(cubes.1, rows.1);
    }

    fn element(&self, row: &[f64]) -> Self::Element {
        let (a, b) = row.split_at(self.0.element_len());
        (self.0.element(a), self.1.element(b))
    }

    fn set_element(&self, element: &mut Self::Element, row: &[f64]) {
        let (a, b) = row.split_at(self.0.element_len());
        self.0.set_element(&mut element.0, a);
        self.1.set_element(&mut element.1, b);
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        let (dimension, len) = (self.cube_dimension(), self.element_len());
        let (first_dimension, first_len) = (self.0.cube_dimension(), self.0.element_len());
        for group in 0..groups {
            let cubes = cube[group * dimension..][..dimension].split_at(first_dimension);
            let rows = rows[group * len..][..len].split_at_mut(first_len);
            // A space with empty rows has nothing to write, and is never asked to.
            if !rows.0.is_empty() {
                self.0.map_tiles(1, cubes.0, rows.0, scratch);
            }
            if !rows.1.is_empty() {
                self.1.map_tiles(1, cubes.1, rows.1, scratch);
            }
        }
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        let direct = Design::direct(self, method)?;
        if method != Method::Lattice {
            return Ok(direct);
        }
        let rank1 =
            (self.cube_dimension() <= MOST_FOR_RANK1).then(|| Design::rank1(self, count, |_| true));
        rank1.flatten().map_or_else(|| supercube::design(self, count), Ok)
    }

    fn capabilities(&self) -> Capabilities {
        let (parts, len) = ([self.0.capabilities(), self.1.capabilities()], self.0.element_len());
        let ([first, second], charts) = (parts.clone(), parts.clone());
        Capabilities::new()
            .with_equivalence(first.equivalence().clone().beside(second.equivalence().clone(), len))
            .with_chart(move || Some(charts[0].chart()?.beside(len, charts[1].chart()?)))
            .with_defect(move |row| parts[0].defect(&row[..len]).max(parts[1].defect(&row[len..])))
            .with_rules(move || Some(first.rules()?.beside(second.rules()?)))
    }
}
