//! One triangle against planes, lines and other triangles.
//!
//! What is computed for an edge does not depend on which triangle it is seen from, so
//! nothing slips between neighbours.

use super::plane::{Plane, Slice};
use super::tree::{Node, Part, Tree};
use super::vector::{Vector, across, greater, lesser};

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub(super) corners: [Vector; 3],
    /// Numbers for the corners, equal where their positions are.
    pub(super) vertices: [u32; 3],
}

impl Triangle {
    /// The normal whose length is the area.
    #[inline]
    pub(super) fn normal(&self) -> Vector {
        let [a, b, c] = self.corners;
        (b - a).cross(&(c - a)) / 2.0
    }

    /// The image of a point of the unit square, under a map that keeps ratios of areas.
    pub(super) fn point(&self, s: f64, t: f64) -> Vector {
        let [a, b, c] = self.corners;
        a + ((b - a) * (1.0 - t) + (c - a) * t) * s.sqrt()
    }

    /// The position of one of its vertices.
    pub(super) fn at(&self, vertex: u32) -> Vector {
        let [_, b, c] = self.vertices;
        self.corners[if vertex == b { 1 } else { 2 * usize::from(vertex == c) }]
    }

    fn edges(&self) -> [Vector; 3] {
        let [a, b, c] = self.corners;
        [b - a, c - b, a - c]
    }

    pub(super) fn longest_edge(&self) -> Vector {
        let longer = |a: Vector, b: Vector| if a.norm_squared() > b.norm_squared() { a } else { b };
        let [a, b, c] = self.edges();
        longer(a, longer(b, c))
    }

    /// Whether no axis shows a gap of more than `near` between two triangles, by the separating
    /// axis theorem. The axes that most often part neighbours on a surface come first.
    pub(super) fn meets(&self, other: &Self, near: f64) -> bool {
        let corners = [self, other].map(|triangle| triangle.corners.map(|x| x - self.corners[0]));
        let separates = |axis: Vector| {
            let [first, second] = corners.map(|corners| {
                let [a, b, c] = corners.map(|x| x.dot(&axis));
                (lesser(a, lesser(b, c)), greater(a, greater(b, c)))
            });
            let gap = greater(first.0 - second.1, second.0 - first.1);
            gap > 0.0 && gap * gap > near * near * axis.norm_squared()
        };
        let (ours, theirs) = (self.edges(), other.edges());
        let (m, n) = (ours[0].cross(&ours[1]), theirs[0].cross(&theirs[1]));
        let across = |a: &Vector, edges: &[Vector; 3]| edges.iter().any(|b| separates(a.cross(b)));
        !(across(&m, &ours)
            || across(&n, &theirs)
            || separates(m)
            || separates(n)
            || across(&m, &theirs)
            || across(&n, &ours)
            || ours.iter().any(|edge| across(edge, &theirs)))
    }

    /// The widest gap between two triangles that are *flush*: one lies over the other, and is
    /// nowhere more than `near` from it there. The order of the two does not matter.
    pub(super) fn flush_gap(&self, other: &Self, near: f64) -> Option<f64> {
        // The larger has the more accurate plane.
        let rank = |triangle: &Self| (triangle.normal().norm_squared(), triangle.vertices);
        let (base, top) = if rank(self) > rank(other) { (self, other) } else { (other, self) };
        let normal = base.normal().try_normalize(0.0)?;
        // However narrow it is, a triangle that stands on another does not lie on it.
        if 2.0 * normal.dot(&top.normal()).abs() < top.normal().norm() {
            return None;
        }
        let mut over = top.corners.to_vec();
        for (corner, edge) in base.corners.iter().zip(base.edges()) {
            let (inward, polygon) = (normal.cross(&edge), std::mem::take(&mut over));
            for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                let (h, k) = ((a - corner).dot(&inward), (b - corner).dot(&inward));
                over.extend((h > 0.0).then_some(*a));
                over.extend(((h > 0.0) != (k > 0.0)).then(|| a + (b - a) * (h / (h - k))));
            }
        }
        let gaps = over.iter().map(|point| (point - base.corners[0]).dot(&normal).abs());
        gaps.reduce(greater).filter(|&gap| gap <= near)
    }
}

impl Part for Triangle {
    #[inline]
    fn bounds(&self) -> [Vector; 2] {
        let [a, b, c] = self.corners;
        [
            Vector::from_fn(|k, _| lesser(a[k], lesser(b[k], c[k]))),
            Vector::from_fn(|k, _| greater(a[k], greater(b[k], c[k]))),
        ]
    }
}

impl Slice for Triangle {
    fn anchor(&self) -> Vector {
        self.corners[0]
    }

    #[inline]
    fn slice(&self, plane: &Plane) -> Option<[f64; 2]> {
        let [a, b, c] = &self.corners;
        let height = |corner: &Vector| corner.dot(&plane.normal) - plane.offset;
        let heights = [height(a), height(b), height(c)];
        let above = |i: usize| heights[i] > 0.0;
        if (above(0) == above(1)) & (above(1) == above(2)) {
            return None;
        }
        let alone = usize::from(above(0) == above(2)) + 2 * usize::from(above(0) == above(1));
        let crossing = |other: usize| {
            let (h, k) = (heights[alone], heights[other]);
            let (x, y) =
                (self.corners[alone].dot(&plane.axis), self.corners[other].dot(&plane.axis));
            (h * y - k * x) / (h - k)
        };
        let (p, q) = (crossing((alone + 1) % 3), crossing((alone + 2) % 3));
        Some([lesser(p, q), greater(p, q)])
    }
}

/// Where a line passes through a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing {
    /// The triangle's position in the tree.
    pub(super) triangle: usize,
    /// The signed distance from the line's own point.
    pub(super) distance: f64,
    /// Whether the line runs the way of the triangle's normal.
    pub(super) is_forward: bool,
}

impl Tree<Triangle> {
    /// Visits the crossings of the line through `point` along a unit vector, and counts the
    /// nodes looked at.
    #[inline]
    pub(super) fn cross(
        &self,
        point: Vector,
        direction: Vector,
        visit: impl FnMut(Crossing),
    ) -> u64 {
        self.cross_within(point, direction, |_| true, visit)
    }

    /// [`cross`](Self::cross), within the nodes that `may_meet` accepts.
    #[inline]
    pub(super) fn cross_within(
        &self,
        point: Vector,
        direction: Vector,
        may_meet: impl Fn(&Node) -> bool,
        mut visit: impl FnMut(Crossing),
    ) -> u64 {
        let [x, y] = across(direction);
        self.along(point, direction, may_meet, |triangle| {
            let [a, b, c] = &self.parts[triangle].corners;
            let (a, b, c) = (a - point, b - point, c - point);
            let area = |p: &Vector, q: &Vector| p.dot(&x) * q.dot(&y) - p.dot(&y) * q.dot(&x);
            let (u, v, w) = (area(&b, &c), area(&c, &a), area(&a, &b));
            let is_forward = (u > 0.0) & (v > 0.0) & (w > 0.0);
            if is_forward | ((u < 0.0) & (v < 0.0) & (w < 0.0)) {
                let distance = (a * u + b * v + c * w).dot(&direction) / (u + v + w);
                visit(Crossing { triangle, distance, is_forward });
            }
        })
    }
}
