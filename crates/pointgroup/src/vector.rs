//! Small vectors and matrices, summed in a fixed order so that the bits are portable. The other
//! crates of haarseq share them, and they are no part of the stable API.

use std::array::from_fn;

pub type Vector<const D: usize> = [f64; D];
/// By rows.
pub type Matrix<const D: usize> = [[f64; D]; D];

#[inline(always)]
pub fn dot<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

#[inline(always)]
pub fn sub<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> Vector<D> {
    from_fn(|i| a[i] - b[i])
}

#[inline(always)]
pub fn scaled<const D: usize>(factor: f64, a: &Vector<D>) -> Vector<D> {
    from_fn(|i| factor * a[i])
}

/// `a + factor · b`.
#[inline(always)]
pub fn add_scaled<const D: usize>(a: &Vector<D>, factor: f64, b: &Vector<D>) -> Vector<D> {
    from_fn(|i| a[i] + factor * b[i])
}

#[inline(always)]
pub fn norm<const D: usize>(a: &Vector<D>) -> f64 {
    dot(a, a).sqrt()
}

#[inline(always)]
pub fn unit<const D: usize>(a: &Vector<D>) -> Vector<D> {
    scaled(1.0 / norm(a), a)
}

#[inline(always)]
pub fn square_distance<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> f64 {
    let difference = sub(a, b);
    dot(&difference, &difference)
}

/// The angle between two unit vectors, accurate near 0 and near π too.
pub fn angle<const D: usize>(a: &Vector<D>, b: &Vector<D>) -> f64 {
    2.0 * libm::atan2(norm(&sub(a, b)), norm(&add_scaled(a, 1.0, b)))
}

pub fn cross(a: &Vector<3>, b: &Vector<3>) -> Vector<3> {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The `k`th standard basis vector.
pub fn axis<const D: usize>(k: usize) -> Vector<D> {
    from_fn(|i| f64::from(i == k))
}

/// The first `D` coordinates of `a`, padded with zeros.
#[inline(always)]
pub fn resized<const D: usize>(a: &[f64]) -> Vector<D> {
    from_fn(|i| a.get(i).copied().unwrap_or(0.0))
}

#[inline(always)]
pub fn apply<const D: usize>(m: &Matrix<D>, a: &Vector<D>) -> Vector<D> {
    from_fn(|i| dot(&m[i], a))
}

/// `mᵀ a`, which undoes [`apply`] if `m` is orthogonal.
#[inline(always)]
pub fn apply_transposed<const D: usize>(m: &Matrix<D>, a: &Vector<D>) -> Vector<D> {
    (1..D).fold(scaled(a[0], &m[0]), |sum, i| add_scaled(&sum, a[i], &m[i]))
}

/// An orthogonal matrix whose last row is the unit vector `a`, so that the others span the
/// tangent space there. It is a Householder reflection, up to sign.
pub fn tangent_frame<const D: usize>(a: &Vector<D>) -> Matrix<D> {
    let sign = a[D - 1].signum();
    let normal = add_scaled(a, sign, &axis(D - 1));
    let factor = 1.0 / (1.0 + a[D - 1].abs());
    from_fn(|i| scaled(-sign, &add_scaled(&axis(i), -factor * normal[i], &normal)))
}

pub fn identity<const D: usize>() -> Matrix<D> {
    from_fn(axis)
}

pub fn transposed<const D: usize>(m: &Matrix<D>) -> Matrix<D> {
    from_fn(|i| from_fn(|j| m[j][i]))
}

#[inline(always)]
pub fn multiply<const D: usize>(a: &Matrix<D>, b: &Matrix<D>) -> Matrix<D> {
    from_fn(|i| apply_transposed(b, &a[i]))
}

pub fn determinant(m: &Matrix<3>) -> f64 {
    dot(&m[0], &cross(&m[1], &m[2]))
}
