//! The least box that has two adjacent faces flush with two given edges.
//!
//! Let u(s) run along the chord of the first edge's arc. The normal of the second edge that is
//! perpendicular to it is v(s) = |u·n| m + |u·m| n, where m and n are the ends of that edge's arc
//! and lie on opposite sides of the plane normal to u. Both are linear in s. For any three vectors
//! a, b and c that each join two vertices, the box along u, v and u × v has the volume
//!
//! V(s) ≥ (a·u)(b·v)(c·(u × v)) / (|u|² |v|²),
//!
//! with equality where those vertices touch the box. The numerator N and the denominator D are
//! quartics. So V ≥ L on a whole interval if each Bernstein coefficient of N − L·D is positive.
//! Intervals that fail this test are bisected, which is a branch and bound with L the best volume.

use super::skeleton::{Axes, Skeleton, Vector};
use super::table::Table;

/// The relative accuracy of the volume, for a box that is not thin.
const TOLERANCE: f64 = 5e-13;

/// An interval that is halved this often is as short as rounding allows.
const MOST_DEPTH: u32 = 52;

/// The parameter along the first edge's arc can resolve the second's normals only if the cosine
/// between the edges is not small. Below this, the pair is searched in both orders.
const NEARLY_PERPENDICULAR: f64 = 0.01;

/// The vectors u and v at one value of s.
type Pair = [Vector; 2];

/// The search among the boxes that are flush with one edge.
pub(super) struct Search<'a> {
    skeleton: &'a Skeleton,
    table: &'a Table,
    /// The lowest and the highest vertex along each axis of the last box that was measured.
    contacts: [[usize; 2]; 3],
    /// The least volume so far.
    volume: f64,
    best: Option<Axes>,
}

impl<'a> Search<'a> {
    pub(super) const fn new(skeleton: &'a Skeleton, table: &'a Table, volume: f64) -> Self {
        Self { skeleton, table, contacts: [[0; 2]; 3], volume, best: None }
    }

    /// The least box that is flush with the edge of this arc and with that of a later one, if any
    /// is smaller than the volume given.
    pub(super) fn run(mut self, index: usize) -> Option<Axes> {
        let Skeleton { normals, arcs, .. } = self.skeleton;
        let ends = arcs[index].ends.map(|end| normals[end]);
        let heights = |normal: &Vector| ends.map(|u| u.dot(normal));
        // A bit for each end of this arc, set if a normal is on its side. Another arc holds a normal
        // that is perpendicular to some u only if its four bits are not all alike.
        let bits = |[a, b]: [f64; 2]| u8::from(a > 0.0) | u8::from(b > 0.0) << 1;
        let sides: Vec<u8> = normals.iter().map(heights).map(bits).collect();
        for (other, arc) in arcs.iter().enumerate() {
            // One test for both 0000 and 1111 is a branch that the processor can predict.
            let crosses = !(sides[arc.ends[0]] | sides[arc.ends[1]] << 2).is_multiple_of(0b1111);
            let cosine = || arc.along.dot(&arcs[index].along).abs();
            if crosses && (other >= index || cosine() < NEARLY_PERPENDICULAR) {
                let others = arc.ends.map(|end| normals[end]);
                self.pair(&ends, others, others.each_ref().map(heights));
            }
        }
        self.best
    }

    /// Searches the parts of the arc `ends` whose normal planes cross the arc from `m` to `n`.
    /// `heights` has u·m and u·n at both ends.
    fn pair(&mut self, ends: &Pair, [m, n]: Pair, heights: [[f64; 2]; 2]) {
        let root = |[a, b]: [f64; 2]| if (a > 0.0) == (b > 0.0) { 1.0 } else { a / (a - b) };
        let [first, second] = heights.map(root);
        let cuts = [0.0, first.min(second), first.max(second), 1.0];
        // The two heights have opposite signs on every other part.
        let starts_opposite = (heights[0][0] > 0.0) != (heights[1][0] > 0.0);
        for part in (usize::from(!starts_opposite)..3).step_by(2) {
            let at = |s: f64| {
                let [on_m, on_n] = heights.map(|[a, b]| (a * (1.0 - s) + b * s).abs());
                [ends[0].lerp(&ends[1], s), m * on_n + n * on_m]
            };
            if part == 0 || cuts[part] < 1.0 {
                self.bisect([at(cuts[part]), at(cuts[part + 1])], 0);
            }
        }
    }

    /// Searches from one pair of normals to another.
    fn bisect(&mut self, [from, to]: [Pair; 2], depth: u32) {
        let middle @ [u, v] = [0, 1].map(|i| (from[i] + to[i]) / 2.0);
        // Most boxes are so much larger than the best that the table's vertices prove it.
        let rough = [u, v, u.cross(&v)].map(|axis| self.table.contacts(&axis));
        let spans = rough.map(|contacts| self.skeleton.span(contacts));
        if depth == MOST_DEPTH || is_above(&from, &to, &spans, self.volume * (1.0 - TOLERANCE)) {
            return;
        }
        if !is_above(&middle, &middle, &spans, self.volume) {
            let before = self.volume;
            let Some((spans, bar)) = self.try_box(&middle) else { return };
            if self.volume < before {
                // The least is often at an end, where the box lies on a whole face.
                self.try_box(&from);
                self.try_box(&to);
            }
            if is_above(&from, &to, &spans, bar) {
                return;
            }
        }
        self.bisect([from, middle], depth + 1);
        self.bisect([middle, to], depth + 1);
    }

    /// Measures one box, unless v is 0. It returns the vectors between its contacts, and the volume
    /// below which such a box is clearly better than the best.
    fn try_box(&mut self, [u, v]: &Pair) -> Option<([Vector; 3], f64)> {
        let u = u.normalize();
        let w = u.cross(v).try_normalize(1e-100)?;
        let axes = [u, w.cross(&u), w];
        let spans: [Vector; 3] = std::array::from_fn(|i| {
            // Near the normal of a large face the table is poor, and the last box is a better start.
            let (rough, last) = (self.table.contacts(&axes[i]), &mut self.contacts[i]);
            for (side, sign) in [-1.0, 1.0].into_iter().enumerate() {
                if sign * self.skeleton.span([last[side], rough[side]]).dot(&axes[i]) > 0.0 {
                    last[side] = rough[side];
                }
            }
            self.skeleton.touch(&axes[i], last)
        });
        let extents = Vector::from_fn(|i, _| spans[i].dot(&axes[i]));
        // Each extent has a rounding error in proportion to the longest, which matters in a thin box.
        let margin = TOLERANCE + 16.0 * f64::EPSILON * extents.max() / extents.min();
        // A box that does not become the best exceeds the returned bound by half of the margin.
        // Without that gap, rounding could leave a whole interval neither better nor ruled out,
        // however short.
        if extents.product() < self.volume * (1.0 - margin / 2.0) {
            (self.volume, self.best) = (extents.product(), Some(axes));
        }
        Some((spans, self.volume * (1.0 - margin)))
    }
}

/// Whether the bound from `a`, `b` and `c` is at least `bar` from one end to the other.
fn is_above([u0, v0]: &Pair, [u1, v1]: &Pair, [a, b, c]: &[Vector; 3], bar: f64) -> bool {
    let ([a0, a1], [b0, b1]) = ([a.dot(u0), a.dot(u1)], [b.dot(v0), b.dot(v1)]);
    let (c0, c1) = (c.cross(u0), c.cross(u1));
    let numerator = product(
        [a0 * b0, a0 * b1 + a1 * b0, a1 * b1],
        [c0.dot(v0), c0.dot(v1) + c1.dot(v0), c1.dot(v1)],
    );
    let square = |p: &Vector, q: &Vector| [p.dot(p), 2.0 * p.dot(q), q.dot(q)];
    let denominator = product(square(u0, u1), square(v0, v1));
    numerator.iter().zip(denominator).all(|(&n, d)| n >= bar * d)
}

/// The product of two quadratics, each in the basis sᵏ (1 − s)^(degree − k).
fn product([a, b, c]: [f64; 3], [p, q, r]: [f64; 3]) -> [f64; 5] {
    [a * p, a * q + b * p, a * r + b * q + c * p, b * r + c * q, c * r]
}
