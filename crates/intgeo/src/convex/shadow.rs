//! Shadows on subspaces that the caller chooses.

use std::borrow::Borrow;

use nalgebra::DMatrix;
use worklimit::Limit;

use super::bases::first_defect;
use super::constants::DEFAULT_BUDGET;
use super::linear::transpose;
use super::shapes::Side;
use crate::check::check_len;
use crate::{ConvexBody, Error, Subspace};

/// Bases that were once `f32` pass.
const MOST_DEFECT: f64 = 1e-6;
/// The shadows that share one deadline and one buffer.
const BLOCK: usize = 256;

/// # Shadows
///
/// A shadow is the volume of an orthogonal projection, in the dimension of the subspace
/// that it falls on. It is 1 on a point. The relative error is below about 10⁻⁹.
impl ConvexBody {
    /// The shadow on a subspace.
    ///
    /// # Errors
    ///
    /// If the subspace lies in another space, or the shadow is [`Missing`](crate::Missing),
    /// as one is that takes over 30 s.
    pub fn shadow_onto(&self, subspace: &Subspace) -> Result<f64, Error> {
        self.shadow(Side::Onto, subspace.basis(), subspace.rank())
    }

    /// The shadow on the orthogonal complement of a subspace.
    ///
    /// # Errors
    ///
    /// As for [`shadow_onto`](Self::shadow_onto).
    pub fn shadow_along(&self, subspace: &Subspace) -> Result<f64, Error> {
        self.shadow(Side::Along, subspace.basis(), subspace.rank())
    }

    /// The shadows on a block of subspaces, on this thread. This is the fastest way
    /// to get shadows.
    ///
    /// `bases` holds an *n* × `rank` matrix with orthonormal columns for each volume,
    /// row by row, as [`Sequence::fill`](lowdisc::Sequence::fill) writes them.
    ///
    /// ```
    /// use intgeo::{ConvexBody, Grassmann, Space};
    ///
    /// let (mut planes, mut areas) = ([0.0; 6 * 1024], [0.0; 1024]);
    /// Grassmann::new(3, 2)?.sobol(0)?.fill(0, &mut planes)?;
    /// ConvexBody::cuboid(&[1.0; 3])?.shadows_onto(2, &planes, &mut areas)?;
    /// assert!((areas.iter().sum::<f64>() / 1024.0 - 1.5).abs() < 2e-3);
    /// # Ok::<(), intgeo::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `rank` is above *n*, the lengths do not match, a basis is not orthonormal to
    /// 10⁻⁶, or a shadow is [`Missing`](crate::Missing), as it is if 256 take over 30 s.
    pub fn shadows_onto(
        &self,
        rank: usize,
        bases: &[f64],
        volumes: &mut [f64],
    ) -> Result<(), Error> {
        self.shadows(Side::Onto, rank, bases, volumes)
    }

    /// The shadows on the orthogonal complements of a block of subspaces.
    ///
    /// # Errors
    ///
    /// As for [`shadows_onto`](Self::shadows_onto).
    pub fn shadows_along(
        &self,
        rank: usize,
        bases: &[f64],
        volumes: &mut [f64],
    ) -> Result<(), Error> {
        self.shadows(Side::Along, rank, bases, volumes)
    }

    /// The plain mean of the shadows along some subspaces. For *N* of rank *k* it is
    /// Pausinger's I_(*n*,*k*)^*N*, whose limit is
    /// [`Measures::mean_projection`](crate::Measures::mean_projection)`(n - k)`.
    ///
    /// # Errors
    ///
    /// If there are none or their ranks differ, and as for [`shadow_onto`](Self::shadow_onto).
    pub fn mean_shadow_along(
        &self,
        subspaces: impl IntoIterator<Item: Borrow<Subspace>>,
    ) -> Result<f64, Error> {
        let mut rank = None;
        mean(subspaces.into_iter().map(|subspace| {
            let subspace = subspace.borrow();
            check_len(subspace.rank(), *rank.get_or_insert(subspace.rank()))?;
            self.shadow_along(subspace)
        }))
    }

    /// [`mean_shadow_along`](Self::mean_shadow_along) the spans of the first `rank`
    /// columns of orthogonal matrices, or of frames.
    ///
    /// # Errors
    ///
    /// If there are no matrices, one has not *n* rows or too few columns, and as for
    /// [`shadows_onto`](Self::shadows_onto).
    pub fn mean_shadow_along_columns(
        &self,
        rank: usize,
        matrices: impl IntoIterator<Item: Borrow<DMatrix<f64>>>,
    ) -> Result<f64, Error> {
        self.check_order(rank)?;
        mean(matrices.into_iter().enumerate().map(|(index, matrix)| {
            self.shadow(Side::Along, matrix.borrow(), rank).map_err(|error| match error {
                Error::NotOrthonormal { defect, limit, .. } => {
                    Error::NotOrthonormal { index, defect, limit }
                }
                error => error,
            })
        }))
    }

    fn shadow(&self, side: Side, matrix: &DMatrix<f64>, rank: usize) -> Result<f64, Error> {
        let (n, mut basis, mut volume) = (self.dimension(), Vec::new(), [0.0]);
        check_len(matrix.nrows(), n)?;
        check_len(matrix.ncols().min(rank), rank)?;
        if rank > 0 {
            transpose(&matrix.as_slice()[..n * rank], n, &mut basis);
        }
        self.shadows(side, rank, &basis, &mut volume)?;
        Ok(volume[0])
    }

    fn shadows(
        &self,
        side: Side,
        rank: usize,
        bases: &[f64],
        volumes: &mut [f64],
    ) -> Result<(), Error> {
        self.check_order(rank)?;
        let (n, len) = (self.dimension(), self.dimension() * rank);
        check_len(bases.len(), volumes.len().saturating_mul(len))?;
        let order = side.rank(n, rank);
        let solid = match order == n {
            true => self.for_orders(&[n], &Limit::current().within(DEFAULT_BUDGET))?,
            false => self.for_shadows()?,
        };
        for (first, volumes) in (0..).step_by(BLOCK).zip(volumes.chunks_mut(BLOCK)) {
            let bases = &bases[first * len..][..volumes.len() * len];
            if let Some((index, defect)) = first_defect(bases, n, rank, MOST_DEFECT) {
                return Err(Error::NotOrthonormal {
                    index: first + index,
                    defect,
                    limit: MOST_DEFECT,
                });
            }
            solid.shadows(side, order, bases, volumes, &Limit::current().within(DEFAULT_BUDGET))?;
        }
        Ok(())
    }
}

/// A running mean, which cannot overflow.
fn mean(values: impl Iterator<Item = Result<f64, Error>>) -> Result<f64, Error> {
    let (mut mean, mut count) = (0.0, 0.0);
    for value in values {
        count += 1.0;
        mean += (value? - mean) / count;
    }
    if count > 0.0 { Ok(mean) } else { Err(Error::NoSubspaces) }
}
