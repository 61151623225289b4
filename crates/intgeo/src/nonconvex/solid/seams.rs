//! Closing the cracks that rounding and T-junctions leave.
//!
//! Only the edges along a crack and their vertices take part, so a closed mesh is never changed.

use std::collections::BTreeMap;

use super::edges::{Edges, Side};
use crate::nonconvex::tree::{Node, Part, Tree};
use crate::nonconvex::triangle::Triangle;
use crate::nonconvex::vector::Vector;
use crate::parallel;

/// Narrow gaps are closed first, so that a wide reach cannot spoil fine detail that a narrow one
/// mends. A round ends where the next gap is this many times wider than all before it.
const ROUND: f64 = 8.0;

/// Gaps below this fraction of the reach all belong to the first round.
const FIRST_ROUND: f64 = 1.0 / 1024.0;

/// Welding takes at most five rounds and splitting as many. The rest is for what they uncover.
const MOST_ROUNDS: usize = 12;

/// The most free edges that one join is expected to mend. With fewer joins the mesh stays open
/// whatever is done, as a soup does whose triangles come close here and there by chance.
const MOST_MENDED: usize = 256;

/// The most that a vertex moves, as a fraction of its longest edge along a crack. It keeps a
/// small open surface from shrinking to a closed one.
const MOST_MOVE: f64 = 0.25;

/// What was changed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seams {
    /// The widest gap that was closed.
    pub(super) gap: f64,
    /// The length of the edges along cracks.
    pub(super) length: f64,
}

/// The triangles with gaps up to `reach` closed, or `None` if there are no such gaps or the time
/// runs out.
pub(super) fn close(
    triangles: &[Triangle],
    edges: &Edges,
    reach: f64,
) -> Option<(Vec<Triangle>, Seams)> {
    let mut cracks = Cracks::of(triangles, edges)?;
    let mut seams = Seams { gap: 0.0, length: cracks.length() };
    let mut closed: Option<Vec<Triangle>> = None;
    for _ in 0..MOST_ROUNDS {
        let current = closed.as_deref().unwrap_or(triangles);
        let welds = cracks.welds(reach)?;
        let is_enough = |joins: usize| joins > 0 && MOST_MENDED * joins >= cracks.free_edges;
        let splits = if is_enough(welds.len()) { Vec::new() } else { cracks.splits(reach)? };
        if !is_enough(welds.len() + splits.len()) {
            break;
        }
        let (next, gap) = if welds.is_empty() {
            let splits = narrowest(splits, reach);
            (split(current, &splits), widest(&splits))
        } else {
            let welds = narrowest(welds, reach);
            (weld(current, &welds), widest(&welds))
        };
        seams.gap = seams.gap.max(gap);
        let next = closed.insert(next);
        let Some(left) = Cracks::of(next, &Edges::new(next)) else { break };
        cracks = left;
    }
    Some((closed?, seams))
}

/// A vertex on a crack.
#[derive(Clone, Copy)]
struct Vertex {
    number: u32,
    position: Vector,
    /// The furthest that it may move.
    freedom: f64,
}

impl Part for Vertex {
    fn bounds(&self) -> [Vector; 2] {
        [self.position; 2]
    }
}

/// A vertex that lies `gap` from something that it should be joined to.
struct Join<T> {
    vertex: Vertex,
    to: T,
    gap: f64,
}

/// A place on an edge: its ends, and the distance from the first.
type Place = ([u32; 2], f64);

struct Cracks {
    edges: Vec<[Vertex; 2]>,
    vertices: Tree<Vertex>,
    /// How many of the edges have a single triangle.
    free_edges: usize,
}

impl Cracks {
    /// An edge with an odd number of triangles shows a crack. If there is one, an edge that more
    /// triangles run up than down may be two cracks that coincide, and is taken too.
    fn of(triangles: &[Triangle], edges: &Edges) -> Option<Self> {
        edges.fans().find(|fan| fan.len() % 2 == 1)?;
        let flow = |side: &Side| side.way() * edges.copies[side.face()].net().signum();
        let is_crack = |fan: &&[Side]| fan.len() % 2 == 1 || fan.iter().map(flow).sum::<i64>() != 0;
        let ends = |fan: &[Side]| {
            let [a, b] = fan[0].ends.map(|number| (number, triangles[fan[0].face()].at(number)));
            let freedom = MOST_MOVE * (a.1 - b.1).norm();
            [a, b].map(|(number, position)| Vertex { number, position, freedom })
        };
        let free_edges = edges.fans().filter(|fan| fan.len() == 1).count();
        let edges: Vec<_> = edges.fans().filter(is_crack).map(ends).collect();
        let mut vertices = edges.as_flattened().to_vec();
        vertices
            .sort_unstable_by(|a, b| a.number.cmp(&b.number).then(b.freedom.total_cmp(&a.freedom)));
        vertices.dedup_by_key(|vertex| vertex.number);
        Some(Self { edges, vertices: Tree::new(vertices), free_edges })
    }

    fn length(&self) -> f64 {
        self.edges.iter().map(|[a, b]| (a.position - b.position).norm()).sum()
    }

    /// For each vertex, the nearest one within reach that has a lower number.
    fn welds(&self, reach: f64) -> Option<Vec<Join<Vertex>>> {
        let nearest = |&vertex: &Vertex| {
            let mut best = (reach.min(vertex.freedom), None);
            let enter = |best: &(f64, _), node: &Node| {
                ((node.centre - vertex.position).abs() - node.half).max() <= best.0
            };
            self.vertices.search(&mut best, enter, |best, position| {
                let other = &self.vertices.parts[position];
                let gap = (other.position - vertex.position).norm();
                if other.number < vertex.number && gap <= best.0.min(other.freedom) {
                    *best = (gap, Some(position));
                }
            });
            Some(Box::new(Join { vertex, to: self.vertices.parts[best.1?], gap: best.0 }))
        };
        let joins = parallel::try_map(&self.vertices.parts, |vertex| Some(nearest(vertex)))?;
        Some(joins.into_iter().flatten().map(|join| *join).collect())
    }

    /// The vertices that lie within reach of an edge, between its ends.
    fn splits(&self, reach: f64) -> Option<Vec<Join<Place>>> {
        let on_edge = |[a, b]: &[Vertex; 2]| {
            let (middle, half) = ((a.position + b.position) / 2.0, (b.position - a.position) / 2.0);
            let (length, reach) = (2.0 * half.norm(), reach.min(MOST_MOVE * half.norm()));
            let direction = half.normalize();
            let enter = |_: &Vec<_>, node: &Node| {
                let offset = node.centre - middle;
                (offset.abs() - node.half - half.abs()).max() <= reach
                    && offset.cross(&direction).norm() <= node.half.norm() + reach
            };
            let mut joins = Vec::new();
            self.vertices.search(&mut joins, enter, |joins, position| {
                let vertex = self.vertices.parts[position];
                let offset = vertex.position - a.position;
                let (along, gap) = (offset.dot(&direction), offset.cross(&direction).norm());
                let is_between = gap < along && gap < length - along && vertex.number != b.number;
                if is_between && gap <= reach.min(vertex.freedom) {
                    joins.push(Join { vertex, to: ([a.number, b.number], along), gap });
                }
            });
            Some(joins)
        };
        Some(parallel::try_map(&self.edges, on_edge)?.into_iter().flatten().collect())
    }
}

/// The joins of the next round.
fn narrowest<T>(mut joins: Vec<Join<T>>, reach: f64) -> Vec<Join<T>> {
    joins.sort_by(|a, b| a.gap.total_cmp(&b.gap));
    let is_alike = |a: &Join<T>, b: &Join<T>| b.gap <= (ROUND * a.gap).max(FIRST_ROUND * reach);
    let count = joins.chunk_by(is_alike).next().map_or(0, <[_]>::len);
    joins.truncate(count);
    joins
}

fn widest<T>(joins: &[Join<T>]) -> f64 {
    joins.iter().fold(0.0, |widest, join| join.gap.max(widest))
}

fn weld(triangles: &[Triangle], joins: &[Join<Vertex>]) -> Vec<Triangle> {
    let mut joins: Vec<_> = joins.iter().map(|join| (join.vertex.number, join.to)).collect();
    joins.sort_unstable_by_key(|join| join.0);
    // Each vertex goes to a lower one, whose own place is settled by then.
    let mut moves: Vec<Option<Vertex>> = vec![None; joins[joins.len() - 1].0 as usize + 1];
    for (number, to) in joins {
        moves[number as usize] = Some(moves[to.number as usize].unwrap_or(to));
    }
    let moved = |&(mut triangle): &Triangle| {
        for (corner, number) in triangle.corners.iter_mut().zip(&mut triangle.vertices) {
            if let Some(Some(to)) = moves.get(*number as usize) {
                (*corner, *number) = (to.position, to.number);
            }
        }
        triangle
    };
    triangles.iter().map(moved).collect()
}

/// Divides each triangle at the vertices on its edges.
fn split(triangles: &[Triangle], joins: &[Join<Place>]) -> Vec<Triangle> {
    let mut inner: BTreeMap<[u32; 2], Vec<(f64, Vertex)>> = BTreeMap::new();
    for &Join { vertex, to: (ends, along), .. } in joins {
        inner.entry(ends).or_default().push((along, vertex));
    }
    inner.values_mut().for_each(|on_edge| on_edge.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let ends = |triangle: &Triangle, k: usize| {
        let (a, b) = (triangle.vertices[k], triangle.vertices[(k + 1) % 3]);
        [a.min(b), a.max(b)]
    };

    let mut done = Vec::with_capacity(triangles.len() + joins.len());
    for &whole in triangles {
        // Edges are taken in their own order, so that copies of a triangle are divided alike.
        let mut edges = [0, 1, 2].map(|k| ends(&whole, k));
        edges.sort_unstable();
        let first = done.len();
        done.push(whole);
        for (edge, on_edge) in edges.iter().filter_map(|edge| inner.get_key_value(edge)) {
            let mut sides = (first..done.len()).flat_map(|i| [(i, 0), (i, 1), (i, 2)]);
            let Some((i, k)) = sides.find(|&(i, k)| ends(&done[i], k) == *edge) else { continue };
            let mut rest = done[i];
            let [low, high] =
                if rest.vertices[k] == edge[0] { [k, (k + 1) % 3] } else { [(k + 1) % 3, k] };
            for (_, vertex) in on_edge {
                let mut piece = rest;
                (piece.corners[high], piece.vertices[high]) = (vertex.position, vertex.number);
                (rest.corners[low], rest.vertices[low]) = (vertex.position, vertex.number);
                done.push(piece);
            }
            done[i] = rest;
        }
    }
    done
}
