//! A shape, and the way from it back to the caller's coordinates.

use worklimit::Limit;

use super::bases::complements;
use super::linear::{orthonormalise, power, project, shift, transpose};
use super::shapes::{Shape, Side};
use crate::{Error, Missing};

pub(super) struct Solid {
    pub(super) shape: Box<dyn Shape>,
    dimension: usize,
    /// The shape's axes in the caller's space. They are not read at full rank, where
    /// they are the caller's own.
    axes: Vec<f64>,
    /// A length of 1 in the shape is 2^`unit` to the caller.
    unit: i32,
}

impl Solid {
    pub(super) fn new(
        shape: impl Shape + 'static,
        dimension: usize,
        axes: Vec<f64>,
        unit: i32,
    ) -> Self {
        Self { shape: Box::new(shape), dimension, axes, unit }
    }

    /// Takes measures of the shape to measures of the body.
    pub(super) fn restore(&self, order: usize, values: &mut [f64]) -> Result<(), Error> {
        shift(values, power(self.unit, order));
        let is_finite = values.iter().fold(true, |all, value| all & value.is_finite());
        if is_finite { Ok(()) } else { Err(Missing::OutOfRange.at(order)) }
    }

    /// The body's shadows, for orthonormal bases in the caller's space.
    pub(super) fn shadows(
        &self,
        side: Side,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        limit: &Limit,
    ) -> Result<(), Error> {
        let (n, rank) = (self.dimension, self.shape.rank());
        if order == 0 || order > rank {
            volumes.fill(f64::from(order == 0));
            return Ok(());
        }
        if rank == n {
            self.own_shadows(side, order, bases, volumes, limit)?;
            return self.restore(order, volumes);
        }
        // The projection of the affine hull is one within it, and then a linear map.
        let k = side.rank(n, order);
        let (mut other, mut vectors, mut inner) = (Vec::new(), Vec::new(), Vec::new());
        for (basis, volume) in bases.chunks_exact(n * k).zip(volumes.chunks_mut(1)) {
            if side == Side::Along {
                complements(basis, n, k, 1, &mut other);
            }
            transpose(if side == Side::Along { &other } else { basis }, order, &mut vectors);
            project(&vectors, &self.axes, n, &mut inner);
            let determinant = orthonormalise(&mut inner, rank);
            volume[0] = 0.0;
            if determinant > 0.0 {
                transpose(&inner, rank, &mut vectors);
                self.own_shadows(Side::Onto, order, &vectors, volume, limit)?;
                volume[0] *= determinant;
            }
        }
        self.restore(order, volumes)
    }

    /// The shape's shadows, for bases in its own space on either side.
    fn own_shadows(
        &self,
        side: Side,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        limit: &Limit,
    ) -> Result<(), Error> {
        let (shape, n) = (&self.shape, self.shape.rank());
        if order == n {
            volumes.fill(shape.closed_form(n, limit)?.ok_or(Missing::NoFormula.at(n))?);
            return Ok(());
        }
        if side == shape.side(order) {
            return shape.shadows(order, bases, volumes, limit);
        }
        let mut others = Vec::new();
        complements(bases, n, side.rank(n, order), volumes.len(), &mut others);
        shape.shadows(order, &others, volumes, limit)
    }
}
