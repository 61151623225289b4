//! A body that the user describes.

use grassmann::Subspace;
use nalgebra::{DMatrix, DVector};
use polyhull::Frame;
use worklimit::Limit;

use super::shape::Shape;
use crate::check::check_len;
use crate::convex::linear::{add_scaled, dot, exponent, largest, shift, times_unit};
use crate::{Error, Missing};

/// A compact convex set of your own, for [`ConvexBody::new`](crate::ConvexBody::new).
///
/// The first two methods are enough for every measure: V₁ comes from widths, and the
/// others from Crofton's formula. That takes about 10⁶ flats for three digits, and
/// more as the body fills less of the ball around it, so write the other two
/// methods where you can.
///
/// ```
/// use intgeo::nalgebra::DVector;
/// use intgeo::{Convex, ConvexBody};
///
/// /// The points within 1 of a segment of length 2.
/// struct Capsule;
///
/// impl Convex for Capsule {
///     fn dimension(&self) -> usize {
///         3
///     }
///     fn support_point(&self, direction: &DVector<f64>) -> DVector<f64> {
///         let mut point = direction.clone();
///         point[0] += direction[0].signum();
///         point
///     }
/// }
///
/// let width = ConvexBody::new(Capsule)?.mean_width()?;
/// assert!((width.value - 3.0).abs() < 2.0 * width.error);
/// # Ok::<(), intgeo::Error>(())
/// ```
pub trait Convex: Send + Sync + 'static {
    /// The dimension *n* of the space that the body lies in.
    fn dimension(&self) -> usize;

    /// A point of the body that is furthest in the direction of a unit vector.
    fn support_point(&self, direction: &DVector<f64>) -> DVector<f64>;

    /// The volume of the projection onto a subspace, if there is a formula. For each
    /// rank, give it for every subspace or for none.
    fn shadow_onto(&self, subspace: &Subspace) -> Option<f64> {
        let _ = subspace;
        None
    }

    /// V_`order`, if there is a formula.
    fn intrinsic_volume(&self, order: usize) -> Option<f64> {
        let _ = order;
        None
    }
}

pub(in crate::convex) struct Custom {
    body: Box<dyn Convex>,
    pub(in crate::convex) frame: Frame,
    pub(in crate::convex) unit: i32,
}

fn support_point(body: &dyn Convex, direction: &DVector<f64>) -> Result<DVector<f64>, Error> {
    let point = body.support_point(direction);
    check_len(point.len(), direction.len())?;
    match point.iter().find(|x| !x.is_finite()) {
        Some(&value) => Err(Error::Implementation { method: "support_point", value }),
        None => Ok(point),
    }
}

impl Custom {
    /// Finds the affine hull, by adding the extreme points across the flat so far
    /// until it stops growing.
    pub(in crate::convex) fn new(body: Box<dyn Convex>, n: usize) -> Result<Self, Error> {
        let (mut points, mut across) = (Vec::new(), DMatrix::<f64>::identity(n, n));
        let frame = loop {
            for direction in across.column_iter().flat_map(|u| [u.into_owned(), -u]) {
                points.extend(&support_point(&*body, &direction)?);
            }
            let frame = Frame::new(&points, n)?;
            if frame.rank() == n || frame.rank() + across.ncols() <= n {
                break frame;
            }
            let axes = DMatrix::from_column_slice(n, frame.rank(), frame.basis());
            across = Subspace::span(&axes)?.complement()?.basis().clone();
        };
        points.chunks_exact_mut(n).for_each(|point| add_scaled(point, -1.0, frame.origin()));
        Ok(Self { body, frame, unit: exponent(largest(&points)) })
    }

    /// The vector in the caller's space with these coordinates in the frame.
    fn lift<'a>(&self, coordinates: impl Iterator<Item = &'a f64>) -> DVector<f64> {
        let n = self.frame.origin().len();
        let mut vector = DVector::zeros(n);
        for (&x, axis) in coordinates.zip(self.frame.basis().chunks_exact(n)) {
            add_scaled(vector.as_mut_slice(), x, axis);
        }
        vector
    }

    fn volume(&self, method: &'static str, value: f64, order: usize) -> Result<f64, Error> {
        if !(value >= 0.0 && value.is_finite()) {
            return Err(Error::Implementation { method, value });
        }
        Ok(times_unit(value, -self.unit, order))
    }

    fn shadow(&self, order: usize, basis: &[f64]) -> Result<f64, Error> {
        if order == 1 {
            let (mut high, mut low) = (basis.to_vec(), basis.to_vec());
            self.support(basis, &mut high)?;
            self.support(&basis.iter().map(|x| -x).collect::<Vec<_>>(), &mut low)?;
            return Ok(dot(basis, &high) - dot(basis, &low));
        }
        let columns: Vec<_> =
            (0..order).map(|j| self.lift(basis[j..].iter().step_by(order))).collect();
        let volume = self.body.shadow_onto(&Subspace::span(&DMatrix::from_columns(&columns))?);
        self.volume("shadow_onto", volume.ok_or(Missing::NoFormula.at(order))?, order)
    }
}

impl Shape for Custom {
    fn rank(&self) -> usize {
        self.frame.rank()
    }

    fn closed_form(&self, order: usize, _: &Limit) -> Result<Option<f64>, Error> {
        let (rank, given) = (self.rank(), self.body.intrinsic_volume(order));
        match given {
            Some(value) => self.volume("intrinsic_volume", value, order).map(Some),
            // The shadow on the affine hull is the body.
            None if order == rank && self.shadow_cost(rank).is_some() => {
                self.shadow(rank, DMatrix::identity(rank, rank).as_slice()).map(Some)
            }
            None => Ok(None),
        }
    }

    fn support(&self, direction: &[f64], point: &mut [f64]) -> Result<(), Error> {
        let mut found = support_point(&*self.body, &self.lift(direction.iter()).normalize())?;
        let found = found.as_mut_slice();
        add_scaled(found, -1.0, self.frame.origin());
        shift(found, -self.unit);
        let axes = self.frame.basis().chunks_exact(found.len());
        point.iter_mut().zip(axes).for_each(|(x, axis)| *x = dot(axis, found));
        Ok(())
    }

    fn shadows(
        &self,
        order: usize,
        bases: &[f64],
        volumes: &mut [f64],
        _: &Limit,
    ) -> Result<(), Error> {
        for (basis, volume) in bases.chunks_exact(self.rank() * order).zip(volumes) {
            *volume = self.shadow(order, basis)?;
        }
        Ok(())
    }

    fn shadow_cost(&self, order: usize) -> Option<f64> {
        let trial = self.shadow(order, DMatrix::identity(order, self.rank()).as_slice());
        (trial != Err(Missing::NoFormula.at(order))).then_some(order as f64)
    }
}
