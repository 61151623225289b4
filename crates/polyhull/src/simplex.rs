//! A view of one simplex of the boundary.

use std::fmt;

use crate::boundary::Boundary;

/// One simplex of a hull's boundary, in the coordinates of the hull's [`Frame`](crate::Frame).
///
/// ```
/// // Cauchy's formula gives the shadow of a tetrahedron along the z axis.
/// let points = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
/// let hull = polyhull::Hull::new(&points, 3)?;
/// let twice: f64 = hull.simplices().map(|s| s.area() * s.normal()[2].abs()).sum();
/// assert!((twice / 2.0 - 0.5).abs() < 1e-15);
/// # Ok::<(), polyhull::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Simplex<'a> {
    pub(crate) boundary: &'a Boundary,
    pub(crate) index: u32,
}

impl<'a> Simplex<'a> {
    /// Its `rank` corners, as positions in [`Hull::vertices`](crate::Hull::vertices)
    /// and so as rows of [`Hull::vertex_coordinates`](crate::Hull::vertex_coordinates).
    /// Their order says nothing about orientation.
    pub fn corners(self) -> impl ExactSizeIterator<Item = usize> + Clone + 'a {
        self.boundary
            .corners_of(self.index)
            .iter()
            .map(move |&corner| self.boundary.positions[corner as usize] as usize)
    }

    /// The indices of the `rank` simplices next to it. Neighbour k shares every corner but corner k.
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = usize> + Clone + 'a {
        self.boundary.neighbours_of(self.index).iter().map(|&other| other as usize)
    }

    /// The outward unit normal, with `rank` coordinates.
    ///
    /// It is right to about 10⁻¹² up to rank 20, however thin the simplex is. Rounding in the
    /// input can leave slivers along a lower face of the hull; the normal of such
    /// a sliver lies between those of the facets that meet there.
    #[must_use]
    pub fn normal(self) -> &'a [f64] {
        self.boundary.normal(self.index)
    }

    /// The value of normal · y on the simplex. It is no greater anywhere in the hull.
    #[must_use]
    pub fn offset(self) -> f64 {
        self.boundary.offset(self.normal(), self.index)
    }

    /// Its (`rank` − 1)-dimensional volume, which is 1 for the end of a segment.
    #[must_use]
    pub fn area(self) -> f64 {
        self.boundary.areas[self.index as usize]
    }
}

impl fmt::Debug for Simplex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simplex")
            .field("corners", &self.boundary.corners_of(self.index))
            .field("normal", &self.normal())
            .finish_non_exhaustive()
    }
}
