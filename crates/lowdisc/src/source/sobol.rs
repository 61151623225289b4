use std::fmt;
use std::ops::{BitXor, Shr};

use fearless_simd::{dispatch, f64x8, prelude::*, u32x8};
use rand_pcg::rand_core::Rng;

use super::directions::{self, Directions};
use super::{PointSource, check_point, check_tiles};
use crate::Error;
use crate::check::check_dimension;
use crate::seed::{self, BELOW_ONE, Purpose};
use lanemath::{LANES, Tile, level};

/// Sobol points with Owen's scrambling: the default source.
///
/// It has 21,201 dimensions and 2³² points, in their natural order from point 0,
/// and is at its best when the number used is a power of two. The direction
/// numbers are Joe and Kuo's.
///
/// Each digit is flipped by a keyed hash of the digits before it. Over seeds,
/// any two points have the joint distribution of Owen's scrambling in their
/// first 32 digits, so estimates have its variance. Another 20 digits are
/// hashed, and a coordinate is never 0 or 1.
///
/// ```
/// use lowdisc::{PointSource, Sobol};
///
/// let mut points = [0.0; 4];
/// Sobol::unscrambled(1)?.fill(0, &mut points)?;
/// assert_eq!(points, [0.0, 0.5, 0.25, 0.75]);
///
/// Sobol::new(1, 7)?.fill(0, &mut points)?;
/// assert_eq!(points.iter().filter(|&&x| x < 0.25).count(), 1);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone)]
pub struct Sobol {
    directions: &'static [Directions],
    /// One for each coordinate, or none if unscrambled.
    keys: Vec<Key>,
}

impl Sobol {
    /// The largest dimension.
    pub const MAX_DIMENSION: usize = directions::MAX_DIMENSION;

    /// Scrambled points. A coordinate does not depend on how many follow it.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize, seed: u64) -> Result<Self, Error> {
        let plain = Self::unscrambled(dimension)?;
        let mut rng = seed::keys(seed, Purpose::Sobol);
        Ok(Self { keys: (0..dimension).map(move |_| Key::new(&mut rng)).collect(), ..plain })
    }

    /// The points as Sobol defined them, starting at the origin.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn unscrambled(dimension: usize) -> Result<Self, Error> {
        check_dimension(dimension, Self::MAX_DIMENSION)?;
        Ok(Self { directions: directions::table(dimension), keys: Vec::new() })
    }

    #[inline]
    fn coordinate(&self, index: u32, axis: usize) -> f64 {
        let digits = self.directions[axis].digits(index);
        let Some(key) = self.keys.get(axis) else {
            return f64::from(digits.reverse_bits()) / (1u64 << 32) as f64;
        };
        let (leading, trailing) = key.scramble(digits);
        let fraction = u64::from(leading.reverse_bits()) << 20 | u64::from(trailing);
        f64::from_bits(1f64.to_bits() | fraction) - BELOW_ONE
    }

    #[inline(always)]
    fn scrambled_tiles<S: Simd>(&self, simd: S, first: u32, tiles: &mut [Tile]) {
        let dimension = self.keys.len();
        for (axis, (directions, key)) in self.directions.iter().zip(&self.keys).enumerate() {
            let mut digits = u32x8::load_array(simd, directions.lanes) ^ directions.digits(first);
            let (mut index, key) = (first, key.clone());
            for group in tiles.chunks_exact_mut(dimension) {
                let (leading, trailing) = key.scramble(digits);
                let leading = leading.reverse_bits();
                let high = leading >> 12 | (1f64.to_bits() >> 32) as u32;
                let (low_half, high_half) = (leading << 20 | trailing).interleave(high);
                let one_to_two: f64x8<S> = low_half.combine(high_half).bitcast();
                group[axis] = Tile((one_to_two - BELOW_ONE).to_array());
                index = index.wrapping_add(LANES as u32);
                digits ^= directions.steps[index.trailing_zeros() as usize % 32];
            }
        }
    }
}

impl PointSource for Sobol {
    fn dimension(&self) -> usize {
        self.directions.len()
    }

    fn count(&self) -> u64 {
        1 << 32
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        for (axis, value) in point.iter_mut().enumerate() {
            *value = self.coordinate(index as u32, axis);
        }
        Ok(())
    }

    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        let first = check_tiles(self, first_group, tiles)? as u32;
        // The vector code pairs halves of an `f64` in little-endian order.
        if self.keys.is_empty() || cfg!(target_endian = "big") {
            for (i, tile) in tiles.iter_mut().enumerate() {
                let (index, axis) =
                    (first + (i / self.dimension() * LANES) as u32, i % self.dimension());
                tile.0 = std::array::from_fn(|lane| self.coordinate(index + lane as u32, axis));
            }
        } else {
            dispatch!(level(), simd => self.scrambled_tiles(simd, first, tiles));
        }
        Ok(())
    }
}

impl fmt::Debug for Sobol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sobol").field("dimension", &self.dimension()).finish_non_exhaustive()
    }
}

/// The random constants of the hash that stands in for Owen's nested scrambling of one
/// coordinate.
#[derive(Clone)]
struct Key {
    odd: [u32; 3],
    even: [u32; 2],
    offset: [u32; 4],
}

impl Key {
    /// It is inlined so that the generator's state stays in registers from one key to the next.
    #[inline(always)]
    fn new(rng: &mut impl Rng) -> Self {
        Self {
            odd: [rng.next_u32() | 1, rng.next_u32() | 1, rng.next_u32() | 1],
            even: [rng.next_u32() << 1, rng.next_u32() << 1],
            offset: [rng.next_u32(), rng.next_u32(), rng.next_u32(), rng.next_u32()],
        }
    }

    /// Returns the 32 scrambled digits, reversed as they came, and 20 more.
    ///
    /// Every step is a bijection in which a bit depends on lower bits only. The
    /// last, a random affine map modulo 2³², alone gives pairs their
    /// distribution. Those before it break up its linear structure, which would
    /// give errors heavy tails and intervals poor coverage.
    #[inline(always)]
    fn scramble<W: Word>(&self, x: W) -> (W, W) {
        let x = x.times(self.odd[0]).plus(self.offset[0]);
        let x = (x ^ x.times(self.even[0])).plus(self.offset[1]);
        let x = x ^ x.times(self.even[1]);
        let leading = x.times(self.odd[1]).plus(self.offset[2]);
        let trailing = (x ^ x >> 16).times(self.odd[2]).plus(self.offset[3]) >> 12;
        (leading, trailing)
    }
}

/// One or eight 32-bit words, with wrapping arithmetic.
trait Word: Copy + BitXor<Output = Self> + Shr<u32, Output = Self> {
    fn times(self, factor: u32) -> Self;
    fn plus(self, term: u32) -> Self;
}

impl Word for u32 {
    fn times(self, factor: u32) -> Self {
        self.wrapping_mul(factor)
    }

    fn plus(self, term: u32) -> Self {
        self.wrapping_add(term)
    }
}

impl<S: Simd> Word for u32x8<S> {
    #[inline(always)]
    fn times(self, factor: u32) -> Self {
        self * factor
    }

    #[inline(always)]
    fn plus(self, term: u32) -> Self {
        self + term
    }
}
