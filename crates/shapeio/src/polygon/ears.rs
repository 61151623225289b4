//! Ear clipping, shortest diagonal first.
//!
//! Cutting off a corner replaces two edges with one, so every edge of the outline ends up in a
//! triangle whichever corners are cut. The tests only see to it that no triangles overlap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tree::{Region, Tree};
use super::{Outline, Point, SLIVER, area, is_plump, squared_distance};
use crate::error::{Fault, Place, Result};
use crate::memory;

/// The steps allowed for each corner, which keeps the time linear in the size of the file.
const STEPS_PER_CORNER: usize = 1000;

/// What an ear has to satisfy. Each standard holds until no ear meets it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standard {
    /// It is no sliver, and leaves none behind.
    Plump,
    /// No other corner is inside it or on its edges.
    Clear,
    /// No other corner is strictly inside it.
    Touching,
    /// Nothing: the outline crosses itself, or has no area left.
    Forced,
}

pub(super) fn clip(
    corners: &[Point],
    place: Place,
    emit: impl FnMut([usize; 3]),
) -> Result<Outline> {
    let n = corners.len();
    let mut ring = Ring {
        corners,
        links: memory::collect((0..n).map(|i| [(i + n - 1) % n, (i + 1) % n]), place)?,
        len: n,
        first: 0,
        tree: Tree::new(corners, place)?,
        queue: BinaryHeap::new(),
        steps: 0,
        forward: 0.0,
        backward: 0.0,
        emit,
    };
    // A pass queues each corner once, and each cut takes one entry and adds two.
    ring.queue.try_reserve(2 * n).map_err(|_| memory::exhausted(32 * n, place))?;
    for standard in [Standard::Plump, Standard::Clear, Standard::Touching, Standard::Forced] {
        while ring.len > 2 && ring.pass(standard, place)? {}
    }
    Ok(if ring.backward > 1e-9 * ring.forward { Outline::Crossing } else { Outline::Simple })
}

/// The corners that are left, as a doubly linked ring.
struct Ring<'a, F> {
    corners: &'a [Point],
    /// The corners before and after each corner.
    links: Vec<[usize; 2]>,
    len: usize,
    first: usize,
    tree: Tree<'a>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    steps: usize,
    /// The areas cut off so far that face with the polygon and against it.
    forward: f64,
    backward: f64,
    emit: F,
}

impl<F: FnMut([usize; 3])> Ring<'_, F> {
    /// Tries every corner, and again whenever a neighbour is cut. Returns whether any was cut.
    fn pass(&mut self, standard: Standard, place: Place) -> Result<bool> {
        let before = self.len;
        let mut corner = self.first;
        for _ in 0..self.len {
            self.enqueue(corner);
            corner = self.links[corner][1];
        }
        while self.len > 2
            && let Some(Reverse((rank, corner))) = self.queue.pop()
        {
            self.steps += 1;
            let n = self.corners.len();
            if self.steps + self.tree.visits > STEPS_PER_CORNER * n {
                let cause = format!("this polygon of {n} corners is too tangled to triangulate");
                return Err(Fault::too_large(place, cause));
            }
            let current = self.tree.has(corner) && rank == self.rank(corner);
            if current && (rank == 0 || self.is_ear(corner, standard)) {
                self.cut(corner);
            }
        }
        Ok(self.len < before)
    }

    fn triangle(&self, corner: usize) -> [Point; 3] {
        let [before, after] = self.links[corner];
        [before, corner, after].map(|i| self.corners[i])
    }

    /// The order of cutting: 0 for a repeated corner or the tip of a spike of no width, which
    /// must go before it can make the outside look like an ear, then by length of the diagonal.
    fn rank(&self, corner: usize) -> u64 {
        let [a, b, c] = self.triangle(corner);
        let turns_back = (a[0] - b[0]) * (c[0] - b[0]) + (a[1] - b[1]) * (c[1] - b[1]) >= 0.0;
        if turns_back && area(a, b, c) == 0.0 { 0 } else { squared_distance(a, c).to_bits() + 1 }
    }

    fn enqueue(&mut self, corner: usize) {
        self.queue.push(Reverse((self.rank(corner), corner)));
    }

    fn is_ear(&mut self, corner: usize, standard: Standard) -> bool {
        let [a, b, c] = self.triangle(corner);
        let (turns_left, slack) = match standard {
            Standard::Plump => (is_plump(a, b, c), SLIVER),
            Standard::Clear | Standard::Touching => (area(a, b, c) > 0.0, 0.0),
            Standard::Forced => return true,
        };
        turns_left && !self.tree.meets(&Ear::new([a, b, c], slack, standard == Standard::Touching))
    }

    fn cut(&mut self, corner: usize) {
        let [before, after] = self.links[corner];
        let [a, b, c] = self.triangle(corner);
        (self.emit)([before, corner, after]);
        let area = area(a, b, c);
        self.forward += area.max(0.0);
        self.backward -= area.min(0.0);
        self.links[before][1] = after;
        self.links[after][0] = before;
        self.tree.remove(corner);
        (self.len, self.first) = (self.len - 1, after);
        self.enqueue(before);
        self.enqueue(after);
    }
}

/// The region that must be free of other corners for a triangle to be cut off.
struct Ear {
    corners: [Point; 3],
    /// The least area that a point of the region spans with each edge.
    floors: [f64; 3],
    low: Point,
    high: Point,
}

impl Ear {
    /// The triangle, moved out at its diagonal by `slack` times its length; if `open`, without
    /// its edges.
    fn new(corners: [Point; 3], slack: f64, open: bool) -> Self {
        let [a, b, c] = corners;
        let diagonal = squared_distance(a, c);
        let margin = slack * diagonal.sqrt();
        let floor = if open { f64::MIN_POSITIVE } else { 0.0 };
        Self {
            corners,
            floors: [floor, floor, floor - slack * diagonal],
            low: [0, 1].map(|i| a[i].min(b[i]).min(c[i]) - margin),
            high: [0, 1].map(|i| a[i].max(b[i]).max(c[i]) + margin),
        }
    }
}

impl Region for Ear {
    fn may_meet(&self, low: Point, high: Point) -> bool {
        (0..2).all(|i| low[i] <= self.high[i] && self.low[i] <= high[i])
            && (0..3).all(|i| {
                let (p, q) = (self.corners[i], self.corners[(i + 1) % 3]);
                let x = if q[1] > p[1] { low[0] } else { high[0] };
                let y = if q[0] > p[0] { high[1] } else { low[1] };
                area(p, q, [x, y]) >= self.floors[i]
            })
    }

    /// Copies of the triangle's own corners, as at the ends of a keyhole's slit, do not count.
    fn contains(&self, point: Point) -> bool {
        !self.corners.contains(&point) && self.may_meet(point, point)
    }
}
