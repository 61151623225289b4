//! Blocks of orthonormal bases, each an n × k matrix, row by row.

use std::array::from_fn;

use super::linear::{add_scaled, dot, norm, raise, transpose};

/// Replaces `output` by bases of the complements of `count` subspaces of rank `k`.
pub(super) fn complements(bases: &[f64], n: usize, k: usize, count: usize, output: &mut Vec<f64>) {
    output.clear();
    match (n, k) {
        (3, 2) => return each(bases, output, cross),
        (4, 2) => return each(bases, output, dual_plane),
        (4, 3) => return each(bases, output, triple_cross),
        _ => {}
    }
    let (mut mirrors, mut others, mut basis) = (Vec::new(), Vec::new(), Vec::new());
    for i in 0..count {
        // Householder's reflections take the subspace to the first k axes.
        transpose(&bases[i * n * k..][..n * k], k, &mut mirrors);
        for j in 0..k {
            let (mirror, later) = mirrors[j * n..].split_at_mut(n);
            let mirror = &mut mirror[j..];
            mirror[0] += norm(mirror).copysign(mirror[0]);
            raise(mirror, &[]);
            later.chunks_exact_mut(n).for_each(|vector| reflect(&mut vector[j..], mirror));
        }
        others.clear();
        others.resize((n - k) * n, 0.0);
        for (axis, vector) in (k..).zip(others.chunks_exact_mut(n)) {
            vector[axis] = 1.0;
            (0..k).rev().for_each(|j| reflect(&mut vector[j..], &mirrors[j * n..][j..n]));
        }
        if k < n {
            transpose(&others, n, &mut basis);
            output.extend_from_slice(&basis);
        }
    }
}

fn reflect(vector: &mut [f64], mirror: &[f64]) {
    add_scaled(vector, -2.0 * dot(vector, mirror), mirror);
}

#[inline]
fn each<const A: usize, const B: usize>(
    bases: &[f64],
    output: &mut Vec<f64>,
    map: impl Fn(&[f64; A]) -> [f64; B],
) {
    output.resize(bases.len() / A * B, 0.0);
    for (image, basis) in output.as_chunks_mut().0.iter_mut().zip(bases.as_chunks().0) {
        *image = map(basis);
    }
}

#[inline]
fn cross(&[a, x, b, y, c, z]: &[f64; 6]) -> [f64; 3] {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

/// For orthonormal u and v in R⁴, the matrix that takes them to 0 and rotates their complement by a
/// right angle.
#[inline]
fn right_angle_rotation(u: [f64; 4], v: [f64; 4]) -> [[f64; 4]; 4] {
    let p = |i: usize, j: usize| u[i] * v[j] - u[j] * v[i];
    [
        [0.0, p(2, 3), p(3, 1), p(1, 2)],
        [p(3, 2), 0.0, p(0, 3), p(2, 0)],
        [p(1, 3), p(3, 0), 0.0, p(0, 1)],
        [p(2, 1), p(0, 2), p(1, 0), 0.0],
    ]
}

#[inline]
fn dual_plane(basis: &[f64; 8]) -> [f64; 8] {
    let rotation = right_angle_rotation(from_fn(|i| basis[2 * i]), from_fn(|i| basis[2 * i + 1]));
    let squares = rotation.map(|row| dot(&row, &row));
    let longest = (1..4).fold(0, |best, i| if squares[i] > squares[best] { i } else { best });
    let scale = squares[longest].sqrt().recip();
    let u = rotation[longest].map(|x| x * scale);
    from_fn(|i| if i % 2 == 0 { u[i / 2] } else { dot(&rotation[i / 2], &u) })
}

#[inline]
fn triple_cross(basis: &[f64; 12]) -> [f64; 4] {
    let [u, v, w] = from_fn(|j| from_fn(|i| basis[3 * i + j]));
    right_angle_rotation(u, v).map(|row| dot(&row, &w))
}

/// The position of the first basis with an entry of |BᵀB − I| above `limit`, and that entry.
pub(super) fn first_defect(bases: &[f64], n: usize, k: usize, limit: f64) -> Option<(usize, f64)> {
    // Constant sizes unroll the loops, which would otherwise cost more than a shadow.
    match (n, k) {
        (_, 0) => None,
        (3, 1) => scan(bases, 3, 1, limit),
        (3, 2) => scan(bases, 3, 2, limit),
        (4, 1) => scan(bases, 4, 1, limit),
        (4, 2) => scan(bases, 4, 2, limit),
        (4, 3) => scan(bases, 4, 3, limit),
        _ => scan(bases, n, k, limit),
    }
}

#[inline(always)]
fn scan(bases: &[f64], n: usize, k: usize, limit: f64) -> Option<(usize, f64)> {
    for (index, basis) in bases.chunks_exact(n * k).enumerate() {
        for i in 0..k {
            for j in 0..i + 1 {
                let product: f64 = (0..n).map(|row| basis[row * k + i] * basis[row * k + j]).sum();
                let defect = (product - f64::from(i == j)).abs();
                if defect > limit || defect.is_nan() {
                    return Some((index, defect));
                }
            }
        }
    }
    None
}
