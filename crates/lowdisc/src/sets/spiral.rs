//! Lattices in the angles and heights of spheres and their products.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::check::check_len;
use crate::{Design, Error, Method, PointSource, Rank1Lattice, Space};

/// Past this many axes a rank-1 lattice does no better than Sobol.
const MOST_AXES: usize = 6;

/// 1/φ for the golden ratio φ, and 1/ψ for Alexa's ψ, the root above 1 of ψ⁴ = ψ + 4.
const FIBONACCI: f64 = 0.618_033_988_749_894_9;
const SUPER_FIBONACCI: f64 = 1.0 / 1.533_751_168_755_204_3;

/// A whole turn and half of one, as fixed-point numbers with 64 fractional bits.
const TURN: f64 = (1u128 << 64) as f64;
const HALF: u64 = 1 << 63;

/// How a space's map treats the two ends of a cube coordinate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
#[non_exhaustive]
pub enum Axis {
    /// They meet: the coordinate is an angle.
    Turn,
    /// They meet once every [`Turn`](Self::Turn) has moved by a half: the coordinate
    /// is an angle that has been halved because *x* and −*x* are one point.
    HalfTurn,
    /// They lie apart, as the heights of the poles do.
    Open,
}

impl Design {
    /// A lattice of `count` points that winds through a space with these `axes`. It
    /// ignores the seed: give it to [`balanced`](Self::balanced), which rotates it.
    ///
    /// The first open axis takes the midpoints of `count` equal steps. Two axes make
    /// the spherical Fibonacci lattice, and three Alexa's Super-Fibonacci spiral. Four
    /// to six make a [`Rank1Lattice`], up to its limit on points. Anything else is Sobol.
    ///
    /// # Errors
    ///
    /// If there is not one axis for each cube coordinate, or too many for Sobol.
    #[doc(hidden)]
    pub fn spiral(space: &impl Space, axes: &[Axis], count: u64) -> Result<Self, Error> {
        check_len(axes.len(), space.cube_dimension())?;
        let turns = |fraction: f64| (fraction * TURN) as u64;
        let step = |z: &u64| ((u128::from(*z) << 64) / u128::from(count)) as u64;
        let mut steps = match (axes.len(), count) {
            (1, 1..) => Vec::new(),
            (2, 1..) => vec![turns(FIBONACCI)],
            (3, 1..) => vec![turns(FRAC_1_SQRT_2), turns(SUPER_FIBONACCI)],
            (4..=MOST_AXES, 1..=Rank1Lattice::MAX_COUNT) => {
                let lattice = Rank1Lattice::new(axes.len(), count)?;
                lattice.generating_vector()[1..].iter().map(step).collect()
            }
            _ => return Self::direct(space, Method::Sobol),
        };
        let height = axes.iter().position(|&axis| axis == Axis::Open).unwrap_or(0);
        steps.insert(height, u64::MAX / count);
        let source = Spiral { count, axes: axes.to_vec(), steps };
        Ok(Self::from_source(space, move |_| Ok(source.clone())))
    }
}

/// Point i is i·step from the middle of the first cell. Steps are whole numbers of 2⁻⁶⁴
/// turns, so that far points are as accurate as near ones.
#[derive(Clone)]
struct Spiral {
    count: u64,
    axes: Vec<Axis>,
    steps: Vec<u64>,
}

impl PointSource for Spiral {
    fn dimension(&self) -> usize {
        self.axes.len()
    }

    fn count(&self) -> u64 {
        self.count
    }

    fn point(&self, index: u64, point: &mut [f64]) -> Result<(), Error> {
        let at = |axis: usize| self.steps[axis].wrapping_mul(index).wrapping_add(HALF / self.count);
        let halved = self.axes.iter().position(|&axis| axis == Axis::HalfTurn);
        let flip = halved.map_or(0, |axis| at(axis) & HALF);
        for (i, (value, axis)) in point.iter_mut().zip(&self.axes).enumerate() {
            let turns = match axis {
                Axis::Turn => at(i) ^ flip,
                Axis::HalfTurn => at(i) << 1,
                Axis::Open => at(i),
            };
            *value = turns as f64 / TURN;
        }
        Ok(())
    }
}
