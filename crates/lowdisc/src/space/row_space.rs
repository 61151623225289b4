//! A space whose type is erased, for the crates that build on this one.

use std::{fmt, sync::Arc};

use lanemath::Tile;

use super::{Capabilities, Design, DynSpace};
use crate::{Error, Method, Space};

/// A space with the same points as any other, whose elements are their rows. Code that takes it is
/// compiled once, and not again for each type of space.
#[derive(Clone)]
pub struct RowSpace(Arc<DynSpace>);

impl RowSpace {
    /// Erases the type of `space`.
    pub fn new(space: impl Space) -> Self {
        Self(Arc::new(space))
    }
}

impl Space for RowSpace {
    type Element = Vec<f64>;

    fn cube_dimension(&self) -> usize {
        self.0.cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.0.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        self.0.map_row(cube, row);
    }

    fn element(&self, row: &[f64]) -> Vec<f64> {
        row.to_vec()
    }

    fn set_element(&self, element: &mut Vec<f64>, row: &[f64]) {
        element.copy_from_slice(row);
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        self.0.map_tiles(groups, cube, rows, scratch);
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        self.0.design(method, count)
    }

    fn capabilities(&self) -> Capabilities {
        self.0.capabilities()
    }
}

impl fmt::Debug for RowSpace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowSpace").finish_non_exhaustive()
    }
}
