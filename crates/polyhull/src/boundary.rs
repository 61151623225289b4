//! The finished, triangulated boundary of a hull.

use std::fmt;

use crate::budget::Meter;
use crate::exact::ExactKernel;
use crate::frame::Embedding;
use crate::mesh::{Mesh, NONE};
use crate::quickhull::{Outcome, Quickhull};
use crate::vector::{add_scaled, dot, lead, row};
use crate::{Error, VolumeWorkspace};

/// From this rank, an oversized hull is refused on a rehearsal in floating point.
const REHEARSAL_RANK: usize = 12;

/// Simplices of `rank` corners each, in the hull's frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    pub(crate) rank: usize,
    /// The indices in the input of the points that are corners, in increasing order.
    pub(crate) vertices: Vec<usize>,
    /// Their coordinates, and the tolerance, in units of `2^unit`.
    pub(crate) points: Vec<f64>,
    pub(crate) tolerance: f64,
    pub(crate) unit: i32,
    /// Positions in `vertices`.
    pub(crate) corners: Vec<u32>,
    pub(crate) neighbours: Vec<u32>,
    pub(crate) normals: Vec<f64>,
    /// In the units of the input.
    pub(crate) areas: Vec<f64>,
    pub(crate) volume: f64,
}

impl Boundary {
    /// The exact boundary of the points, which it takes from `embedding`.
    /// Returns `None` if they turn out to have a lower rank.
    pub(crate) fn new(embedding: &mut Embedding, meter: &mut Meter) -> Result<Option<Self>, Error> {
        let Embedding { ref corners, unit, tolerance, .. } = *embedding;
        let rank = corners.len() - 1;
        let mut boundary = Self { rank, unit, tolerance, ..Self::default() };
        if rank == 0 {
            return Ok(Some(Self { vertices: vec![0], volume: 1.0, ..boundary }));
        }
        if rank >= REHEARSAL_RANK {
            VolumeWorkspace::new().rehearse(&embedding.points, rank, meter)?;
        }
        let (mut kernel, mut quickhull) = (ExactKernel::default(), Quickhull::default());
        kernel.points = std::mem::take(&mut embedding.points);
        if kernel.build(&mut quickhull, corners, meter)? == Outcome::Unsound {
            return Ok(None);
        }
        let mesh = std::mem::take(&mut quickhull.mesh);
        drop(quickhull);
        boundary.renumber(&mesh, &kernel.points);

        let mut inside = vec![0.0; rank];
        for &corner in corners {
            add_scaled(&mut inside, 1.0 / corners.len() as f64, row(&kernel.points, corner, rank));
        }
        boundary.normals = vec![0.0; mesh.len() * rank];
        boundary.areas.reserve_exact(mesh.len());
        for ((simplex, corners), normal) in mesh.iter().zip(boundary.normals.chunks_exact_mut(rank))
        {
            meter.spend(rank.saturating_pow(3))?;
            let content = kernel.measure(simplex, corners, normal);
            let height = lead(normal, row(&kernel.points, corners[0], rank), &inside);
            boundary.areas.push(content.simplex_volume(rank - 1, unit));
            boundary.volume += content.times(height).simplex_volume(rank, unit);
        }
        Ok(Some(boundary))
    }

    /// Copies the mesh, without gaps in the numbers of its simplices and corners.
    fn renumber(&mut self, mesh: &Mesh, points: &[f64]) {
        let mut point_numbers = vec![NONE; points.len() / self.rank];
        let mut simplex_numbers = vec![NONE; mesh.slots()];
        for (number, (simplex, corners)) in (0..).zip(mesh.iter()) {
            simplex_numbers[simplex as usize] = number;
            corners.iter().for_each(|&corner| point_numbers[corner as usize] = 0);
        }
        for (index, number) in point_numbers.iter_mut().enumerate().filter(|(_, n)| **n != NONE) {
            *number = self.vertices.len() as u32;
            self.vertices.push(index);
            self.points.extend_from_slice(row(points, index as u32, self.rank));
        }
        self.corners.reserve_exact(mesh.len() * self.rank);
        self.neighbours.reserve_exact(mesh.len() * self.rank);
        for (simplex, corners) in mesh.iter() {
            let neighbours = row(&mesh.neighbours, simplex, self.rank);
            self.corners.extend(corners.iter().map(|&corner| point_numbers[corner as usize]));
            self.neighbours.extend(neighbours.iter().map(|&other| simplex_numbers[other as usize]));
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.areas.len()
    }

    #[inline]
    pub(crate) fn point(&self, vertex: u32) -> &[f64] {
        row(&self.points, vertex, self.rank)
    }

    #[inline]
    pub(crate) fn normal(&self, simplex: u32) -> &[f64] {
        row(&self.normals, simplex, self.rank)
    }

    #[inline]
    pub(crate) fn corners_of(&self, simplex: u32) -> &[u32] {
        row(&self.corners, simplex, self.rank)
    }

    #[inline]
    pub(crate) fn neighbours_of(&self, simplex: u32) -> &[u32] {
        row(&self.neighbours, simplex, self.rank)
    }

    /// The offset of the hyperplane with this normal through a simplex, in the units of the input.
    pub(crate) fn offset(&self, normal: &[f64], simplex: u32) -> f64 {
        libm::scalbn(dot(normal, self.point(self.corners_of(simplex)[0])), self.unit)
    }
}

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
        self.boundary.corners_of(self.index).iter().map(|&corner| corner as usize)
    }

    /// The indices of the `rank` simplices next to it. Neighbour k shares every corner but corner k.
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = usize> + Clone + 'a {
        self.boundary.neighbours_of(self.index).iter().map(|&other| other as usize)
    }

    /// The outward unit normal, with `rank` coordinates.
    ///
    /// It is right to about 10⁻¹² however thin the simplex is. Rounding in the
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
