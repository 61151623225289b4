//! The direct construction: a space's map of a source's points, by one of two paths.
//!
//! Points are made eight at a time, one in each SIMD lane: a source fills tiles of cube points, the
//! space maps them, and a transposition writes the rows. Large points are made one at a time by
//! [`Space::map_row`](crate::Space::map_row), as are those that would leave most of the lanes empty.

use std::sync::Arc;

use super::DynMap;
use crate::check::{check_len, whole_points};
use crate::panels::{ALWAYS_SINGLE_LEN, LEAST_SINGLE_LEN, until_stopped};
use crate::source::for_each_block;
use crate::{Error, Generator, PointSource};
use lanemath::{LANES, Tile, tiles_to_rows};

/// The most tiles of mapped points to hold before they are transposed. That is 9 kB, which
/// shares a first-level cache of 32 kB with the cube tiles and the rows, and is a whole number
/// of groups for 3 × 3 and 4 × 4 matrices.
const IMAGE_TILES: usize = 144;

/// The most points of `len` numbers that are quicker one at a time than as a part of a group of
/// eight. By itself O(16) takes 4 times its share of a group's time, O(32) 2.6 and O(128) 1.6.
const fn most_singles(len: usize) -> usize {
    match len {
        ..1024 => 1,
        1024..16_384 => 2,
        _ => 4,
    }
}

pub(crate) struct Direct {
    space: Arc<DynMap>,
    source: Arc<dyn PointSource>,
    cube: Vec<Tile>,
    images: Vec<Tile>,
    scratch: Vec<Tile>,
}

impl Direct {
    pub(crate) fn boxed(
        space: Arc<DynMap>,
        source: Arc<dyn PointSource>,
    ) -> Result<Box<dyn Generator>, Error> {
        // A space of one point reads no coordinate, so any source will do.
        if space.cube_dimension() > 0 {
            check_len(source.dimension(), space.cube_dimension())?;
        }
        Ok(Box::new(Self::new(space, source)))
    }

    fn new(space: Arc<DynMap>, source: Arc<dyn PointSource>) -> Self {
        Self { space, source, cube: Vec::new(), images: Vec::new(), scratch: Vec::new() }
    }

    fn fill_singly(&self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        if rows.is_empty() {
            return Ok(());
        }
        let (dimension, len) = (self.space.cube_dimension(), self.space.element_len());
        let mut cube = vec![0.0; dimension];
        for (row, index) in rows.chunks_exact_mut(len).zip(first..=u64::MAX) {
            if dimension > 0 {
                self.source.checked_point(index, &mut cube)?;
            }
            if len < ALWAYS_SINGLE_LEN {
                self.space.map_row(&cube, row);
            } else {
                until_stopped(|| self.space.map_row(&cube, row))?;
            }
        }
        Ok(())
    }

    fn fill_by_tiles(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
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
}

impl Generator for Direct {
    fn count(&self) -> u64 {
        self.source.count()
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let len = self.space.element_len();
        if len < LEAST_SINGLE_LEN {
            return self.fill_by_tiles(first, rows);
        }
        let count = whole_points(rows.len(), len)? as usize;
        if len >= ALWAYS_SINGLE_LEN {
            return self.fill_singly(first, rows);
        }
        // The points before the first whole group, and those after the last.
        let head = ((first.wrapping_neg() % LANES as u64) as usize).min(count);
        let [head, tail] = [head, (count - head) % LANES]
            .map(|points| if points <= most_singles(len) { points } else { 0 });
        let (rows, tail_rows) = rows.split_at_mut((count - tail) * len);
        let (head_rows, rows) = rows.split_at_mut(head * len);
        self.fill_singly(first, head_rows)?;
        self.fill_by_tiles(first + head as u64, rows)?;
        self.fill_singly(first + (count - tail) as u64, tail_rows)
    }

    fn known_row_len(&self) -> Option<usize> {
        Some(self.space.element_len())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(Self::new(Arc::clone(&self.space), Arc::clone(&self.source)))
    }
}
