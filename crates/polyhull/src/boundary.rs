//! The finished, triangulated boundary of a hull.

use crate::budget::Meter;
use crate::exact::ExactKernel;
use crate::frame::Embedding;
use crate::mesh::{Mesh, NONE};
use crate::quickhull::{Outcome, Quickhull};
use crate::vector::{add_scaled, dot, lead, norm_of_sum, row, scale};
use crate::{Error, VolumeWorkspace, locality};

/// From this rank, the floating-point kernel is tried first. The exact one
/// would have to resolve the many slivers that rounding leaves in each face.
const ROUNDED_RANK: usize = 6;
/// The most by which the normals of coplanar neighbours from that kernel may differ.
const MAX_KINK: f64 = 1e-11;

/// Simplices of `rank` corners each, in the hull's frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    pub(crate) rank: usize,
    /// The indices in the input of the points that are corners, near ones together.
    pub(crate) vertices: Vec<usize>,
    /// Where each of those would be in increasing order. Set by [`Self::sort_vertices`].
    pub(crate) positions: Vec<u32>,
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
    /// The boundary of the points, which it takes from `embedding`.
    /// Returns `None` if they turn out to have a lower rank.
    pub(crate) fn new(embedding: &mut Embedding, meter: &mut Meter) -> Result<Option<Self>, Error> {
        let mut corners = embedding.corners.clone();
        let rank = corners.len() - 1;
        let blank =
            Self { rank, unit: embedding.unit, tolerance: embedding.tolerance, ..Self::default() };
        if rank == 0 {
            return Ok(Some(Self { vertices: vec![0], volume: 1.0, ..blank }));
        }
        let mut points = std::mem::take(&mut embedding.points);
        let indices = locality::sort(&mut points, rank, &mut corners);
        let mut kernel = ExactKernel::default();
        kernel.points = points;
        kernel.snap(rank);
        let mut inside = vec![0.0; rank];
        for &corner in &corners {
            let weight = 1.0 / corners.len() as f64;
            add_scaled(&mut inside, weight, row(&kernel.points, corner, rank));
        }

        if rank >= ROUNDED_RANK
            && let Some(mesh) = VolumeWorkspace::new().into_mesh(&kernel.points, rank, meter)?
        {
            let mut boundary = blank.clone();
            boundary.renumber(&mesh, &kernel.points, &indices);
            boundary.measure(&mesh, &mut kernel, &inside, meter)?;
            boundary.face_away_from(&inside);
            if boundary.is_convex() {
                return Ok(Some(boundary));
            }
        }
        let mut quickhull = Quickhull::default();
        if kernel.build(&mut quickhull, &corners, meter)? == Outcome::Unsound {
            return Ok(None);
        }
        let (mesh, mut boundary) = (quickhull.into_mesh(), blank);
        boundary.renumber(&mesh, &kernel.points, &indices);
        boundary.measure(&mesh, &mut kernel, &inside, meter)?;
        Ok(Some(boundary))
    }

    /// Finds the normals and areas, and adds up the cones from `inside`.
    fn measure(
        &mut self,
        mesh: &Mesh,
        kernel: &mut ExactKernel,
        inside: &[f64],
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let Self { rank, unit, .. } = *self;
        self.normals = vec![0.0; mesh.len() * rank];
        self.areas.reserve_exact(mesh.len());
        for ((simplex, corners), normal) in mesh.iter().zip(self.normals.chunks_exact_mut(rank)) {
            meter.spend(rank.saturating_pow(3))?;
            let content = kernel.measure(simplex, corners, normal);
            let height = lead(normal, row(&kernel.points, corners[0], rank), inside);
            self.areas.push(content.simplex_volume(rank - 1, unit));
            self.volume += content.times(height).simplex_volume(rank, unit);
        }
        Ok(())
    }

    fn face_away_from(&mut self, inside: &[f64]) {
        let firsts = self.corners.iter().step_by(self.rank);
        for (&corner, normal) in firsts.zip(self.normals.chunks_exact_mut(self.rank)) {
            let height = lead(normal, row(&self.points, corner, self.rank), inside);
            scale(normal, height.signum());
        }
    }

    /// Whether every two neighbours either clearly bend inwards or are coplanar.
    fn is_convex(&self) -> bool {
        let tolerance = self.rank as f64 * self.tolerance;
        (0..self.len() as u32).all(|simplex| {
            self.depths(simplex).all(|(other, depth)| {
                let kink = norm_of_sum(self.normal(simplex), -1.0, self.normal(other));
                depth > tolerance || (depth >= -tolerance && kink <= MAX_KINK)
            })
        })
    }

    /// Each neighbour of a simplex, with the depth below it of the corner that it lacks.
    pub(crate) fn depths(&self, simplex: u32) -> impl Iterator<Item = (u32, f64)> {
        let corners = self.corners_of(simplex);
        (0..).zip(self.neighbours_of(simplex)).map(move |(slot, &other)| {
            let shared = self.point(corners[if slot == 0 { self.rank - 1 } else { 0 }]);
            (other, lead(self.normal(other), shared, self.point(corners[slot])))
        })
    }

    /// Returns the vertices in increasing order, and their rows of `points`.
    pub(crate) fn sort_vertices(&mut self) -> (Vec<usize>, Vec<f64>) {
        let mut order: Vec<(usize, u32)> = self.vertices.iter().copied().zip(0..).collect();
        order.sort_unstable();
        self.positions = vec![NONE; order.len()];
        let mut points = Vec::with_capacity(self.points.len());
        for (position, &(_, vertex)) in (0..).zip(&order) {
            self.positions[vertex as usize] = position;
            points.extend_from_slice(self.point(vertex));
        }
        (order.iter().map(|&(index, _)| index).collect(), points)
    }

    /// Copies the mesh, without gaps in the numbers of its simplices and corners.
    fn renumber(&mut self, mesh: &Mesh, points: &[f64], indices: &[u32]) {
        let mut point_numbers = vec![NONE; points.len() / self.rank];
        let mut simplex_numbers = vec![NONE; mesh.slots()];
        for (number, (simplex, corners)) in (0..).zip(mesh.iter()) {
            simplex_numbers[simplex as usize] = number;
            corners.iter().for_each(|&corner| point_numbers[corner as usize] = 0);
        }
        for (index, number) in point_numbers.iter_mut().enumerate().filter(|(_, n)| **n != NONE) {
            *number = self.vertices.len() as u32;
            self.vertices.push(indices[index] as usize);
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
