//! A trait object for the map of a [`Space`], which cannot be a trait object itself.
//!
//! Code that takes it is compiled once, and not again for each type of space. It calls the space once
//! for a block of points, so the indirect call costs next to nothing.

use lanemath::Tile;

use crate::Space;

/// The map of a space of any type.
pub type DynMap = dyn Map;

/// The methods of [`Space`] that make up its map.
pub trait Map: Send + Sync {
    fn cube_dimension(&self) -> usize;
    fn element_len(&self) -> usize;
    fn map_row(&self, cube: &[f64], row: &mut [f64]);
    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>);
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
