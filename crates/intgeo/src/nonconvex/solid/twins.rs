//! Polygons that occur twice, cut into triangles in two ways.
//!
//! The back of a two-sided face lists its corners in reverse, so a reader's fan takes other
//! diagonals. So may the two copies of a wall between solids.

use std::collections::BTreeMap;

use super::edges::{Copies, Edges};
use super::sets::Sets;
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;

/// The cosine of the most that a polygon may bend along a diagonal, 45°. Modellers' quads are
/// seldom bent further, and no solid lies between two sheets that are both so flat.
const MOST_BEND: f64 = std::f64::consts::FRAC_1_SQRT_2;

#[derive(Default)]
struct Polygon {
    faces: Vec<usize>,
    /// Its edges, in their order as keys.
    outline: Vec<[u32; 2]>,
    /// Whether more than two triangles meet at one of them.
    is_attached: bool,
}

/// Counts each such polygon as more copies of the first with the same outline.
pub(super) fn merge(triangles: &[Triangle], edges: &mut Edges) {
    if edges.fans().all(|fan| fan.len() <= 2) {
        return;
    }
    let mut sets = Sets::new(triangles.len());
    for pair in edges.pairs() {
        // Oriented by their edge, the halves of a flat polygon have opposite normals.
        let [m, n] = pair.map(|side| triangles[side.face()].normal() * side.way() as f64);
        if -m.dot(&n) >= MOST_BEND * m.norm() * n.norm() {
            let [a, b] = pair;
            sets.orient(a.face() as u32, b.face() as u32, a.way() == b.way());
        }
    }
    let (polygon_of, count) = sets.numbers(|face| edges.has(face));
    let mut polygons: Vec<_> = (0..count).map(|_| Polygon::default()).collect();
    for face in (0..triangles.len()).filter(|&face| edges.has(face)) {
        polygons[polygon_of[face] as usize].faces.push(face);
    }
    for fan in edges.fans() {
        if matches!(fan, [a, b] if polygon_of[a.face()] == polygon_of[b.face()]) {
            continue;
        }
        for side in fan {
            let polygon = &mut polygons[polygon_of[side.face()] as usize];
            polygon.outline.push(side.ends);
            polygon.is_attached |= fan.len() > 2;
        }
    }

    let mut normal = |face: usize| {
        let sign = if sets.find(face as u32).1 { -1.0 } else { 1.0 };
        triangles[face].normal() * sign
    };
    let (mut firsts, mut merged) = (BTreeMap::new(), Vec::new());
    // A polygon of n corners and no inner vertex has n − 2 triangles.
    for polygon in polygons.iter().filter(|p| p.is_attached && p.outline.len() == p.faces.len() + 2)
    {
        let first: &Polygon = firsts.entry(&polygon.outline).or_insert(polygon);
        if first.faces[0] == polygon.faces[0] {
            continue;
        }
        let mean: Vector = first.faces.iter().map(|&face| normal(face)).sum();
        let is_flat = |&face: &usize| {
            let normal = triangles[face].normal();
            normal.dot(&mean).abs() >= MOST_BEND * normal.norm() * mean.norm()
        };
        if !first.faces.iter().chain(&polygon.faces).all(is_flat) {
            continue;
        }
        for (&kept, &twin) in first.faces.iter().zip(&polygon.faces) {
            let is_alike = triangles[kept].normal().dot(&triangles[twin].normal()) >= 0.0;
            let (Copies { alike, reversed }, kept) = (edges.copies[twin], &mut edges.copies[kept]);
            kept.alike += if is_alike { alike } else { reversed };
            kept.reversed += if is_alike { reversed } else { alike };
            merged.push(twin);
        }
    }
    edges.remove(merged.into_iter());
}
