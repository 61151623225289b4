//! One triangle against planes and lines.
//!
//! What is computed for an edge does not depend on which triangle it is seen from, so
//! nothing slips between neighbours.

use super::plane::{Plane, Slice};
use super::tree::{Part, Tree};
use super::vector::{Vector, across, greater, lesser};

#[derive(Clone, Copy, Debug)]
pub(super) struct Triangle {
    pub(super) corners: [Vector; 3],
    /// Numbers for the corners, equal where their positions are.
    pub(super) vertices: [u32; 3],
}

impl Triangle {
    /// The normal whose length is the area.
    pub(super) fn normal(&self) -> Vector {
        let [a, b, c] = self.corners;
        (b - a).cross(&(c - a)) / 2.0
    }

    /// The image of a point of the unit square, under a map that keeps ratios of areas.
    pub(super) fn point(&self, s: f64, t: f64) -> Vector {
        let [a, b, c] = self.corners;
        a + ((b - a) * (1.0 - t) + (c - a) * t) * s.sqrt()
    }

    /// Whether no axis shows a gap of more than `near` between two triangles.
    pub(super) fn meets(&self, other: &Self, near: f64) -> bool {
        let separates = |axis: Vector| {
            let span = |triangle: &Self| {
                let [a, b, c] = triangle.corners.map(|x| (x - self.corners[0]).dot(&axis));
                (lesser(a, lesser(b, c)), greater(a, greater(b, c)))
            };
            let (first, second) = (span(self), span(other));
            greater(first.0 - second.1, second.0 - first.1) > near * axis.norm()
        };
        let sides = |triangle: &Self| {
            let [a, b, c] = triangle.corners;
            [b - a, c - b, a - c, triangle.normal()]
        };
        let (ours, theirs) = (sides(self), sides(other));
        let separated = |first: &[Vector; 4], second: &[Vector; 4]| {
            first.iter().any(|a| second.iter().any(|b| separates(a.cross(b))))
        };
        !(separates(ours[3]) || separates(theirs[3]) || separated(&ours, &theirs))
    }
}

impl Part for Triangle {
    fn bounds(&self) -> [Vector; 2] {
        let [a, b, c] = self.corners;
        [a.inf(&b).inf(&c), a.sup(&b).sup(&c)]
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
        mut visit: impl FnMut(Crossing),
    ) -> u64 {
        let [x, y] = across(direction);
        self.along(point, direction, |triangle| {
            let [a, b, c] = &self.parts[triangle].corners;
            let (a, b, c) = (a - point, b - point, c - point);
            let turn = |p: &Vector, q: &Vector| p.dot(&x) * q.dot(&y) - p.dot(&y) * q.dot(&x);
            let (u, v, w) = (turn(&b, &c), turn(&c, &a), turn(&a, &b));
            let is_forward = (u > 0.0) & (v > 0.0) & (w > 0.0);
            if is_forward | ((u < 0.0) & (v < 0.0) & (w < 0.0)) {
                let distance = (a * u + b * v + c * w).dot(&direction) / (u + v + w);
                visit(Crossing { triangle, distance, is_forward });
            }
        })
    }
}
