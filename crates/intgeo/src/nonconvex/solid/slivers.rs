//! Oriented boxes for the nodes of a tree that hold long, thin triangles.
//!
//! CAD programs cut a cylinder into slivers of its full length. Unless it lies along an axis,
//! their axis-aligned boxes all overlap, and a search for contacts would try every pair.

use super::parallel;
use crate::nonconvex::tree::{Node, Tree};
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;

/// The least ratio of a sliver's length to its width. Fatter triangles meet few other boxes.
const ASPECT: f64 = 16.0;

/// The least length of a sliver over the diagonal of a node that is aligned with it.
const SPAN: f64 = 0.25;

pub(super) struct Bundle {
    centre: Vector,
    /// Unit vectors.
    axes: [Vector; 3],
    half: [f64; 3],
    /// A flat vertex that all its triangles have, if they are a fan.
    pub(super) hub: Option<u32>,
}

/// For each node, an oriented box if one is likely to be much tighter.
pub(super) fn bundles(tree: &Tree<Triangle>, is_flat: &[bool]) -> Vec<Option<Box<Bundle>>> {
    parallel::map(&tree.nodes, |node| {
        Bundle::of(&tree.parts[node.parts()], node, is_flat).map(Box::new)
    })
}

impl Bundle {
    fn of(triangles: &[Triangle], node: &Node, is_flat: &[bool]) -> Option<Self> {
        let sliver = &triangles[triangles.len() / 2];
        let (edge, normal) = (sliver.longest_edge(), sliver.normal());
        let length = edge.norm();
        if length < SPAN * 2.0 * node.half.norm() || length * length < ASPECT * 2.0 * normal.norm()
        {
            return None;
        }
        let across = normal.cross(&edge).try_normalize(0.0)?;
        let axes = [edge / length, across, edge.cross(&across) / length];
        let (mut low, mut high) =
            (Vector::repeat(f64::INFINITY), Vector::repeat(f64::NEG_INFINITY));
        for corner in triangles.iter().flat_map(|triangle| &triangle.corners) {
            let local = Vector::from(axes.map(|axis| axis.dot(&(corner - node.centre))));
            (low, high) = (low.inf(&local), high.sup(&local));
        }
        let centre =
            (0..3).fold(node.centre, |centre, k| centre + axes[k] * low[k].midpoint(high[k]));
        let is_hub = |vertex: &u32| {
            is_flat[*vertex as usize]
                && triangles.iter().all(|other| other.vertices.contains(vertex))
        };
        Some(Self {
            centre,
            axes,
            half: ((high - low) / 2.0).into(),
            hub: sliver.vertices.into_iter().find(is_hub),
        })
    }

    /// Whether one of its axes shows a gap of more than `margin` to a node, which may have an
    /// oriented box too.
    pub(super) fn is_clear_of(&self, node: &Node, bundle: Option<&Self>, margin: f64) -> bool {
        self.axes.iter().zip(self.half).any(|(axis, half)| {
            let (centre, reach) = match bundle {
                None => (node.centre, node.half.dot(&axis.abs())),
                Some(other) => (
                    other.centre,
                    (0..3).map(|k| other.half[k] * other.axes[k].dot(axis).abs()).sum(),
                ),
            };
            (centre - self.centre).dot(axis).abs() > half + reach + margin
        })
    }
}
