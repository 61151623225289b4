//! What a file holds.

use crate::{Column, Format, Note};

/// Points, a triangle mesh or a set of balls, as plain arrays.
///
/// A shape that was read has at least one point, a dimension of at least 1, finite coordinates,
/// and indices in range.
///
/// ```
/// let file = b"OFF\n4 1 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n4 0 1 2 3\n";
/// let shape = shapeio::Reader::new().read_bytes(file)?;
/// assert_eq!((shape.count(), shape.dimension), (4, 3));
/// assert_eq!(shape.points().nth(2), Some(&[2.0, 1.0, 0.0][..]));
/// assert_eq!(shape.triangles, [[0, 1, 2], [0, 2, 3]]);
/// # Ok::<(), shapeio::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// The format that the file was read as.
    pub format: Format,
    /// The number of coordinates of each point.
    pub dimension: usize,
    /// The points in the file's order, one after another, with those that no face uses.
    ///
    /// STL lists each corner of each triangle, so there exactly equal corners are one point.
    pub coordinates: Vec<f64>,
    /// The faces as indices of points, counted from 0 and wound as in the file: first the file's
    /// own triangles, then those of its polygons.
    ///
    /// Empty unless the dimension is 3 and the points are not balls. The triangles of a polygon
    /// cover it once and keep each of its edges, so a closed mesh stays closed when equal
    /// positions are taken as one vertex.
    pub triangles: Vec<[u32; 3]>,
    /// The radius of each point, none negative, when balls were asked for. It includes the probe.
    pub radii: Option<Vec<f64>>,
    /// Where the radii came from, when balls were asked for.
    pub radii_used: Option<RadiiUsed>,
    /// The number of atoms of water, with their massless sites, when water was to be left out.
    pub water_left_out: Option<usize>,
    /// The column of each coordinate, followed by that of the radius, or of the element if that
    /// gives every radius.
    pub columns: Vec<Column>,
    /// What was passed over or assumed.
    pub notes: Vec<Note>,
}

/// Where the radii of a [`Shape`] came from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RadiiUsed {
    /// The file's own column of radii, for every ball that is not in `given`.
    pub column: Option<Column>,
    /// The elements that got a published van der Waals radius, each with it, in ångströms.
    pub van_der_waals: Vec<(String, f64)>,
    /// The elements that got the caller's [radius](crate::Radii::with), each with it.
    pub given: Vec<(String, f64)>,
    /// What was added to each of these.
    pub probe: f64,
}

impl Shape {
    /// The number of points.
    pub fn count(&self) -> usize {
        self.points().len()
    }

    /// The points, each a slice of [`dimension`](Self::dimension) coordinates.
    pub fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.chunks_exact(self.dimension.max(1))
    }
}
