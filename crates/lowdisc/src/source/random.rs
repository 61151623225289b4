use rand_pcg::Pcg64Dxsm;

use super::{PointSource, check_point, check_tiles};
use crate::check::check_dimension;
use crate::seed::{self, Purpose};
use crate::{Error, MAX_ELEMENT_LEN};
use lanemath::{LANES, Tile};

/// Independent uniform points from a PCG generator: the baseline.
///
/// A jump to any index costs O(log index). Coordinates have 52 random bits, and
/// are never 0 or 1.
///
/// ```
/// use lowdisc::{PointSource, Random};
///
/// let mut point = [0.0; 3];
/// Random::new(3, 0)?.point(1 << 60, &mut point)?;
/// assert!(point.iter().all(|&x| 0.0 < x && x < 1.0));
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Random {
    dimension: usize,
    start: Pcg64Dxsm,
}

impl Random {
    /// The largest dimension.
    pub const MAX_DIMENSION: usize = MAX_ELEMENT_LEN;

    /// The points for one seed.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize, seed: u64) -> Result<Self, Error> {
        check_dimension(dimension, Self::MAX_DIMENSION)?;
        Ok(Self { dimension, start: seed::keys(seed, Purpose::Random) })
    }

    fn at(&self, index: u64) -> Pcg64Dxsm {
        let mut rng = self.start.clone();
        rng.advance(u128::from(index) * self.dimension as u128);
        rng
    }
}

impl PointSource for Random {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn count(&self) -> u64 {
        u64::MAX
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        let mut rng = self.at(index);
        point.fill_with(|| seed::uniform(&mut rng));
        Ok(())
    }

    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        let mut rng = self.at(check_tiles(self, first_group, tiles)?);
        for group in tiles.chunks_exact_mut(self.dimension) {
            for lane in 0..LANES {
                for tile in group.iter_mut() {
                    tile.0[lane] = seed::uniform(&mut rng);
                }
            }
        }
        Ok(())
    }
}
