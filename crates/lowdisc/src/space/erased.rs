//! Trait objects for a [`Space`], which cannot be one itself.
//!
//! Code that takes these is compiled once, and not again for each type of space. It calls the space
//! once for a block of points or for a set, so the indirect call costs nothing that can be measured.

use lanemath::Tile;

use super::{Capabilities, Design, Space};
use crate::{Error, Method};

/// The map of a space of any type.
pub(crate) type AnyMap = dyn Map;

/// A space of any type, without the type of its elements.
pub(crate) type AnySpace = dyn Sets;

/// The methods of [`Space`] that make up its map.
pub(crate) trait Map: Send + Sync {
    fn cube_dimension(&self) -> usize;
    fn element_len(&self) -> usize;
    fn map_row(&self, cube: &[f64], row: &mut [f64]);
    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>);
}

/// The methods of [`Space`] that give its sets of points.
pub(crate) trait Sets: Map {
    fn design(&self, method: Method, count: u64) -> Result<Design, Error>;
    fn capabilities(&self) -> Capabilities;
}

impl<S: Space> Map for S {
    fn cube_dimension(&self) -> usize {
        Space::cube_dimension(self)
    }

    fn element_len(&self) -> usize {
        Space::element_len(self)
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        Space::map_row(self, cube, row);
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        Space::map_tiles(self, groups, cube, rows, scratch);
    }
}

impl<S: Space> Sets for S {
    fn design(&self, method: Method, count: u64) -> Result<Design, Error> {
        Space::design(self, method, count)
    }

    fn capabilities(&self) -> Capabilities {
        Space::capabilities(self)
    }
}
