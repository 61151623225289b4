use std::fmt;

use rand_pcg::Pcg64Dxsm;
use rand_pcg::rand_core::Rng;

use super::{PointSource, check_point, check_tiles, primes};
use crate::Error;
use crate::check::check_dimension;
use crate::seed::{self, Purpose, inside, mix};
use lanemath::{LANES, Tile};

const COUNT: u64 = 1 << 32;

/// The most entries in a coordinate's table of its lowest index digits. That is 8 kB, which
/// stays in the first-level cache, and makes the other digits a small part of the cost.
const TABLE_LEN: u64 = 1024;

/// Halton points with a random permutation for each digit of each coordinate.
///
/// It has 21,201 dimensions and 2³² points. The permutations remove the
/// correlation between neighbouring large bases, and make every point uniform
/// over seeds. A coordinate is never 0 or 1. No number of points is special.
///
/// ```
/// use lowdisc::{PointSource, ScrambledHalton};
///
/// let mut points = [0.0; 3 * 2];
/// ScrambledHalton::new(2, 7)?.fill(0, &mut points)?;
/// // The second coordinate has base 3, so one point falls in each third.
/// assert_eq!(points.chunks(2).filter(|p| p[1] < 1.0 / 3.0).count(), 1);
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone)]
pub struct ScrambledHalton {
    axes: Vec<Axis>,
}

impl ScrambledHalton {
    /// The largest dimension, which is that of [`Sobol`](crate::Sobol).
    pub const MAX_DIMENSION: usize = crate::Sobol::MAX_DIMENSION;

    /// The points for one seed. A coordinate does not depend on how many follow it.
    ///
    /// # Errors
    ///
    /// If `dimension` is 0 or past [`MAX_DIMENSION`](Self::MAX_DIMENSION).
    pub fn new(dimension: usize, seed: u64) -> Result<Self, Error> {
        check_dimension(dimension, Self::MAX_DIMENSION)?;
        let mut rng = seed::keys(seed, Purpose::Halton);
        let axes = primes(dimension).into_iter().map(|base| Axis::new(base, &mut rng)).collect();
        Ok(Self { axes })
    }
}

impl PointSource for ScrambledHalton {
    fn dimension(&self) -> usize {
        self.axes.len()
    }

    fn count(&self) -> u64 {
        COUNT
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        for (value, axis) in point.iter_mut().zip(&self.axes) {
            *value = axis.value(axis.cell(index as u32, 0));
        }
        Ok(())
    }

    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        let first = check_tiles(self, first_group, tiles)? as u32;
        for (j, axis) in self.axes.iter().enumerate() {
            axis.fill(first, tiles.iter_mut().skip(j).step_by(self.axes.len()));
        }
        Ok(())
    }
}

impl fmt::Debug for ScrambledHalton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScrambledHalton")
            .field("dimension", &self.dimension())
            .finish_non_exhaustive()
    }
}

/// One coordinate. Its permuted digits pick one of base^digits equal cells, whose
/// number is an integer below 2⁵⁰ and so exact in `f64`.
#[derive(Clone)]
struct Axis {
    base: u32,
    /// From the index's lowest digit, which is the value's highest.
    digits: Vec<Digit>,
    cell_width: f64,
    /// Where in its cell a point lies: all further digits.
    within_cell: f64,
    /// What the lowest `fast_digits` digits add, for each of their `period`
    /// values. Empty if the base is too large to tabulate.
    table: Vec<f64>,
    fast_digits: usize,
    period: u32,
}

#[derive(Clone)]
struct Digit {
    key: u64,
    rotation: u32,
    /// The cells that one step of this digit is worth.
    weight: f64,
    /// What this digit and all later ones add when they are 0.
    zeros: f64,
}

impl Axis {
    fn new(base: u32, rng: &mut Pcg64Dxsm) -> Self {
        let wide = u64::from(base);
        let len = (COUNT - 1).ilog(wide) + 1;
        let mut digits: Vec<_> = (0..len)
            .map(|j| Digit {
                key: rng.next_u64(),
                rotation: (rng.next_u64() % wide) as u32,
                weight: wide.pow(len - 1 - j) as f64,
                zeros: 0.0,
            })
            .collect();
        let mut zeros = 0.0;
        for digit in digits.iter_mut().rev() {
            zeros += digit.cells(0, base);
            digit.zeros = zeros;
        }

        let tabulated = TABLE_LEN.ilog(wide) as usize;
        let mut table = if tabulated > 0 { vec![0.0] } else { Vec::new() };
        for digit in &digits[..tabulated] {
            let steps = (0..base).map(|d| digit.cells(d, base));
            table = steps.flat_map(|step| table.iter().map(move |low| low + step)).collect();
        }
        let fast_digits = tabulated.max(1);
        Self {
            base,
            digits,
            cell_width: 1.0 / wide.pow(len) as f64,
            within_cell: seed::uniform(rng),
            table,
            fast_digits,
            period: base.pow(fast_digits as u32),
        }
    }

    /// What the digits of `rest` add, when its lowest is digit number `position`.
    fn cell(&self, mut rest: u32, position: usize) -> f64 {
        let mut sum = 0.0;
        for digit in &self.digits[position..] {
            if rest == 0 {
                return sum + digit.zeros;
            }
            sum += digit.cells(rest % self.base, self.base);
            rest /= self.base;
        }
        sum
    }

    fn value(&self, cell: f64) -> f64 {
        inside((cell + self.within_cell) * self.cell_width)
    }

    /// Computes the slow digits once a period, and looks the fast ones up.
    fn fill<'a>(&self, first: u32, tiles: impl Iterator<Item = &'a mut Tile>) {
        let (mut slow, mut fast) = (first / self.period, first % self.period);
        let mut slow_cells = self.cell(slow, self.fast_digits);
        for tile in tiles {
            if let Some(run) = self.table.get(fast as usize..fast as usize + LANES) {
                tile.0 = std::array::from_fn(|lane| self.value(slow_cells + run[lane]));
                fast += LANES as u32;
                continue;
            }
            for value in &mut tile.0 {
                if fast == self.period {
                    (slow, fast) = (slow + 1, 0);
                    slow_cells = self.cell(slow, self.fast_digits);
                }
                let fast_cells = match self.table.get(fast as usize) {
                    Some(&cells) => cells,
                    None => self.digits[0].cells(fast, self.base),
                };
                *value = self.value(slow_cells + fast_cells);
                fast += 1;
            }
        }
    }
}

impl Digit {
    /// Permutes a digit without a table, which large bases have no room for, and
    /// weighs it.
    ///
    /// A keyed bijection of the next power of two is repeated until it lands
    /// below the base. The final rotation makes the result exactly uniform.
    fn cells(&self, digit: u32, base: u32) -> f64 {
        let bits = (base - 1).ilog2() + 1;
        let (mask, half) = ((1 << bits) - 1, bits.div_ceil(2));
        let keys = [self.key, mix(self.key), mix(!self.key)];
        let mut x = digit;
        loop {
            for key in keys {
                x = x.wrapping_mul(key as u32 | 1).wrapping_add((key >> 32) as u32) & mask;
                x ^= x >> half;
            }
            if x < base {
                let rotated = x + self.rotation;
                return f64::from(rotated.min(rotated.wrapping_sub(base))) * self.weight;
            }
        }
    }
}
