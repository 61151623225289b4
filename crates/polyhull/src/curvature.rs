//! Intrinsic volumes from the faces of codimension 2 and 3.
//!
//! V_j is the sum, over the j-faces, of volume times external angle: the share
//! of all directions orthogonal to the face in which it is outermost. A face
//! that only the triangulation made has angle 0, so the sum may run over all.

use std::f64::consts::{PI, TAU};

use libm::atan2;

use crate::Error;
use crate::boundary::Boundary;
use crate::budget::Meter;
use crate::vector::{
    Wide, add_scaled, difference, dot, extend_basis, norm_of_sum, normalise, refill, reject,
};

/// A normal cone with two rays closer than this to opposite is poorly fixed by its normals.
const KNIFE_EDGE: f64 = 1e-2;
/// Normals closer than this differ by rounding alone.
const PARALLEL: f64 = 1e-14;

/// V_(rank − 2), from the angles between the normals of neighbours.
pub(crate) fn over_ridges(boundary: &Boundary, meter: &mut Meter) -> Result<f64, Error> {
    let (mut face, mut total) = (Face::default(), 0.0);
    for simplex in 0..boundary.len() as u32 {
        for (slot, &other) in boundary.neighbours_of(simplex).iter().enumerate() {
            if other < simplex {
                continue;
            }
            meter.spend(boundary.rank.saturating_pow(3))?;
            let angle = angle_between(boundary.normal(simplex), boundary.normal(other));
            if angle > PARALLEL {
                total += face.span(boundary, simplex, &[slot]) * (angle / TAU);
            }
        }
    }
    Ok(total)
}

/// V_(rank − 3), from the solid angles of three-dimensional normal cones.
pub(crate) fn over_peaks(boundary: &Boundary, meter: &mut Meter) -> Result<f64, Error> {
    let d = boundary.rank;
    let (mut face, mut ring, mut total) = (Face::default(), Ring::default(), 0.0);
    let mut visited = Visited { rank: d, bits: vec![0; (boundary.len() * d * d).div_ceil(64)] };
    for simplex in 0..boundary.len() as u32 {
        for slots in (0..d).flat_map(|j| (0..j).map(move |i| [i, j])) {
            if !visited.insert(simplex, slots) {
                continue;
            }
            meter.spend(d.saturating_pow(3))?;
            ring.walk(boundary, simplex, slots, &mut visited);
            let (mut angle, gap) = ring.area_of_normals(boundary);
            if angle == 0.0 && gap >= KNIFE_EDGE {
                continue;
            }
            let volume = face.span(boundary, simplex, &slots);
            if gap < KNIFE_EDGE {
                let (defect, clearance) = ring.angle_defect(boundary, &face);
                if clearance > gap {
                    angle = defect;
                }
            }
            total += volume * (angle / (4.0 * PI));
        }
    }
    Ok(total)
}

/// The angle between unit vectors, accurate near both 0 and π.
fn angle_between(a: &[f64], b: &[f64]) -> f64 {
    2.0 * atan2(norm_of_sum(a, -1.0, b), norm_of_sum(a, 1.0, b))
}

/// One corner of a face, and an orthonormal basis of its edges.
#[derive(Default)]
struct Face {
    anchor: u32,
    basis: Vec<f64>,
}

impl Face {
    /// Becomes the face of `simplex` without the corners in `slots`, and returns its volume.
    fn span(&mut self, boundary: &Boundary, simplex: u32, slots: &[usize]) -> f64 {
        let corners = boundary.corners_of(simplex).iter().enumerate();
        let mut corners =
            corners.filter(|(slot, _)| !slots.contains(slot)).map(|(_, &corner)| corner);
        self.anchor = corners.next().unwrap_or_default();
        self.basis.clear();
        let anchor = boundary.point(self.anchor);
        let heights =
            corners.map(|corner| extend_basis(&mut self.basis, boundary.point(corner), anchor));
        heights
            .fold(Wide::ONE, Wide::times)
            .simplex_volume(boundary.rank - 1 - slots.len(), boundary.unit)
    }
}

/// A set of faces of codimension 3, each named by a simplex and two of its slots.
struct Visited {
    rank: usize,
    bits: Vec<u64>,
}

impl Visited {
    /// Returns whether the name is new.
    fn insert(&mut self, simplex: u32, [i, j]: [usize; 2]) -> bool {
        let at = (simplex as usize * self.rank + i.min(j)) * self.rank + i.max(j);
        let is_new = self.bits[at / 64] >> (at % 64) & 1 == 0;
        self.bits[at / 64] |= 1 << (at % 64);
        is_new
    }
}

/// The simplices around a face of codimension 3, and their corners off it, in cyclic order.
#[derive(Default)]
struct Ring {
    simplices: Vec<u32>,
    corners: Vec<u32>,
    centre: Vec<f64>,
    scratch: Vec<f64>,
}

impl Ring {
    fn walk(
        &mut self,
        boundary: &Boundary,
        mut simplex: u32,
        mut slots: [usize; 2],
        visited: &mut Visited,
    ) {
        self.simplices.clear();
        self.corners.clear();
        loop {
            let shared = boundary.corners_of(simplex)[slots[1]];
            let next = boundary.neighbours_of(simplex)[slots[0]];
            self.simplices.push(simplex);
            self.corners.push(shared);
            let slot_of = |items: &[u32], item| items.iter().take_while(|&&x| x != item).count();
            slots = [
                slot_of(boundary.corners_of(next), shared),
                slot_of(boundary.neighbours_of(next), simplex),
            ];
            simplex = next;
            if !visited.insert(simplex, slots) {
                return;
            }
        }
    }

    /// The area of the spherical polygon of the normals, as a fan of triangles
    /// from its centre, and the least |a + b| over the sides ab of those triangles.
    /// The error of the area is that of the normals over that gap.
    fn area_of_normals(&mut self, boundary: &Boundary) -> (f64, f64) {
        let d = boundary.rank;
        let normals = self.simplices.iter().map(|&simplex| boundary.normal(simplex));
        let sides = normals.clone().zip(normals.cycle().skip(1));
        let sides =
            sides.map(|(a, b)| (a, b, norm_of_sum(a, -1.0, b))).filter(|side| side.2 > PARALLEL);
        let (mut gap, mut count) = (2.0f64, 0);
        refill(&mut self.centre, d, 0.0);
        for (a, b, chord) in sides.clone() {
            let sum = norm_of_sum(a, 1.0, b).max(f64::EPSILON);
            (gap, count) = (gap.min(sum), count + 1);
            add_scaled(&mut self.centre, chord / sum, a);
            add_scaled(&mut self.centre, chord / sum, b);
        }
        if count < 3 {
            return (0.0, gap);
        }
        normalise(&mut self.centre);
        let (centre, mut area) = (&self.centre[..], 0.0);
        for (a, b, _) in sides {
            gap = gap.min(norm_of_sum(a, 1.0, centre));
            // tan(area / 2) = |det(centre, a, b)| / ((a + centre) · (b + centre)).
            self.scratch.clone_from(&self.centre);
            let det =
                extend_basis(&mut self.scratch, a, centre) * extend_basis(&mut self.scratch, b, a);
            area += 2.0 * atan2(det, 1.0 + dot(a, b) + dot(a, centre) + dot(b, centre));
        }
        (area, gap)
    }

    /// The same area as 2π less the angles of the simplices at the face, and the
    /// least distance of a corner from the face's flat. The error of the area is
    /// that of the points over that distance.
    fn angle_defect(&mut self, boundary: &Boundary, face: &Face) -> (f64, f64) {
        let mut clearance = f64::MAX;
        self.scratch.clear();
        for &corner in &self.corners {
            let start = self.scratch.len();
            self.scratch.extend(difference(boundary.point(corner), boundary.point(face.anchor)));
            reject(&mut self.scratch[start..], &face.basis);
            clearance = clearance.min(normalise(&mut self.scratch[start..]));
        }
        let rays = self.scratch.chunks_exact(boundary.rank);
        let angles = rays.clone().zip(rays.cycle().skip(1)).map(|(a, b)| angle_between(a, b));
        ((TAU - angles.sum::<f64>()).max(0.0), clearance)
    }
}
