//! The smallest ball that holds a triangle or a tetrahedron.
//!
//! Its centre is Σ λᵢ xᵢ, for the convex weights λ that maximise R² = Σ_{i<j} λᵢ λⱼ |xᵢ − xⱼ|².
//! For corners on the unit sphere, R is the sine of the angular radius of the smallest cap.

use crate::vector::{Vector, dot, resized, square_distance, sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Miniball<const N: usize> {
    pub(crate) square_radius: f64,
    /// The barycentric coordinates of the centre.
    pub(crate) weights: [f64; N],
}

/// The ball of `D` points in R^D, or `None` if its squared radius is at most `floor`.
#[inline(always)]
pub(crate) fn miniball<const D: usize>(x: &[Vector<D>; D], floor: f64) -> Option<Miniball<D>> {
    let (square_radius, weights) = if D == 3 {
        let ball = triangle([(1, 2), (0, 2), (0, 1)].map(|(i, j)| square_distance(&x[i], &x[j])));
        (ball.square_radius, resized(&ball.weights))
    } else {
        let ball =
            tetrahedron(&[sub(&x[1], &x[0]), sub(&x[2], &x[0]), sub(&x[D - 1], &x[0])], floor);
        (ball.square_radius, resized(&ball.weights))
    };
    (square_radius > floor).then_some(Miniball { square_radius, weights })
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

/// From the edges at corner 0. A ball whose squared radius is at most `floor` may not be the least.
#[inline(always)]
fn tetrahedron<const D: usize>([p, q, r]: &[Vector<D>; 3], floor: f64) -> Miniball<4> {
    // The circumcentre solves G·λ = diag(G)/2 for the Gram matrix G, here by Cramer's rule.
    let (pp, qq, rr) = (dot(p, p), dot(q, q), dot(r, r));
    let (pq, pr, qr) = (dot(p, q), dot(p, r), dot(q, r));
    let (c11, c22, c33) = (qq * rr - qr * qr, pp * rr - pr * pr, pp * qq - pq * pq);
    let (c12, c13, c23) = (pr * qr - pq * rr, pq * qr - pr * qq, pq * pr - pp * qr);
    let determinant = pp * c11 + pq * c12 + pr * c13;
    let mut weights = [-1.0; 4];
    // A flatter tetrahedron has the ball of one of its faces, to rounding.
    if determinant > 1e-13 * pp * qq * rr {
        let scale = 0.5 / determinant;
        let u = (c11 * pp + c12 * qq + c13 * rr) * scale;
        let v = (c12 * pp + c22 * qq + c23 * rr) * scale;
        let w = (c13 * pp + c23 * qq + c33 * rr) * scale;
        weights = [1.0 - u - v - w, u, v, w];
        let square_radius = (u * pp + v * qq + w * rr) / 2.0;
        if square_radius <= floor || weights.iter().all(|&weight| weight >= 0.0) {
            return Miniball { square_radius, weights };
        }
    }
    // The circumcentre is outside, so the ball is that of a face that it lies beyond.
    let (d12, d13, d23) = (pp + qq - 2.0 * pq, pp + rr - 2.0 * pr, qq + rr - 2.0 * qr);
    let faces = [[d23, d13, d12], [d23, rr, qq], [d13, rr, pp], [d12, qq, pp]];
    let mut best = Miniball { square_radius: 0.0, weights: [0.25; 4] };
    for (opposite, sides) in faces.into_iter().enumerate().filter(|&(i, _)| weights[i] < 0.0) {
        let Miniball { square_radius, weights: [u, v, w] } = triangle(sides);
        if square_radius > best.square_radius {
            let spread = [[0.0, u, v, w], [u, 0.0, v, w], [u, v, 0.0, w], [u, v, w, 0.0]];
            best = Miniball { square_radius, weights: spread[opposite] };
        }
    }
    best
}
