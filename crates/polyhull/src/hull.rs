//! The hull as users see it.

use std::borrow::Cow;

use crate::boundary::Boundary;
use crate::budget::Meter;
use crate::error::{in_range, validate};
use crate::frame::Embedding;
use crate::vector::{largest, norm, row, shift};
use crate::{Budget, Error, Facet, Frame, Simplex, cull, curvature, facets, prune};

/// The convex hull of a finite set of points.
///
/// A hull lives in the flat that its points span, whose dimension is its
/// [`rank`](Self::rank). Vertex coordinates, normals and offsets are all given
/// in the [`frame`](Self::frame) of that flat, which keeps them accurate when
/// the body is far from the origin.
///
/// ```
/// // The 27 points of a 3 × 3 × 3 grid span a cube of side 2.
/// let points: Vec<f64> = (0..27).flat_map(|i| [i % 3, i / 3 % 3, i / 9]).map(f64::from).collect();
/// let hull = polyhull::Hull::new(&points, 3)?;
/// assert_eq!(hull.vertices(), [0, 2, 6, 8, 18, 20, 24, 26]);
/// assert_eq!(hull.facets().len(), 6);
/// assert!((hull.volume() - 8.0).abs() < 1e-14);
/// # Ok::<(), polyhull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hull {
    frame: Frame,
    boundary: Boundary,
    vertices: Vec<usize>,
    coordinates: Vec<f64>,
    area: f64,
}

impl Hull {
    /// The hull of `points`, given one after another with `dimension`
    /// coordinates each, within the default [`Budget`].
    ///
    /// In two and three dimensions n points typically take O(n log n) time. Above,
    /// the time follows the number of simplices, at O(rank³) each.
    ///
    /// # Errors
    ///
    /// The same as [`Hull::within`].
    pub fn new(points: &[f64], dimension: usize) -> Result<Self, Error> {
        Self::within(points, dimension, Budget::default())
    }

    /// Like [`Hull::new`], with a budget of the caller's.
    ///
    /// # Errors
    ///
    /// - [`Error::ZeroDimension`], [`Error::Empty`], [`Error::Ragged`],
    ///   [`Error::TooManyPoints`] or [`Error::NotFinite`] for bad input.
    /// - [`Error::TooManySimplices`] or [`Error::DeadlinePassed`] when the budget runs out.
    /// - [`Error::Overflow`] if the hull is too large to measure in `f64`.
    pub fn within(points: &[f64], dimension: usize, budget: Budget) -> Result<Self, Error> {
        validate(points, dimension)?;
        let meter = &mut Meter::new(budget);
        let gather = |indices: &[usize]| -> Cow<'_, [f64]> {
            indices
                .iter()
                .flat_map(|&index| row(points, index as u32, dimension))
                .copied()
                .collect()
        };
        // The indices of the candidates in `points`, once some points are left out.
        let mut indices = cull::sample(points, dimension).and_then(|sample| {
            let hull = Self::within(&sample, dimension, budget)
                .ok()
                .filter(|hull| hull.rank() == dimension)?;
            cull::outer_points(points, &sample, hull.frame.origin(), &hull.boundary)
        });
        let mut candidates = indices.as_deref().map_or(Cow::Borrowed(points), gather);
        let mut max_rank = dimension;
        loop {
            let mut embedding = Embedding::new(&candidates, dimension, max_rank, meter)?;
            let Some(mut boundary) = Boundary::new(&mut embedding, meter)? else {
                max_rank = embedding.corners.len() - 2;
                continue;
            };
            if let Some(indices) = &indices {
                boundary.vertices.iter_mut().for_each(|vertex| *vertex = indices[*vertex]);
            }
            let kept =
                if boundary.rank > 1 { prune::true_vertices(&boundary, meter)? } else { None };
            let Some(kept) = kept else {
                return Self::finish(embedding.frame, boundary);
            };
            let kept: Vec<usize> = kept.into_iter().map(|at| boundary.vertices[at]).collect();
            candidates = gather(&kept);
            indices = Some(kept);
        }
    }

    fn finish(frame: Frame, mut boundary: Boundary) -> Result<Self, Error> {
        let rank = boundary.rank;
        let (vertices, mut coordinates) = boundary.sort_vertices();
        // No coordinate or offset is larger than the distance of a vertex from the origin.
        let radii: Vec<f64> = coordinates.chunks_exact(rank.max(1)).map(norm).collect();
        in_range(libm::scalbn(largest(&radii).1, boundary.unit), 1)?;
        shift(&mut coordinates, boundary.unit);
        in_range(boundary.volume, rank)?;
        let area = in_range(boundary.areas.iter().sum(), rank.saturating_sub(1))?;
        Ok(Self { frame, boundary, vertices, coordinates, area })
    }

    /// The number of coordinates of each input point.
    #[must_use]
    pub fn dimension(&self) -> usize {
        self.frame.origin().len()
    }

    /// The dimension of the hull itself: 0 for a point, 1 for a segment, and so on.
    ///
    /// Points count as lying in a flat of dimension r if they are within
    /// (r + 2) · [`tolerance`](Self::tolerance) of one through r + 1 of them,
    /// each picked as far as possible from those before.
    #[must_use]
    pub fn rank(&self) -> usize {
        self.boundary.rank
    }

    /// The flat that the hull spans.
    #[must_use]
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The distance that is put down to rounding: ε · (64 D + 2 M), but at most D / 1024.
    ///
    /// Here ε is 2⁻⁵², D is the diagonal of the bounding box, and M is the distance
    /// of its furthest corner from 0, over the axes on which the points differ.
    #[must_use]
    pub fn tolerance(&self) -> f64 {
        libm::scalbn(self.boundary.tolerance, self.boundary.unit)
    }

    /// The indices of the extreme points in the input, in increasing order.
    ///
    /// A point within about the [`tolerance`](Self::tolerance) of the hull of the
    /// other vertices is not one, so none lies inside an edge or a face. Of equal
    /// points the first is taken, and of nearly equal ones just one. From rank 6,
    /// a point that stands out by less than about 10⁻¹¹ of the hull's width may
    /// be left out too.
    #[must_use]
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The [`vertices`](Self::vertices) in the [`frame`](Self::frame), one after
    /// another with [`rank`](Self::rank) coordinates each.
    #[must_use]
    pub fn vertex_coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// A triangulation of the boundary within the hull's flat, in order of index.
    /// A single point has none.
    pub fn simplices(&self) -> impl ExactSizeIterator<Item = Simplex<'_>> + Clone {
        (0..self.boundary.len() as u32).map(|index| Simplex { boundary: &self.boundary, index })
    }

    /// The simplex with this index, or `None` if there are not that many.
    #[must_use]
    pub fn simplex(&self, index: usize) -> Option<Simplex<'_>> {
        (index < self.boundary.len())
            .then_some(Simplex { boundary: &self.boundary, index: index as u32 })
    }

    /// The facets, with simplices merged where they lie within
    /// `rank` · [`tolerance`](Self::tolerance) of one hyperplane.
    ///
    /// They come in no set order, and are computed on each call, in O(m log m) time for m simplices.
    #[must_use]
    pub fn facets(&self) -> Vec<Facet> {
        facets::merge(&self.boundary)
    }

    /// The volume V_n in the n dimensions of the input, which is 0 for a flat
    /// hull. The volume within its own flat is the intrinsic volume of order `rank`.
    #[must_use]
    pub fn volume(&self) -> f64 {
        if self.rank() == self.dimension() { self.boundary.volume } else { 0.0 }
    }

    /// The intrinsic volume V_order, or `None` where it has no closed form.
    ///
    /// | Order | Value |
    /// | --- | --- |
    /// | above `rank` | 0 |
    /// | `rank` | The volume within the hull's flat |
    /// | `rank` − 1 | Half the area of the boundary |
    /// | `rank` − 2 | Σ volume(face) · (angle between its two normals) / 2π |
    /// | `rank` − 3 | Σ volume(face) · (solid angle of its normal cone) / 4π |
    /// | 0 | 1 |
    ///
    /// The relative error is about 10⁻¹², beyond that of rounding the input.
    /// The two sums are computed on each call, at O(rank⁴) and O(rank⁵) a
    /// simplex. A sum that overflows is `None` too.
    #[must_use]
    pub fn intrinsic_volume(&self, order: usize) -> Option<f64> {
        self.intrinsic_volume_within(order, Budget::default()).ok().flatten()
    }

    /// Like [`Hull::intrinsic_volume`], but stops at the deadline of `budget`.
    ///
    /// # Errors
    ///
    /// [`Error::DeadlinePassed`], or [`Error::Overflow`] if the value is above the range of `f64`.
    pub fn intrinsic_volume_within(
        &self,
        order: usize,
        budget: Budget,
    ) -> Result<Option<f64>, Error> {
        let meter = &mut Meter::new(budget);
        let value = match self.rank().checked_sub(order) {
            _ if order == 0 => 1.0,
            None => 0.0,
            Some(0) => self.boundary.volume,
            Some(1) => self.area / 2.0,
            Some(2) => curvature::over_ridges(&self.boundary, meter)?,
            Some(3) => curvature::over_peaks(&self.boundary, meter)?,
            Some(_) => return Ok(None),
        };
        in_range(value, order).map(Some)
    }
}
