//! A mesh without repeats or cracks, sorted into parts.

use std::sync::Arc;

use super::edges::Edges;
use super::findings::Opening;
use super::patches::{Junction, Patches};
use super::rounding::noise;
use super::seams::{self, Seams};
use super::sets::{NONE, Sets};
use super::slivers::{Bundle, bundles};
use super::twins;
use crate::nonconvex::tree::{Node, Part as _, Tree};
use crate::nonconvex::triangle::{Crossing, Triangle};
use crate::nonconvex::vector::Vector;

/// Points that should coincide may be this many steps of rounding apart. Rounding once parts
/// them by up to √3 steps, and a transformation in single precision adds as much again.
const STEPS: f64 = 4.0;

/// The width of a crack that is closed whatever the digits show, as a fraction of the mesh's
/// size: two units in the last of six digits, which is C's default.
const LEAST_REACH: f64 = 2e-5;

/// The distance within which faces touch whatever the digits show, as a fraction of their part's
/// size. It covers single precision that was scaled or moved afterwards. It is less than the
/// reach, since a narrow slit between closed surfaces may be meant and a crack never is.
const LEAST_SLACK: f64 = 1e-6;

/// The most that is put down to rounding, as a fraction of the mesh's size.
const MOST_ROUNDING: f64 = 2e-3;

/// The most slack as a fraction of a part's volume over its area, so that a foil keeps two sides.
const MOST_SLACK: f64 = 0.05;

/// Removing a sheet can free the edge of another. This is the longest chain that is followed.
const MOST_SHEETS: usize = 8;

/// Patches that are linked by junctions. A closed patch is a part by itself.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub(super) patches: Vec<u32>,
    pub(super) junctions: Vec<Junction>,
    /// One of its vertices.
    pub(super) origin: Vector,
    /// The diagonal of its box.
    pub(super) size: f64,
    /// The distance within which its faces and others touch.
    pub(super) slack: f64,
}

#[derive(Clone, Debug)]
pub(in crate::nonconvex) struct Surface {
    pub(super) tree: Arc<Tree<Triangle>>,
    /// For each node of the tree.
    pub(super) bundles: Vec<Option<Box<Bundle>>>,
    pub(super) edges: Edges,
    pub(super) patches: Patches,
    pub(super) parts: Vec<Part>,
    /// For each patch.
    pub(super) part_of: Vec<u32>,
    pub(super) seams: Seams,
}

impl Surface {
    /// `rounding` is the step of the coordinates in the tree, whose unit of length is `scale`.
    pub(in crate::nonconvex) fn new(
        mut tree: Arc<Tree<Triangle>>,
        rounding: f64,
        scale: f64,
    ) -> Result<Self, Opening> {
        Opening::check_time()?;
        let size = 2.0 * tree.nodes[0].half.norm();
        let rounding = (STEPS * rounding).min(MOST_ROUNDING * size);
        let (mut edges, mut seams) = (Edges::new(&tree.parts), Seams::default());
        if let Some(closed) = seams::close(&tree.parts, &edges, rounding.max(LEAST_REACH * size)) {
            (tree, seams) = (Arc::new(Tree::new(closed.0)), closed.1);
            edges = Edges::new(&tree.parts);
        }
        Opening::check_time()?;
        twins::merge(&tree.parts, &mut edges);

        let mut patches = Patches::new(&tree.parts, &edges);
        if patches.list.is_empty() {
            return Err(Opening::Holes { count: 0, perimeter: 0.0, area: 0.0 });
        }
        if let Some(opening) = patches.opening(&tree.parts, &edges, scale) {
            for round in 1.. {
                let sheets = patches.sheets(&tree.parts, &edges);
                if sheets.is_empty() || round > MOST_SHEETS {
                    return Err(opening);
                }
                edges.remove(sheets.into_iter());
                patches = Patches::new(&tree.parts, &edges);
                if patches.list.is_empty() {
                    return Err(opening);
                }
                if patches.opening(&tree.parts, &edges, scale).is_none() {
                    break;
                }
            }
        }
        let (parts, part_of) = parts(&tree.parts, &edges, &patches, rounding.max(2.0 * seams.gap));
        let bundles = bundles(&tree).ok_or(Opening::OutOfTime)?;
        Ok(Self { bundles, tree, edges, patches, parts, part_of, seams })
    }

    pub(super) fn triangles(&self) -> &[Triangle] {
        &self.tree.parts
    }

    /// The triangles that stand for their copies.
    pub(super) fn faces(&self) -> impl Iterator<Item = usize> {
        (0..self.triangles().len()).filter(|&face| self.has(face))
    }

    pub(super) fn has(&self, face: usize) -> bool {
        self.patches.of[face] != NONE
    }

    pub(super) fn patch(&self, face: usize) -> usize {
        self.patches.of[face] as usize
    }

    pub(super) fn part(&self, face: usize) -> usize {
        self.part_of[self.patch(face)] as usize
    }

    /// The normal whose length is the area, in the orientation of the triangle's patch.
    #[inline]
    pub(super) fn normal(&self, face: usize) -> Vector {
        self.triangles()[face].normal() * f64::from(self.patches.signs[face])
    }

    /// Visits the crossings of the line through `point` along a unit vector.
    pub(super) fn cross(&self, point: Vector, direction: Vector, mut visit: impl FnMut(Crossing)) {
        let may_meet = |node: &Node| {
            let bundle =
                self.tree.nodes.element_offset(node).and_then(|i| self.bundles[i].as_ref());
            bundle.is_none_or(|bundle| bundle.meets_line(point, direction))
        };
        self.tree.cross_within(point, direction, may_meet, |crossing| {
            if self.has(crossing.triangle) {
                visit(crossing);
            }
        });
    }

    /// The distance within which two triangles touch.
    pub(super) fn slack(&self, a: usize, b: usize) -> f64 {
        self.parts[self.part(a)].slack.min(self.parts[self.part(b)].slack)
    }
}

/// The parts, and the part of each patch.
fn parts(
    triangles: &[Triangle],
    edges: &Edges,
    patches: &Patches,
    rounding: f64,
) -> (Vec<Part>, Vec<u32>) {
    let mut junctions: Vec<_> = patches.junctions(edges).map(|(junction, _)| junction).collect();
    junctions.sort_unstable();
    junctions.dedup();
    let mut sets = Sets::new(patches.list.len());
    for junction in &junctions {
        junction.iter().for_each(|term| sets.unite(junction[0].0, term.0));
    }
    let (part_of, count) = sets.numbers(|_| true);

    // For each part a triangle and its box, and for each patch the cone on it from that triangle.
    let (mut boxes, mut cones) = (vec![None; count], vec![0.0; patches.list.len()]);
    for (face, triangle) in triangles.iter().enumerate().filter(|&(face, _)| edges.has(face)) {
        let (patch, [from, to]) = (patches.of[face] as usize, triangle.bounds());
        let (first, low, high) = boxes[part_of[patch] as usize].get_or_insert((triangle, from, to));
        (*low, *high) = (low.inf(&from), high.sup(&to));
        let height = triangle.normal().dot(&(triangle.corners[0] - first.corners[0]));
        cones[patch] += f64::from(patches.signs[face]) * height / 3.0;
    }
    let mut members = vec![Vec::new(); count];
    (0..).zip(&part_of).for_each(|(patch, &part)| members[part as usize].push(patch));

    let part = |(members, (first, low, high)): (Vec<u32>, (&Triangle, Vector, Vector))| {
        let volume: f64 = members.iter().map(|&patch| cones[patch as usize].abs()).sum();
        let area: f64 = members.iter().map(|&patch| patches.list[patch as usize].area).sum();
        let size = (high - low).norm();
        let slack = rounding.max(LEAST_SLACK * size).min(MOST_SLACK * volume / area);
        let slack = slack.max(noise(&Triangle { corners: [low, high, high], ..*first }));
        Part { patches: members, junctions: Vec::new(), origin: first.corners[0], size, slack }
    };
    let mut parts: Vec<_> =
        members.into_iter().zip(boxes.into_iter().flatten()).map(part).collect();
    for junction in junctions {
        parts[part_of[junction[0].0 as usize] as usize].junctions.push(junction);
    }
    (parts, part_of)
}
