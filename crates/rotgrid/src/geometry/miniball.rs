//! The smallest ball that holds a triangle or a tetrahedron.
//!
//! Its centre is Σ λᵢ xᵢ, for the convex weights λ that maximise R² = Σ_{i<j} λᵢ λⱼ |xᵢ − xⱼ|².
//! For corners on the unit sphere, R is the sine of the angular radius of the smallest cap.

use pointgroup::vector::{Vector, dot, resized, square_distance, sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Miniball<const N: usize> {
    pub(crate) square_radius: f64,
    /// The barycentric coordinates of the centre.
    pub(crate) weights: [f64; N],
}

/// The ball of `D` points in R^D, or `None` if its squared radius is at most `floor`.
pub(crate) fn miniball<const D: usize>(x: &[Vector<D>; D], floor: f64) -> Option<Miniball<D>> {
    Some(Enclosure::new(x).least()).filter(|ball| ball.square_radius > floor)
}

/// A ball that holds `D` points in R^D: for a tetrahedron, its circumscribed one. That takes no
/// branch to find, and often shows that the least ball is too small to matter.
#[derive(Clone, Copy)]
pub(crate) struct Enclosure<const D: usize> {
    pub(crate) ball: Miniball<D>,
    /// The squares of the tetrahedron's edges 01, 02, 03, 12, 13 and 23.
    edges: [f64; 6],
}

impl<const D: usize> Enclosure<D> {
    pub(crate) const EMPTY: Self =
        Self { ball: Miniball { square_radius: 0.0, weights: [0.0; D] }, edges: [0.0; 6] };

    #[inline(always)]
    pub(crate) fn new(x: &[Vector<D>; D]) -> Self {
        if D == 3 {
            let sides = [(1, 2), (0, 2), (0, 1)].map(|(i, j)| square_distance(&x[i], &x[j]));
            let Miniball { square_radius, weights } = triangle(sides);
            return Self {
                ball: Miniball { square_radius, weights: resized(&weights) },
                ..Self::EMPTY
            };
        }
        // The circumcentre solves G·λ = diag(G)/2 for the Gram matrix G, here by Cramer's rule.
        let (p, q, r) = (&sub(&x[1], &x[0]), &sub(&x[2], &x[0]), &sub(&x[D - 1], &x[0]));
        let (pp, qq, rr) = (dot(p, p), dot(q, q), dot(r, r));
        let (pq, pr, qr) = (dot(p, q), dot(p, r), dot(q, r));
        let (c11, c22, c33) = (qq * rr - qr * qr, pp * rr - pr * pr, pp * qq - pq * pq);
        let (c12, c13, c23) = (pr * qr - pq * rr, pq * qr - pr * qq, pq * pr - pp * qr);
        let determinant = pp * c11 + pq * c12 + pr * c13;
        let edges = [pp, qq, rr, pp + qq - 2.0 * pq, pp + rr - 2.0 * pr, qq + rr - 2.0 * qr];
        // A flatter tetrahedron has the ball of one of its faces, to rounding.
        if determinant <= 1e-13 * pp * qq * rr {
            return Self {
                ball: Miniball { square_radius: f64::INFINITY, weights: [-1.0; D] },
                edges,
            };
        }
        let scale = 0.5 / determinant;
        let u = (c11 * pp + c12 * qq + c13 * rr) * scale;
        let v = (c12 * pp + c22 * qq + c23 * rr) * scale;
        let w = (c13 * pp + c23 * qq + c33 * rr) * scale;
        let (square_radius, weights) =
            ((u * pp + v * qq + w * rr) / 2.0, [1.0 - u - v - w, u, v, w]);
        Self { ball: Miniball { square_radius, weights: resized(&weights) }, edges }
    }

    /// Whether the centre lies among the points, so that this is the least ball.
    #[inline(always)]
    pub(crate) fn is_least(&self) -> bool {
        D == 3 || self.ball.weights.iter().fold(true, |all, &weight| all & (weight >= 0.0))
    }

    /// The least ball. If the circumcentre is outside, it is that of a face that it lies beyond.
    #[inline(always)]
    pub(crate) fn least(&self) -> Miniball<D> {
        if self.is_least() {
            return self.ball;
        }
        let [d01, d02, d03, d12, d13, d23] = self.edges;
        let faces = [[d23, d13, d12], [d23, d03, d02], [d13, d03, d01], [d12, d02, d01]];
        let mut best = Miniball { square_radius: 0.0, weights: [0.25; D] };
        for (opposite, _) in
            self.ball.weights.iter().enumerate().filter(|(_, weight)| **weight < 0.0)
        {
            let Miniball { square_radius, weights: [u, v, w] } = triangle(faces[opposite]);
            if square_radius > best.square_radius {
                let spread = [[0.0, u, v, w], [u, 0.0, v, w], [u, v, 0.0, w], [u, v, w, 0.0]];
                best = Miniball { square_radius, weights: resized(&spread[opposite]) };
            }
        }
        best
    }
}

/// From the squares of the sides opposite each corner.
#[inline(always)]
fn triangle([a, b, c]: [f64; 3]) -> Miniball<3> {
    // With a right or obtuse angle, the opposite side is a diameter.
    if a >= b + c {
        Miniball { square_radius: a / 4.0, weights: [0.0, 0.5, 0.5] }
    } else if b >= a + c {
        Miniball { square_radius: b / 4.0, weights: [0.5, 0.0, 0.5] }
    } else if c >= a + b {
        Miniball { square_radius: c / 4.0, weights: [0.5, 0.5, 0.0] }
    } else {
        let [u, v, w] = [a * (b + c - a), b * (a + c - b), c * (a + b - c)];
        let scale = 1.0 / (u + v + w);
        Miniball { square_radius: a * b * c * scale, weights: [u * scale, v * scale, w * scale] }
    }
}
