use lanemath::Tile;

use super::{PointSource, Random, Sobol, check_point, check_tiles};
use crate::Error;

/// All the coordinates that [`Sobol`] has, and then independent [`Random`] ones. Each point is
/// uniform over seeds, but only its first coordinates are more even than random points.
pub(crate) struct PaddedSobol {
    sobol: Sobol,
    random: Random,
}

impl PaddedSobol {
    /// `dimension` is past [`Sobol::MAX_DIMENSION`].
    pub(crate) fn new(dimension: usize, seed: u64) -> Result<Self, Error> {
        Ok(Self {
            sobol: Sobol::new(Sobol::MAX_DIMENSION, seed)?,
            random: Random::new(dimension - Sobol::MAX_DIMENSION, seed)?,
        })
    }
}

impl PointSource for PaddedSobol {
    fn dimension(&self) -> usize {
        self.sobol.dimension() + self.random.dimension()
    }

    fn count(&self) -> u64 {
        self.sobol.count()
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        let (even, random) = point.split_at_mut(self.sobol.dimension());
        self.sobol.point(index, even)?;
        self.random.point(index, random)
    }

    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        check_tiles(self, first_group, tiles)?;
        for (tiles, group) in tiles.chunks_exact_mut(self.dimension()).zip(first_group..) {
            let (even, random) = tiles.split_at_mut(self.sobol.dimension());
            self.sobol.fill_tiles(group, even)?;
            self.random.fill_tiles(group, random)?;
        }
        Ok(())
    }
}
