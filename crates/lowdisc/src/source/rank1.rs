use super::{PointSource, cbc, check_point, check_tiles};
use crate::Error;
use crate::check::check_dimension;
use crate::recent::remembered;
use crate::seed::{self, Purpose, inside};
use lanemath::Tile;

/// A rank-1 lattice: point *i* is *i*·**z**/*N* plus a shift, modulo 1.
///
/// It is a set of exactly *N* points, for any *N*, and only the whole set is
/// even. It excels on periodic integrands; [fold](Self::with_fold) the
/// coordinates in which an integrand is not periodic.
///
/// The generating vector **z** is chosen a component at a time (Nuyens and
/// Cools's fast CBC, O(*N* log *N*) each), to minimise the worst-case error over
/// periodic functions with square-integrable mixed first derivatives.
///
/// ```
/// use lowdisc::{PointSource, Rank1Lattice};
///
/// // In two dimensions the search finds Fibonacci's lattice.
/// let lattice = Rank1Lattice::new(2, 89)?;
/// assert_eq!(lattice.generating_vector(), [1, 34]);
///
/// let mut points = [0.0; 89 * 2];
/// lattice.with_shift(7).fill(0, &mut points)?;
/// # Ok::<(), lowdisc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rank1Lattice {
    count: u64,
    vector: Vec<u64>,
    shift: Vec<f64>,
    folded: Vec<bool>,
}

impl Rank1Lattice {
    /// The largest dimension.
    pub const MAX_DIMENSION: usize = 64;

    /// The largest number of points.
    pub const MAX_COUNT: u64 = 1 << 22;

    /// Searches for a good lattice of `count` points. It starts unshifted.
    ///
    /// # Errors
    ///
    /// If `dimension` or `count` is 0 or past its limit.
    pub fn new(dimension: usize, count: u64) -> Result<Self, Error> {
        check_dimension(dimension, Self::MAX_DIMENSION)?;
        if !(1..=Self::MAX_COUNT).contains(&count) {
            return Err(Error::CountLimit { count, least: 1, most: Self::MAX_COUNT });
        }
        Ok(Self {
            count,
            vector: remembered((dimension, count), dimension as u64, || {
                cbc::search(dimension, count as usize)
            })?,
            shift: vec![0.0; dimension],
            folded: vec![false; dimension],
        })
    }

    /// Shifts the lattice by a random vector, which makes each point uniform over seeds.
    #[must_use]
    pub fn with_shift(mut self, seed: u64) -> Self {
        let mut rng = seed::keys(seed, Purpose::Shift);
        self.shift.fill_with(|| seed::uniform(&mut rng));
        self
    }

    /// Applies the tent map 1 − |2*x* − 1|, after the shift, to each axis that
    /// `fold` picks.
    #[must_use]
    pub fn with_fold(mut self, fold: impl Fn(usize) -> bool) -> Self {
        self.folded = (0..self.dimension()).map(fold).collect();
        self
    }

    /// The generating vector **z**.
    pub fn generating_vector(&self) -> &[u64] {
        &self.vector
    }

    /// The coordinate on `axis` of the point whose *i*·*z* is `residue`.
    fn coordinate(&self, residue: u64, axis: usize) -> f64 {
        let x = residue as f64 / self.count as f64 + self.shift[axis];
        let x = if x < 1.0 { x } else { x - 1.0 };
        inside(if self.folded[axis] { 2.0 * x.min(1.0 - x) } else { x })
    }
}

impl PointSource for Rank1Lattice {
    fn dimension(&self) -> usize {
        self.vector.len()
    }

    fn count(&self) -> u64 {
        self.count
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        check_point(self, index, point)?;
        for (axis, (value, z)) in point.iter_mut().zip(&self.vector).enumerate() {
            *value = self.coordinate(index * z % self.count, axis);
        }
        Ok(())
    }

    fn fill_tiles(&self, first_group: u64, tiles: &mut [Tile]) -> Result<(), Error> {
        let first = check_tiles(self, first_group, tiles)?;
        for (axis, z) in self.vector.iter().enumerate() {
            let mut residue = first * z % self.count;
            let column = tiles.iter_mut().skip(axis).step_by(self.vector.len());
            for value in column.flat_map(|tile| &mut tile.0) {
                *value = self.coordinate(residue, axis);
                residue += z;
                residue -= if residue >= self.count { self.count } else { 0 };
            }
        }
        Ok(())
    }
}
