//! Points in the unit cube.

mod burley;
mod cbc;
mod directions;
mod halton;
mod padded;
mod random;
mod rank1;
mod scrambled_halton;
mod shifted;
mod sobol;

pub use self::halton::Halton;
pub use self::sobol::Sobol;
pub use burley::SobolBurley;
pub(crate) use padded::PaddedSobol;
pub use random::Random;
pub use rank1::Rank1Lattice;
pub use scrambled_halton::ScrambledHalton;
pub(crate) use shifted::Shifted;

use crate::Error;
use crate::check::{check_inside, check_len, check_range, whole_points};
use lanemath::{LANES, Tile, tiles_to_rows, write_lane};

/// Points in [0, 1]^d, each a pure function of its index.
///
/// Implement the first three methods, and the source drives any
/// [`Space`](crate::Space).
///
/// ```
/// use lowdisc::{Cube, Error, PointSource, Space};
///
/// /// Multiples of the golden ratio, modulo 1.
/// struct Golden;
///
/// impl PointSource for Golden {
///     fn dimension(&self) -> usize {
///         1
///     }
///     fn count(&self) -> u64 {
///         1 << 32
///     }
///     fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
///         point.fill((index as f64 * 0.618_033_988_749_895).fract());
///         Ok(())
///     }
/// }
///
/// let mean = Cube::new(1)?.direct(Golden)?.take(1000).map(|x| x[0]).sum::<f64>() / 1000.0;
/// assert!((mean - 0.5).abs() < 1e-3);
/// # Ok::<(), Error>(())
/// ```
pub trait PointSource: Send + Sync {
    /// The number of coordinates of a point.
    fn dimension(&self) -> usize;

    /// The number of points. Indices run from 0 to one less.
    fn count(&self) -> u64;

    /// Writes one point.
    ///
    /// # Errors
    ///
    /// If `index` is past the end, or `point` has the wrong length. The block
    /// methods check both before they call this one.
    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error>;

    /// [`point`](Self::point), for a caller that does not trust the source to check.
    ///
    /// # Errors
    ///
    /// As for `point`, or if the point is outside the cube.
    fn checked_point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        self.point(index, point)?;
        check_inside(point)
    }

    /// Fills `rows` with consecutive points from index `first`, one after another.
    ///
    /// # Errors
    ///
    /// If `rows` does not hold whole points, or they run past the end.
    fn fill(&self, first: u64, rows: &mut [f64]) -> Result<(), Error> {
        let len = self.dimension();
        check_range(first, whole_points(rows.len(), len)?, self.count())?;
        let mut tiles = Vec::new();
        for_each_block(first, rows, len, len, |group, groups, skip, rows| {
            tiles.resize(groups * len, Tile::ZERO);
            self.fill_tiles(group, &mut tiles)?;
            tiles_to_rows(&tiles, len, skip, rows);
            Ok(())
        })
    }

    /// Fills `tiles` with groups of eight points, from index 8·`first_group`.
    /// Lanes past the last point hold any point of the cube.
    ///
    /// This is what sequences call. Override it to be faster, with the same bits
    /// as [`point`](Self::point).
    ///
    /// # Errors
    ///
    /// If `tiles` does not hold whole groups, a group starts past the end, or a
    /// point is outside the cube.
    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        let first = check_tiles(self, first_group, tiles)?;
        let mut point = vec![0.0; self.dimension()];
        for (g, group) in tiles.chunks_exact_mut(point.len().max(1)).enumerate() {
            for lane in 0..LANES {
                let index = first + (g * LANES + lane) as u64;
                if index < self.count() {
                    self.checked_point(index, &mut point)?;
                }
                write_lane(&point, lane, group);
            }
        }
        Ok(())
    }
}

/// Splits `rows`, which start at index `first`, into blocks whose tiles fit the
/// first-level cache when a point takes `working_len` of them. `work` gets each
/// block's first group, its number of groups, the lanes to drop, and its rows.
pub(crate) fn for_each_block(
    mut first: u64,
    mut rows: &mut [f64],
    len: usize,
    working_len: usize,
    mut work: impl FnMut(u64, usize, usize, &mut [f64]) -> Result<(), Error>,
) -> Result<(), Error> {
    // A block aims at 128 tiles (8 kB, a quarter of the first-level cache), and 32 groups at
    // most. But each block costs a source a jump in every coordinate, so long points still
    // get 8 groups, as far as 4096 tiles (256 kB) fit the second-level cache.
    let least = (4096 / working_len.max(1)).clamp(1, 8);
    let most = (128 / working_len.max(1)).clamp(least, 32) * LANES;
    whole_points(rows.len(), len)?;
    while !rows.is_empty() {
        let skip = (first % LANES as u64) as usize;
        let count = (most - skip).min(rows.len() / len);
        let (block, rest) = rows.split_at_mut(count * len);
        work(first / LANES as u64, (skip + count).div_ceil(LANES), skip, block)?;
        (first, rows) = (first + count as u64, rest);
    }
    Ok(())
}

fn check_point(
    source: &(impl PointSource + ?Sized),
    index: u64,
    point: &[f64],
) -> Result<(), Error> {
    check_len(point.len(), source.dimension())?;
    check_range(index, 1, source.count())
}

/// Checks the arguments of `fill_tiles`, and returns the first index.
fn check_tiles(
    source: &(impl PointSource + ?Sized),
    first_group: u64,
    tiles: &[Tile],
) -> Result<u64, Error> {
    let groups = whole_points(tiles.len(), source.dimension())?;
    let first = first_group.saturating_mul(LANES as u64);
    check_range(first, (groups * LANES as u64).saturating_sub(LANES as u64 - 1), source.count())?;
    Ok(first)
}

/// The first `count` primes, by trial division.
fn primes(count: usize) -> Vec<u32> {
    let mut primes: Vec<u32> = Vec::with_capacity(count);
    let mut candidate = 2;
    while primes.len() < count {
        if primes.iter().take_while(|&&p| p * p <= candidate).all(|p| candidate % p != 0) {
            primes.push(candidate);
        }
        candidate += 1;
    }
    primes
}
