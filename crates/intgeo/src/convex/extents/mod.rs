//! The least and greatest width of a polytope, and its least bounding box.
//!
//! All three come from the polytope's Gauss map, which cuts the sphere of directions into one
//! region for each vertex: the directions in which that vertex is farthest. An edge of the polytope
//! is an arc between two regions, and a face is a point where arcs meet.

mod boxes;
mod flush;
mod skeleton;
mod table;
mod widths;

use nalgebra::{DMatrix, DVector};
use polyhull::Hull;

use super::linear::{exponent, largest, raise, shift, times_unit};
use crate::check::check_points;
use crate::{Error, Missing};
use skeleton::{Skeleton, Vector};

/// The distance between two parallel planes that enclose a shape: a Feret or caliper diameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Width {
    /// The distance.
    pub value: f64,
    /// The planes' unit normal. Its largest coordinate is positive.
    pub direction: DVector<f64>,
}

/// A rectangular box that holds a shape.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoundingBox {
    /// The directions of its edges, one in each row. They make a rotation matrix.
    pub axes: DMatrix<f64>,
    /// Its length along each axis, from the longest to the shortest.
    pub extents: DVector<f64>,
    /// Its centre, in the coordinates of the shape.
    pub centre: DVector<f64>,
    /// The product of the extents.
    pub volume: f64,
    /// Whether it is proved to be the least box, to a relative 10⁻¹² beyond the rounding of the
    /// points. It is false only if the time ended first.
    pub is_exact: bool,
}

/// The widths and the least bounding box of points in one, two or three dimensions.
///
/// ```
/// use intgeo::Extents;
///
/// // A regular tetrahedron, on four corners of the unit cube.
/// let extents = Extents::new(&[0., 0., 0., 1., 1., 0., 1., 0., 1., 0., 1., 1.], 3)?;
/// assert!((extents.least_width()?.value - 1.0).abs() < 1e-14);
/// assert!((extents.greatest_width()?.value - 2f64.sqrt()).abs() < 1e-14);
/// assert!((extents.least_box()?.volume - 1.0).abs() < 1e-12);
/// # Ok::<(), intgeo::Error>(())
/// ```
///
/// Each call stops at the deadline of the thread's [`Limit`](worklimit::Limit), if it has one.
#[derive(Clone, Debug)]
pub struct Extents {
    /// The hull, in its own frame.
    skeleton: Skeleton,
    /// The hull's frame, completed to an orthonormal basis in the columns.
    basis: DMatrix<f64>,
    origin: DVector<f64>,
    /// A length of 1 in the frame is 2^`unit` to the caller.
    unit: i32,
}

impl Extents {
    /// The largest dimension of the points.
    pub const MAX_DIMENSION: usize = 3;

    /// Builds the convex hull of `points`, given one after another with `dimension` coordinates each.
    ///
    /// # Errors
    ///
    /// If there are no points, the last is not whole, a coordinate is not finite, or the dimension
    /// is 0 or past 3. [`Error::Missing`] if the hull outgrows the time or the memory.
    pub fn new(points: &[f64], dimension: usize) -> Result<Self, Error> {
        check_points(points, dimension, Self::MAX_DIMENSION)?;
        // An axis on which all the points agree must not set the scale, however far out it is.
        let (mut offset, mut points) = (points[..dimension].to_vec(), points.to_vec());
        for (axis, offset) in offset.iter_mut().enumerate() {
            if points[axis..].iter().step_by(dimension).any(|x| x != offset) {
                *offset = 0.0;
            }
            points[axis..].iter_mut().step_by(dimension).for_each(|x| *x -= *offset);
        }
        let unit = exponent(largest(&points));
        shift(&mut points, -unit);
        let hull = Hull::new(&points, dimension).map_err(|e| Missing::explain(e, dimension))?;
        let origin = hull.frame().origin().iter().zip(offset);
        let origin = origin.map(|(&x, offset)| times_unit(x, unit, 1) + offset).collect();
        Ok(Self {
            skeleton: Skeleton::new(&hull),
            basis: completed(hull.frame().basis(), dimension),
            origin: DVector::from_vec(origin),
            unit,
        })
    }

    /// The least width, exactly. For a flat shape it is 0, along a normal.
    ///
    /// # Errors
    ///
    /// [`Error::Missing`] if the time ends, or the width is outside the range of `f64`.
    pub fn least_width(&self) -> Result<Width, Error> {
        let last = self.origin.len() - 1;
        if self.skeleton.rank <= last {
            return self.width(Vector::ith(last, 1.0));
        }
        self.width(widths::extreme_directions(&self.skeleton)?.least)
    }

    /// The greatest width, exactly. It is the greatest distance between two of the points.
    ///
    /// # Errors
    ///
    /// As for [`least_width`](Self::least_width).
    pub fn greatest_width(&self) -> Result<Width, Error> {
        self.width(widths::extreme_directions(&self.skeleton)?.greatest)
    }

    /// The bounding box of least volume. A flat shape gets the box of least area, with an extent
    /// of 0 along its normal.
    ///
    /// It is exact unless the time ends. The work grows at most as about the square of the number of
    /// vertices, and only a shape that is nearly round about some axis needs all that.
    ///
    /// # Errors
    ///
    /// [`Error::Missing`] if the volume is outside the range of `f64`.
    pub fn least_box(&self) -> Result<BoundingBox, Error> {
        let (n, (axes, is_exact)) = (self.origin.len(), boxes::least(&self.skeleton));
        let mut sides = axes.map(|axis| (axis, self.skeleton.range(&axis)));
        sides[..n].sort_by(|(_, a), (_, b)| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));

        let rows: Vec<_> =
            sides[..n].iter().map(|side| self.direction(&side.0).transpose()).collect();
        let mut axes = DMatrix::from_rows(&rows);
        if axes.determinant() < 0.0 {
            axes.row_mut(n - 1).apply(|x| *x = 0.0 - *x);
        }
        let extents = DVector::from_fn(n, |i, _| sides[i].1[1] - sides[i].1[0]);
        let centre = sides.iter().map(|(axis, [low, high])| axis * low.midpoint(*high)).sum();
        self.restore(extents[0], 1)?;
        Ok(BoundingBox {
            axes,
            volume: self.restore(extents.product(), n)?,
            extents: extents.map(|x| times_unit(x, self.unit, 1)),
            centre: &self.origin + self.in_space(&centre).map(|x| times_unit(x, self.unit, 1)),
            is_exact,
        })
    }

    fn width(&self, direction: Vector) -> Result<Width, Error> {
        let [low, high] = self.skeleton.range(&direction);
        Ok(Width { value: self.restore(high - low, 1)?, direction: self.direction(&direction) })
    }

    /// A vector of the hull's frame, along the caller's axes.
    fn in_space(&self, vector: &Vector) -> DVector<f64> {
        &self.basis * vector.rows(0, self.origin.len())
    }

    /// The same for a direction whose sign is free. Adding 0 turns −0 into 0.
    fn direction(&self, vector: &Vector) -> DVector<f64> {
        let vector = self.in_space(vector);
        let sign = vector[vector.iamax()].signum();
        vector.map(|x| sign * x + 0.0)
    }

    /// A length, area or volume in the caller's units.
    fn restore(&self, value: f64, order: usize) -> Result<f64, Error> {
        let restored = times_unit(value, self.unit, order);
        if value == 0.0 || restored.is_normal() {
            Ok(restored)
        } else {
            Err(Missing::OutOfRange.at(order))
        }
    }
}

/// The orthogonal matrix whose first columns are these vectors.
fn completed(vectors: &[f64], n: usize) -> DMatrix<f64> {
    let mut basis = vectors.to_vec();
    while basis.len() < n * n {
        // The coordinate axis that is farthest from their span loses the fewest digits.
        let normals = (0..n).map(|axis| {
            let mut normal: Vec<f64> = (0..n).map(|i| f64::from(i == axis)).collect();
            (raise(&mut normal, &basis), normal)
        });
        let farthest = normals.max_by(|a, b| a.0.total_cmp(&b.0));
        basis.extend(farthest.into_iter().flat_map(|(_, normal)| normal));
    }
    DMatrix::from_vec(n, n, basis)
}
