//! A hierarchy of axis-aligned boxes.

use std::ops::Range;

use super::vector::{Vector, greater, lesser};

/// The most parts in a leaf.
const LEAF: usize = 4;

/// The depth from which nodes are halved by count, which bounds the whole depth.
const BALANCED_FROM: usize = 64;
const MOST_DEPTH: usize = BALANCED_FROM + 32;

/// What a tree holds.
pub(super) trait Part: Copy + Sync {
    /// The lowest and highest corners of its box.
    fn bounds(&self) -> [Vector; 2];
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) centre: Vector,
    pub(super) half: Vector,
    start: u32,
    end: u32,
    /// The second child, or 0 in a leaf. The first child is the next node.
    second: u32,
}

impl Node {
    /// The positions of all the parts below it.
    pub(super) fn parts(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Debug)]
pub(super) struct Tree<P> {
    /// The root comes first, and each node before its children.
    pub(super) nodes: Vec<Node>,
    pub(super) parts: Vec<P>,
}

impl<P: Part> Tree<P> {
    /// The tree of at least one part. It puts them in an order of its own.
    pub(super) fn new(parts: Vec<P>) -> Self {
        let item = |(part, position): (&P, u32)| {
            let [low, high] = part.bounds();
            Item { sides: [low.x, low.y, low.z, high.x, high.y, high.z], position }
        };
        let mut items: Vec<_> = parts.iter().zip(0..).map(item).collect();
        let mut nodes = Vec::new();
        build(&mut nodes, &mut items, 0, 0);
        Self { nodes, parts: items.iter().map(|item| parts[item.position as usize]).collect() }
    }

    pub(super) fn children(&self, node: usize) -> Option<[usize; 2]> {
        let second = self.nodes[node].second as usize;
        (second != 0).then_some([node + 1, second])
    }

    /// Goes down through the nodes that `enter` accepts, and visits the position of each
    /// part in their leaves. The two closures share `state`. Returns the number of nodes asked about.
    #[inline]
    pub(super) fn search<S>(
        &self,
        state: &mut S,
        enter: impl Fn(&S, &Node) -> bool,
        mut visit: impl FnMut(&mut S, usize),
    ) -> u64 {
        let (mut stack, mut depth, mut index) = ([0; MOST_DEPTH], 0, 0);
        let mut work = 0;
        loop {
            work += 1;
            let node = &self.nodes[index];
            if enter(state, node) {
                if node.second != 0 {
                    stack[depth] = node.second;
                    depth += 1;
                    index += 1;
                    continue;
                }
                node.parts().for_each(|position| visit(state, position));
            }
            if depth == 0 {
                return work;
            }
            depth -= 1;
            index = stack[depth] as usize;
        }
    }

    /// Visits the position of every part that a line may meet, and counts the nodes looked at.
    /// `may_meet` can rule out a node whose box the line passes through.
    #[inline]
    pub(super) fn along(
        &self,
        point: Vector,
        direction: Vector,
        may_meet: impl Fn(&Node) -> bool,
        mut visit: impl FnMut(usize),
    ) -> u64 {
        let (point, inverse): ([f64; 3], [f64; 3]) =
            (point.into(), direction.map(|x| (1.0 / x).clamp(-1e300, 1e300)).into());
        let enter = |_: &(), node: &Node| {
            let slab = |k: usize| {
                let middle = (node.centre[k] - point[k]) * inverse[k];
                let reach = node.half[k] * inverse[k].abs();
                (middle - reach, middle + reach)
            };
            let (x, y, z) = (slab(0), slab(1), slab(2));
            greater(greater(x.0, y.0), z.0) <= lesser(lesser(x.1, y.1), z.1) && may_meet(node)
        };
        self.search(&mut (), enter, |(), position| visit(position))
    }
}

/// The box around some boxes, if there are any.
pub(super) fn hull(boxes: impl Iterator<Item = [Vector; 2]>) -> Option<[Vector; 2]> {
    boxes.reduce(|[a, b], [c, d]| [a.inf(&c), b.sup(&d)])
}

struct Item {
    sides: [f64; 6],
    position: u32,
}

/// Appends the subtree of `items`, which begin at position `start`.
///
/// A box is taken as a point in six dimensions, and the widest of the six ranges is cut
/// in the middle. That parts large boxes from small ones, and far ones from the rest.
fn build(nodes: &mut Vec<Node>, items: &mut [Item], start: usize, depth: usize) {
    let (mut least, mut most) = ([f64::INFINITY; 6], [f64::NEG_INFINITY; 6]);
    for item in &*items {
        least = std::array::from_fn(|k| lesser(least[k], item.sides[k]));
        most = std::array::from_fn(|k| greater(most[k], item.sides[k]));
    }
    let (low, high) = (Vector::from_row_slice(&least[..3]), Vector::from_row_slice(&most[3..]));
    let rounding = (low.abs() + high.abs()).add_scalar(1e-270) * (4.0 * f64::EPSILON);
    let index = nodes.len();
    nodes.push(Node {
        centre: (low + high) / 2.0,
        half: (high - low) / 2.0 + rounding,
        start: start as u32,
        end: (start + items.len()) as u32,
        second: 0,
    });
    if items.len() <= LEAF {
        return;
    }

    let width = |k: usize| most[k] - least[k];
    let side = (1..6).fold(0, |widest, k| if width(k) > width(widest) { k } else { widest });
    let (middle, mut count) = (least[side].midpoint(most[side]), 0);
    for i in 0..items.len() {
        let is_low = items[i].sides[side] < middle;
        items.swap(i, count);
        count += usize::from(is_low);
    }
    if count == 0 || depth >= BALANCED_FROM {
        count = items.len() / 2;
        items.select_nth_unstable_by(count, |a, b| {
            a.sides[side].total_cmp(&b.sides[side]).then(a.position.cmp(&b.position))
        });
    }
    let (first, second) = items.split_at_mut(count);
    build(nodes, first, start, depth + 1);
    nodes[index].second = nodes.len() as u32;
    build(nodes, second, start + count, depth + 1);
}
