//! Vertices around which a surface cannot meet itself.
//!
//! If the triangles at a vertex project onto some plane with one orientation, and go around it
//! once, no two of them overlap. That settles nearly all close pairs of a smooth mesh.

use super::surface::Surface;
use crate::nonconvex::vector::Vector;

/// For each vertex, whether its triangles are such a disc.
pub(super) fn flat_vertices(surface: &Surface) -> Vec<bool> {
    let count = surface.edges.vertex_count;
    let mut normals = vec![Vector::zeros(); count];
    for face in surface.faces() {
        let normal = surface.normal(face).try_normalize(0.0).unwrap_or_default();
        surface.triangles()[face]
            .vertices
            .iter()
            .for_each(|&vertex| normals[vertex as usize] += normal);
    }

    // The number of turns is that of the triangles that cross one half-plane through the normal.
    // More than one marks a vertex that has failed.
    let mut turns = vec![0u8; count];
    for fan in surface.edges.fans().filter(|fan| fan.len() != 2) {
        fan[0].ends.iter().for_each(|&vertex| turns[vertex as usize] = 2);
    }
    for face in surface.faces() {
        let (triangle, normal) = (&surface.triangles()[face], surface.normal(face));
        let steps = if surface.patches.signs[face] > 0 { [1, 2] } else { [2, 1] };
        for (k, &vertex) in triangle.vertices.iter().enumerate() {
            let axis = normals[vertex as usize];
            let across = if axis.x.abs() > axis.z.abs() {
                Vector::new(-axis.y, axis.x, 0.0)
            } else {
                Vector::new(0.0, -axis.z, axis.y)
            };
            let [from, to] = steps
                .map(|step| (triangle.corners[(k + step) % 3] - triangle.corners[k]).dot(&across));
            let more = if normal.dot(&axis) > 0.0 { u8::from(from <= 0.0 && to > 0.0) } else { 2 };
            turns[vertex as usize] = turns[vertex as usize].saturating_add(more);
        }
    }
    turns.iter().map(|&turns| turns == 1).collect()
}
