//! Oriented boxes for the nodes of a tree that hold long, thin triangles.
//!
//! CAD programs cut a cylinder into slivers of its full length. Unless it lies along an axis,
//! their axis-aligned boxes all overlap, and a search for contacts would try every pair, as
//! a line would try every triangle.

use super::rounding::noise;
use crate::nonconvex::tree::{Node, Tree};
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;
use crate::parallel;

/// The least ratio of a sliver's length to its width. Fatter triangles meet few other boxes.
const ASPECT: f64 = 16.0;

/// The least length of a sliver over the diagonal of a node that is aligned with it.
const SPAN: f64 = 0.25;

#[derive(Clone, Debug)]
pub(super) struct Bundle {
    centre: Vector,
    /// Unit vectors.
    axes: [Vector; 3],
    half: [f64; 3],
    /// The vertices that all its triangles have, as those of a fan do.
    pub(super) hubs: [Option<u32>; 3],
}

/// For each node, an oriented box if one is likely to be much tighter. Gives `None` if the time
/// runs out.
pub(super) fn bundles(tree: &Tree<Triangle>) -> Option<Vec<Option<Box<Bundle>>>> {
    let bundle = |node: &Node| Bundle::of(&tree.parts[node.parts()], node).map(Box::new);
    parallel::try_map(&tree.nodes, |node| Some(bundle(node)))
}

impl Bundle {
    fn of(triangles: &[Triangle], node: &Node) -> Option<Self> {
        let sliver = &triangles[triangles.len() / 2];
        let (edge, normal) = (sliver.longest_edge(), sliver.normal());
        let length = edge.norm();
        if length < SPAN * 2.0 * node.half.norm() || length * length < ASPECT * 2.0 * normal.norm()
        {
            return None;
        }
        // The normal of a sliver with almost no width is mostly rounding, so start from its edge.
        let across = normal
            .cross(&edge)
            .try_normalize(0.0)
            .filter(|across| across.dot(&edge).abs() < 1e-15 * length)?;
        let axes = [edge / length, across, edge.cross(&across) / length];
        let (mut low, mut high) =
            (Vector::repeat(f64::INFINITY), Vector::repeat(f64::NEG_INFINITY));
        for corner in triangles.iter().flat_map(|triangle| &triangle.corners) {
            let local = Vector::from(axes.map(|axis| axis.dot(&(corner - node.centre))));
            (low, high) = (low.inf(&local), high.sup(&local));
        }
        let centre =
            (0..3).fold(node.centre, |centre, k| centre + axes[k] * low[k].midpoint(high[k]));
        let is_hub = |vertex: &u32| triangles.iter().all(|other| other.vertices.contains(vertex));
        let hubs = sliver.vertices.map(|vertex| Some(vertex).filter(is_hub));
        let half = ((high - low) / 2.0).add_scalar(noise(sliver) + 64.0 * f64::EPSILON * length);
        Some(Self { centre, axes, half: half.into(), hubs })
    }

    /// Whether a line meets it.
    pub(super) fn meets_line(&self, point: Vector, direction: Vector) -> bool {
        let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
        for (axis, half) in self.axes.iter().zip(self.half) {
            let inverse = (1.0 / direction.dot(axis)).clamp(-1e300, 1e300);
            let (middle, reach) = ((self.centre - point).dot(axis) * inverse, half * inverse.abs());
            (from, to) = (from.max(middle - reach), to.min(middle + reach));
        }
        from <= to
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
