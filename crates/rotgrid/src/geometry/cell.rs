//! One Voronoi cell, cut out by half-spaces.
//!
//! In the gnomonic chart at a site p, the point u stands for the direction of p + u, at the angle
//! atan |u| from p. The bisector between p and q is then the plane u·q = 1 − p·q, so the cell is
//! a convex polygon (D = 3) or polyhedron (D = 4). Each vertex is the centre of an empty cap,
//! whose corners are p and the D − 1 neighbours whose planes meet there.

use pointgroup::vector::{Vector, add_scaled, dot, sub};

/// The inradius of the simplex from which a cell is cut: 89.4°.
const CHART: f64 = 100.0;

/// A plane that cuts off less than this is taken to touch. It is some 100 roundings of [`CHART`].
const TOUCH: f64 = 1e-12;

const NONE: u32 = u32::MAX;

/// The half-space normal·u ≤ offset. For D = 3 the last coordinate is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plane {
    pub(crate) normal: Vector<3>,
    pub(crate) offset: f64,
    /// The caller's name for the neighbour, or `None` for a side of the first simplex.
    pub(crate) neighbour: Option<u32>,
}

/// Only the first D − 1 entries of `planes` and `next` are used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) at: Vector<3>,
    pub(crate) planes: [u32; 3],
    /// `next[k]` is the other end of the edge that leaves `planes[k]`.
    pub(crate) next: [u32; 3],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell<const D: usize> {
    pub(crate) planes: Vec<Plane>,
    /// Every vertex that the cell has had, and which of them it has now.
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) live: Vec<u32>,
    /// How far each vertex is beyond the latest plane.
    heights: Vec<f64>,
    cut: Vec<u32>,
    /// For each plane, a new vertex and slot that wait for the other end of their edge.
    loose: Vec<(u32, u32)>,
}

impl<const D: usize> Cell<D> {
    /// Starts again from a large simplex.
    pub(crate) fn reset(&mut self) {
        let corners: &[Vector<3>] = match D {
            3 => &[[3.0, 0.0, 0.0], [-1.5, 2.6, 0.0], [-1.5, -2.6, 0.0]],
            _ => &[[1.8, 1.8, 1.8], [1.8, -1.8, -1.8], [-1.8, 1.8, -1.8], [-1.8, -1.8, 1.8]],
        };
        self.planes.clear();
        self.vertices.clear();
        self.live.clear();
        self.loose.clear();
        for (index, corner) in (0..).zip(corners) {
            // Side k is opposite corner k, so the edge that leaves it leads there.
            let others = [1, 2, 3].map(|step| (index + step) % D as u32);
            self.vertices.push(Vertex {
                at: corner.map(|x| CHART * x),
                planes: others,
                next: others,
            });
            self.planes.push(Plane { normal: [0.0; 3], offset: 0.0, neighbour: None });
            self.loose.push((NONE, 0));
            self.live.push(index);
        }
    }

    /// Cuts off what lies beyond `plane`.
    pub(crate) fn clip(&mut self, plane: Plane) {
        let Self { planes, vertices, live, heights, cut, loose } = self;
        if heights.len() < vertices.len() {
            heights.resize(2 * vertices.len(), 0.0);
        }
        let slack = plane.offset + TOUCH * dot(&plane.normal, &plane.normal).sqrt();
        // Each vertex is written to both lists, and one of them advances: there is no branch.
        cut.resize(cut.len().max(live.len()), 0);
        let (mut kept, mut lost) = (0, 0);
        for read in 0..live.len() {
            let index = live[read];
            let along = dot(&plane.normal, &vertices[index as usize].at);
            heights[index as usize] = along;
            (live[kept], cut[lost]) = (index, index);
            lost += usize::from(along > slack);
            kept += usize::from(along <= slack);
        }
        if lost == 0 {
            return;
        }
        live.truncate(kept);
        let new_plane = planes.len() as u32;
        planes.push(plane);
        loose.push((NONE, 0));

        for &outside in &cut[..lost] {
            let (old, high) = (vertices[outside as usize], heights[outside as usize]);
            for slot in 0..D - 1 {
                let inside = old.next[slot] as usize;
                let low = heights[inside];
                if low > slack {
                    continue;
                }
                // A new vertex where the plane crosses the edge.
                let index = vertices.len() as u32;
                let fraction =
                    if low < plane.offset { (plane.offset - low) / (high - low) } else { 0.0 };
                let Vertex { at: from, next, .. } = &mut vertices[inside];
                let mut new = Vertex { at: add_scaled(from, fraction, &sub(&old.at, from)), ..old };
                new.planes[slot] = new_plane;
                let back = usize::from(next[0] != outside) << usize::from(next[1] != outside);
                next[back] = index;
                // Its other edges lie in the new plane and, for D = 4, in one old plane each.
                for step in 1..D - 1 {
                    let other = (slot + step) % (D - 1);
                    let shared = if D == 3 { new_plane } else { old.planes[3 - slot - other] };
                    let waiting = &mut loose[shared as usize];
                    if waiting.0 == NONE {
                        *waiting = (index, other as u32);
                    } else {
                        new.next[other] = waiting.0;
                        vertices[waiting.0 as usize].next[waiting.1 as usize] = index;
                        waiting.0 = NONE;
                    }
                }
                vertices.push(new);
                live.push(index);
            }
        }
    }

    pub(crate) fn corners(&self) -> impl Iterator<Item = &Vertex> {
        self.live.iter().map(|&index| &self.vertices[index as usize])
    }

    /// The vertex that is farthest from the site, unless neighbours do not yet enclose the cell.
    pub(crate) fn farthest(&self) -> Option<&Vertex> {
        let square = |vertex: &Vertex| dot(&vertex.at, &vertex.at);
        let farthest = self.corners().reduce(|a, b| if square(b) > square(a) { b } else { a });
        farthest.filter(|vertex| square(vertex) < 0.99 * CHART * CHART)
    }
}
