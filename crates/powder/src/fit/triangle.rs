//! Spherical triangles, as flat ones that are seen from the centre of the sphere.

use nalgebra::Vector3;

/// Coordinates (s, t) in a triangle whose corners are (0, 0), (1, 0) and (0, 1).
pub(crate) type Local = [f64; 2];

/// The most times that a triangle is quartered. Its nodes are then some 10⁻¹³ apart.
const MOST_DEPTH: i32 = 40;

/// A part of one of the flat triangles that span the fundamental zone.
///
/// Its corners and nodes have dyadic barycentric coordinates in that root, which floating point
/// holds exactly. So a node has the same bits in every triangle that has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Triangle {
    root: [Vector3<f64>; 3],
    corners: [Vector3<f64>; 3],
    depth: i32,
}

impl Triangle {
    /// The triangles of a zone, whose sides are at most 90°. Corners that differ only by rounding
    /// are made equal, so that neighbours share the nodes of their common side.
    pub(crate) fn roots(zone: &[[[f64; 3]; 3]]) -> Vec<Self> {
        let all = || zone.iter().flatten().map(|&corner| Vector3::from(corner));
        let weld = |corner: [f64; 3]| {
            let own = Vector3::from(corner);
            all().find(|other| (other - own).norm() < 1e-12).unwrap_or(own)
        };
        let corners = [Vector3::x(), Vector3::y(), Vector3::z()];
        zone.iter().map(|root| Self { root: root.map(weld), corners, depth: 0 }).collect()
    }

    /// The four triangles between the corners and the middles of the sides.
    pub(crate) fn quarters(&self) -> [Self; 4] {
        let [a, b, c] = self.corners;
        let [ab, bc, ca] = [(a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0];
        [[a, ab, ca], [b, bc, ab], [c, ca, bc], [bc, ca, ab]].map(|corners| Self {
            root: self.root,
            corners,
            depth: self.depth + 1,
        })
    }

    pub(crate) const fn can_split(&self) -> bool {
        self.depth < MOST_DEPTH
    }

    /// The point of the flat triangle, which is not a unit vector.
    pub(crate) fn point(&self, [s, t]: Local) -> Vector3<f64> {
        let ([a, b, c], [u, v, w]) = (self.corners, self.root);
        let shares = a + (b - a) * s + (c - a) * t;
        u * shares.x + v * shares.y + w * shares.z
    }

    /// The solid angle Ω, from tan(Ω/2) = |a·(b × c)|/(1 + a·b + b·c + c·a) for unit corners.
    pub(crate) fn area(&self) -> f64 {
        let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|corner| self.point(corner));
        // The root's determinant, scaled, does not cancel as that of a tiny triangle would.
        let [u, v, w] = self.root;
        let flat = libm::scalbn(u.dot(&v.cross(&w)).abs(), -2 * self.depth);
        let volume = flat / corners.iter().map(Vector3::norm).product::<f64>();
        let [a, b, c] = corners.map(|corner| corner.normalize());
        2.0 * libm::atan2(volume, 1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a))
    }

    /// An upper bound, in radians, on the angle from any direction in the triangle to the nearest
    /// node of a lattice with so many steps along each side.
    pub(crate) fn covering_radius(&self, steps: usize) -> f64 {
        let [a, b, c] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|corner| self.point(corner));
        let side = (a - b).norm().max((b - c).norm()).max((c - a).norm());
        // No point of a flat triangle is farther from the corners than its longest side over √3.
        // With corners no shorter than r, none is nearer to the origin than √(r² − side²/3).
        let shortest = a.norm_squared().min(b.norm_squared()).min(c.norm_squared());
        side / steps as f64 / (3.0 * shortest - side * side).max(1.0).sqrt()
    }
}
