//! The direct construction, a block at a time: a source fills tiles of cube points, the
//! space maps them, and a transposition writes the rows.

use std::sync::Arc;

use crate::check::check_len;
use crate::source::for_each_block;
use crate::{Error, Generator, PointSource, Space};
use lanemath::{LANES, Tile, tiles_to_rows};

/// The most tiles of mapped points to hold before they are transposed. That is 9 kB, which
/// shares a first-level cache of 32 kB with the cube tiles and the rows, and is a whole number
/// of groups for 3 × 3 and 4 × 4 matrices.
const IMAGE_TILES: usize = 144;

pub(crate) struct Direct<S> {
    space: S,
    source: Arc<dyn PointSource>,
    cube: Vec<Tile>,
    images: Vec<Tile>,
    scratch: Vec<Tile>,
}

impl<S: Space> Direct<S> {
    pub(crate) fn boxed(
        space: &S,
        source: impl PointSource + 'static,
    ) -> Result<Box<dyn Generator>, Error> {
        // A space of one point reads no coordinate, so any source will do.
        if space.cube_dimension() > 0 {
            check_len(source.dimension(), space.cube_dimension())?;
        }
        Ok(Box::new(Self::new(space.clone(), Arc::new(source))))
    }

    fn new(space: S, source: Arc<dyn PointSource>) -> Self {
        Self { space, source, cube: Vec::new(), images: Vec::new(), scratch: Vec::new() }
    }
}

impl<S: Space> Generator for Direct<S> {
    fn count(&self) -> u64 {
        self.source.count()
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let (dimension, len) = (self.space.cube_dimension(), self.space.element_len());
        let part = (IMAGE_TILES / len.max(1)).max(1);
        for_each_block(first, rows, len, dimension, |group, groups, mut skip, mut rows| {
            self.cube.resize(groups * dimension, Tile::ZERO);
            self.source.fill_tiles(group, &mut self.cube)?;
            for start in (0..groups).step_by(part) {
                let groups = part.min(groups - start);
                let cube = &self.cube[start * dimension..][..groups * dimension];
                self.images.resize((groups * len).max(self.images.len()), Tile::ZERO);
                let images = &mut self.images[..groups * len];
                self.space.map_tiles(groups, cube, images, &mut self.scratch);
                let (own, rest) =
                    rows.split_at_mut(((groups * LANES - skip) * len).min(rows.len()));
                tiles_to_rows(images, len, skip, own);
                (rows, skip) = (rest, 0);
            }
            Ok(())
        })
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.space.element_len())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(Self::new(self.space.clone(), Arc::clone(&self.source)))
    }
}
