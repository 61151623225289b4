//! Collects the faces of any format, and cuts them into triangles once the points are known.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_CORNERS, MAX_COUNT};
use crate::points::Points;
use crate::polygon::{self, Outline};
use crate::{Error, Format, Note, Shape, memory};

/// Cuts faces into triangles as the readers do, and returns those with any notes on the faces.
///
/// Each face lists its corners in order, as indices of `points`. It need not be convex.
///
/// ```
/// let dart = [[0.0, 0.0, 0.0], [2.0, 1.0, 0.0], [4.0, 0.0, 0.0], [2.0, 3.0, 0.0]];
/// let (triangles, notes) = shapeio::triangulate(&dart, [[0, 1, 2, 3]])?;
/// assert!(triangles.iter().all(|corners| corners.contains(&1) && corners.contains(&3)));
/// assert_eq!((triangles.len(), notes), (2, vec![]));
/// # Ok::<(), shapeio::Error>(())
/// ```
///
/// # Errors
///
/// If a coordinate is not finite, an index is out of range, or the faces are past the
/// [`limits`].
pub fn triangulate(
    points: &[[f64; 3]],
    faces: impl IntoIterator<Item: AsRef<[u32]>>,
) -> std::result::Result<(Vec<[u32; 3]>, Vec<Note>), Error> {
    let cut = || {
        if let Some(index) = points.iter().position(|point| !point.iter().all(|x| x.is_finite())) {
            invalid!(Place::File, "point {index} has a coordinate that is not finite");
        }
        let (mut all, mut notes) = (Faces::default(), Vec::new());
        for (face, index) in faces.into_iter().zip(0..) {
            let place = Place::Element(index);
            face.as_ref().iter().try_for_each(|&i| all.corner(i.into(), points.len(), place))?;
            all.close(place)?;
        }
        Ok((all.cut(points, &mut notes)?, notes))
    };
    cut().map_err(|fault| fault.into_error(None))
}

#[derive(Default)]
pub(crate) struct Faces {
    triangles: Vec<[u32; 3]>,
    /// The corners of all larger polygons, then those of the face being read.
    corners: Vec<u32>,
    /// Where the face being read starts in `corners`.
    open: usize,
    /// The number of corners and the place of each larger polygon.
    polygons: Vec<(usize, Place)>,
    /// An upper bound on the triangles that the faces so far will give.
    total: usize,
    short: usize,
}

impl Faces {
    /// Adds a corner to the face being read, in a file that has `count` vertices.
    #[inline]
    pub(crate) fn corner(&mut self, index: u64, count: usize, place: Place) -> Result<()> {
        if index >= count as u64 {
            invalid!(
                place,
                "face index {index} is out of range: there are {count} vertices, counted from 0"
            );
        }
        let len = self.corners.len() - self.open + 1;
        limits::check(len as u64, MAX_CORNERS, "corners of a face", place)?;
        memory::push(&mut self.corners, index as u32, place)
    }

    /// Ends the face being read.
    #[inline]
    pub(crate) fn close(&mut self, place: Place) -> Result<()> {
        let len = self.corners.len() - self.open;
        let total = self.total + len.saturating_sub(2);
        self.total = limits::check(total as u64, MAX_COUNT, "triangles", place)?;
        match self.corners[self.open..] {
            [] => invalid!(place, "a face has no corners"),
            [_] | [_, _] => self.short += 1,
            [a, b, c] => memory::push(&mut self.triangles, [a, b, c], place)?,
            _ => {
                memory::push(&mut self.polygons, (len, place), place)?;
                self.open += len;
            }
        }
        self.corners.truncate(self.open);
        Ok(())
    }

    /// The shape of `points` with these faces, if it is a mesh in three dimensions. `end` is the
    /// place at which the file ended.
    pub(crate) fn finish(self, points: Points, format: Format, end: Place) -> Result<Shape> {
        if self.total > 0 {
            points.require_all()?;
        }
        let mut shape = points.finish(format, end)?;
        if shape.dimension != 3 || shape.radii.is_some() {
            return Ok(shape);
        }
        shape.triangles = self.cut(shape.coordinates.as_chunks().0, &mut shape.notes)?;
        Ok(shape)
    }

    /// The triangles of all the faces.
    fn cut(mut self, points: &[[f64; 3]], notes: &mut Vec<Note>) -> Result<Vec<[u32; 3]>> {
        let (mut rest, mut crossing) = (&self.corners[..], 0);
        let mut plane = Vec::new();
        for &(len, place) in &self.polygons {
            let corners;
            (corners, rest) = rest.split_at(len);
            memory::reserve(&mut self.triangles, len - 2, place)?;
            polygon::project(corners.iter().map(|&i| points[i as usize]), &mut plane, place)?;
            let emit = |triangle: [usize; 3]| {
                let triangle = triangle.map(|i| corners[i]);
                let [a, b, c] = triangle.map(|i| points[i as usize]);
                // With two equal corners, the triangle's other two edges cancel.
                if a != b && b != c && c != a {
                    self.triangles.push(triangle);
                }
            };
            crossing +=
                usize::from(polygon::triangulate(&plane, place, emit)? == Outline::Crossing);
        }
        if self.short > 0 {
            notes.push(Note::ShortFaces { count: self.short });
        }
        if crossing > 0 {
            notes.push(Note::CrossingFaces { count: crossing });
        }
        self.triangles.shrink_to_fit();
        Ok(self.triangles)
    }
}
