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

    // The number of circuits about a vertex is that of the triangles that cross one half-plane
    // through its normal. A count above 1 also marks a vertex that has failed.
    let mut circuits = vec![0u8; count];
    for fan in surface.edges.fans().filter(|fan| fan.len() != 2) {
        fan[0].ends.iter().for_each(|&vertex| circuits[vertex as usize] = 2);
    }
    for face in surface.faces() {
        let (triangle, normal) = (&surface.triangles()[face], surface.normal(face));
        let order = if surface.patches.signs[face] > 0 { [0, 1, 2] } else { [0, 2, 1] };
        let [a, b, c] = order.map(|k| &triangle.corners[k]);
        for (k, corner, from, to) in [(order[0], a, b, c), (order[1], b, c, a), (order[2], c, a, b)]
        {
            let vertex = triangle.vertices[k] as usize;
            let axis = normals[vertex];
            let across = if axis.x.abs() > axis.z.abs() {
                Vector::new(-axis.y, axis.x, 0.0)
            } else {
                Vector::new(0.0, -axis.z, axis.y)
            };
            let crosses =
                ((from - corner).dot(&across) <= 0.0) & ((to - corner).dot(&across) > 0.0);
            let more = if normal.dot(&axis) > 0.0 { u8::from(crosses) } else { 2 };
            circuits[vertex] = circuits[vertex].saturating_add(more);
        }
    }
    circuits.iter().map(|&circuits| circuits == 1).collect()
}
