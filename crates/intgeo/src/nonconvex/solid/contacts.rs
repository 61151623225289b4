//! The pairs of triangles that cross, overlap or touch, other than at the vertices they share.

use super::slivers::Bundle;
use super::stars::flat_vertices;
use super::surface::Surface;
use crate::nonconvex::tree::Part;
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::{Vector, greater, lesser};
use crate::parallel::{self, Budget};

/// The pairs of nodes that may be looked at: a few seconds' worth, and for each triangle ten
/// times what a smooth mesh takes.
const WORK: usize = 1 << 25;
const WORK_PER_TRIANGLE: usize = 128;

/// The contacts that are kept, beside one for each triangle. With more, lines are far quicker.
const CONTACTS: usize = 1 << 20;

/// The search is divided into at least this many tasks, to keep all threads busy.
const TASKS: usize = 256;

/// The contacts, each once, or `None` if they are too many or too hard to find.
pub(super) fn contacts(surface: &Surface) -> Option<Vec<[u32; 2]>> {
    worklimit::check().ok()?;
    let (is_flat, count) = (flat_vertices(surface), surface.triangles().len());
    let search = Search {
        surface,
        is_flat,
        margin: surface.parts.iter().fold(0.0, |most, part| part.slack.max(most)),
        work: Budget::new(WORK + WORK_PER_TRIANGLE * count),
        room: Budget::new(CONTACTS + count),
    };
    let (mut tasks, mut found) = (vec![[0, 0]], Vec::new());
    while (1..TASKS).contains(&tasks.len()) {
        for pair in std::mem::take(&mut tasks) {
            search.step(pair, &mut tasks, &mut found);
        }
    }
    found.extend(parallel::try_map(&tasks, |&pair| search.run(pair))?.into_iter().flatten());
    Some(found)
}

/// A descent of the tree against itself.
struct Search<'a> {
    surface: &'a Surface,
    is_flat: Vec<bool>,
    margin: f64,
    work: Budget,
    room: Budget,
}

impl Search<'_> {
    fn run(&self, pair: [usize; 2]) -> Option<Vec<[u32; 2]>> {
        let (mut stack, mut found) = (vec![pair], Vec::new());
        while !stack.is_empty() {
            // The shared budgets are charged in batches, which keeps threads off them.
            let (before, mut steps) = (found.len(), 0);
            while steps < 1024
                && let Some(pair) = stack.pop()
            {
                self.step(pair, &mut stack, &mut found);
                steps += 1;
            }
            self.work.spend(steps)?;
            self.room.spend(found.len() - before)?;
        }
        Some(found)
    }

    /// Replaces a pair of nodes by the pairs of their children, or by the contacts of two leaves.
    #[inline]
    fn step(&self, [a, b]: [usize; 2], pairs: &mut Vec<[usize; 2]>, found: &mut Vec<[u32; 2]>) {
        let tree = &*self.surface.tree;
        let (first, second) = (&tree.nodes[a], &tree.nodes[b]);
        let mut push = |pair| {
            if self.may_meet(pair) {
                pairs.push(pair);
            }
        };
        match (tree.children(a), tree.children(b)) {
            (Some([p, q]), _) if a == b => [[p, p], [q, q], [p, q]].into_iter().for_each(push),
            (Some(children), other) if other.is_none() || first.half.sum() > second.half.sum() => {
                children.into_iter().for_each(|child| push([child, b]));
            }
            (_, Some(children)) => children.into_iter().for_each(|child| push([a, child])),
            _ => self.compare_leaves([a, b], found),
        }
    }

    fn compare_leaves(&self, [a, b]: [usize; 2], found: &mut Vec<[u32; 2]>) {
        let tree = &*self.surface.tree;
        for f in tree.nodes[a].parts().filter(|&face| self.surface.has(face)) {
            let first = &tree.parts[f];
            let hubs = first.vertices.map(|v| if self.is_flat[v as usize] { v } else { u32::MAX });
            let [low, high] = first.bounds();
            let (low, high) = (low.add_scalar(-self.margin), high.add_scalar(self.margin));
            for g in tree.nodes[b].parts().filter(|&g| a != b || g > f) {
                // Most pairs end here, unpredictably, so the tests are joined without branches.
                let Triangle { corners: [p, q, r], vertices: [u, v, w] } = &tree.parts[g];
                let is_settled = |k: usize| {
                    (hubs[k] == *u)
                        | (hubs[k] == *v)
                        | (hubs[k] == *w)
                        | (lesser(p[k], lesser(q[k], r[k])) > high[k])
                        | (greater(p[k], greater(q[k], r[k])) < low[k])
                };
                if !(is_settled(0) | is_settled(1) | is_settled(2))
                    && self.surface.has(g)
                    && self.touch(f, g)
                {
                    found.push([f as u32, g as u32]);
                }
            }
        }
    }

    #[inline]
    fn may_meet(&self, [a, b]: [usize; 2]) -> bool {
        let (first, second) = (&self.surface.tree.nodes[a], &self.surface.tree.nodes[b]);
        let gaps = (first.centre - second.centre).abs() - first.half - second.half;
        if greater(gaps.x, greater(gaps.y, gaps.z)) > self.margin {
            return false;
        }
        let (ours, theirs) =
            (self.surface.bundles[a].as_deref(), self.surface.bundles[b].as_deref());
        let is_one_fan = |(ours, theirs): (&Bundle, &Bundle)| {
            let is_shared =
                |hub: u32| self.is_flat[hub as usize] && theirs.hubs.contains(&Some(hub));
            ours.hubs.into_iter().flatten().any(is_shared)
        };
        !(ours.zip(theirs).is_some_and(is_one_fan)
            || ours.is_some_and(|ours| ours.is_clear_of(second, theirs, self.margin))
            || theirs.is_some_and(|theirs| theirs.is_clear_of(first, ours, self.margin)))
    }

    #[inline]
    fn touch(&self, f: usize, g: usize) -> bool {
        let (first, second) = (&self.surface.triangles()[f], &self.surface.triangles()[g]);
        let shared = first.vertices.map(|vertex| second.vertices.contains(&vertex));
        let slack = self.surface.slack(f, g);
        let Some(k) = shared.iter().position(|&is_shared| is_shared) else {
            return first.meets(second, slack);
        };
        let vertex = first.vertices[k];
        if let Some(other) = (k + 1..3).find(|&other| shared[other]) {
            return are_folded(first, second, [vertex, first.vertices[other]], slack);
        }
        // What two triangles share beyond a corner reaches the far side of one of them.
        far_side(first, vertex).meets(second, slack) || far_side(second, vertex).meets(first, slack)
    }
}

/// The side opposite a vertex, as a triangle with no area.
fn far_side(triangle: &Triangle, vertex: u32) -> Triangle {
    let k = usize::from(triangle.vertices[1] == vertex)
        + 2 * usize::from(triangle.vertices[2] == vertex);
    Triangle { corners: [1, 2, 2].map(|step| triangle.corners[(k + step) % 3]), ..*triangle }
}

/// Whether two triangles on one edge may lie within `slack` of each other where they overlap.
fn are_folded(first: &Triangle, second: &Triangle, edge: [u32; 2], slack: f64) -> bool {
    let [a, b] = edge.map(|vertex| first.at(vertex));
    let direction = (b - a).normalize();
    // Each is seen along the edge, as the vector to its third corner.
    let [p, q] = [first, second]
        .map(|triangle| (triangle.corners.iter().map(|x| x - a).sum::<Vector>()).cross(&direction));
    p.dot(&q) > 0.0
        && (p.cross(&q).norm() <= slack * p.norm().max(q.norm())
            || first.flush_gap(second, slack).is_some())
}
