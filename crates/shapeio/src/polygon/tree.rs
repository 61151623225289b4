//! A k-d tree over the corners that a polygon has left.

use super::Point;
use crate::error::{Place, Result};
use crate::memory;

const LEAF_CORNERS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Node {
    low: Point,
    high: Point,
    live: u32,
}

/// Node 1 covers all of `order`, and nodes `2i` and `2i + 1` cover the halves of node `i`.
pub(super) struct Tree<'a> {
    corners: &'a [Point],
    order: Vec<u32>,
    nodes: Vec<Node>,
    /// The leaf of each corner, or 0 once it is removed.
    leaves: Vec<u32>,
    /// The number of nodes that searches have visited.
    pub(super) visits: usize,
}

/// A part of the plane.
pub(super) trait Region {
    /// False only if the region has no point in this box.
    fn may_meet(&self, low: Point, high: Point) -> bool;
    fn contains(&self, point: Point) -> bool;
}

impl<'a> Tree<'a> {
    pub(super) fn new(corners: &'a [Point], place: Place) -> Result<Self> {
        let n = corners.len();
        let nodes = 2 * n.div_ceil(LEAF_CORNERS).next_power_of_two();
        let mut tree = Self {
            corners,
            order: memory::collect(0..n as u32, place)?,
            nodes: memory::collect(std::iter::repeat_n(Node::default(), nodes), place)?,
            leaves: memory::collect(std::iter::repeat_n(0, n), place)?,
            visits: 0,
        };
        tree.build(1, 0, n);
        Ok(tree)
    }

    fn build(&mut self, node: usize, start: usize, end: usize) {
        let (corners, order) = (self.corners, &mut self.order[start..end]);
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for [x, y] in order.iter().map(|&i| corners[i as usize]) {
            low = [low[0].min(x), low[1].min(y)];
            high = [high[0].max(x), high[1].max(y)];
        }
        self.nodes[node] = Node { low, high, live: order.len() as u32 };
        if order.len() <= LEAF_CORNERS {
            order.iter().for_each(|&i| self.leaves[i as usize] = node as u32);
            return;
        }
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        let middle = start.midpoint(end);
        order.select_nth_unstable_by(middle - start, |&i, &j| {
            corners[i as usize][axis].total_cmp(&corners[j as usize][axis])
        });
        self.build(2 * node, start, middle);
        self.build(2 * node + 1, middle, end);
    }

    pub(super) fn has(&self, corner: usize) -> bool {
        self.leaves[corner] != 0
    }

    pub(super) fn remove(&mut self, corner: usize) {
        let mut node = std::mem::take(&mut self.leaves[corner]) as usize;
        while node > 0 {
            self.nodes[node].live -= 1;
            node /= 2;
        }
    }

    /// Whether any corner that is left lies in `region`.
    pub(super) fn meets(&mut self, region: &impl Region) -> bool {
        self.search(region, 1, 0, self.order.len())
    }

    fn search(&mut self, region: &impl Region, node: usize, start: usize, end: usize) -> bool {
        self.visits += 1;
        let Node { low, high, live } = self.nodes[node];
        if live == 0 || !region.may_meet(low, high) {
            return false;
        }
        if end - start <= LEAF_CORNERS {
            let mut corners = self.order[start..end].iter().map(|&i| i as usize);
            return corners.any(|i| self.has(i) && region.contains(self.corners[i]));
        }
        let middle = start.midpoint(end);
        self.search(region, 2 * node, start, middle)
            || self.search(region, 2 * node + 1, middle, end)
    }
}
