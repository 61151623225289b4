//! Unit quaternions, written (*x*, *y*, *z*, *w*) with the scalar last, as rotations. The other
//! crates of haarseq share them, and they are no part of the stable API.

use std::array::from_fn;

use crate::vector::resized;

/// (*x*, *y*, *z*, *w*). A unit quaternion *q* and its negative are the rotation *v* ↦ *q*·*v*·*q*⁻¹.
pub type Quaternion = [f64; 4];

/// Hamilton's product, which is the second rotation followed by the first.
#[inline]
pub fn product(&[x, y, z, w]: &Quaternion, &[a, b, c, d]: &Quaternion) -> Quaternion {
    [
        w * a + x * d + y * c - z * b,
        w * b + y * d + z * a - x * c,
        w * c + z * d + x * b - y * a,
        w * d - x * a - y * b - z * c,
    ]
}

/// The inverse rotation.
#[inline]
pub fn conjugate(&[x, y, z, w]: &Quaternion) -> Quaternion {
    [-x, -y, -z, w]
}

/// The right-handed rotation by `radians` about a unit vector.
pub fn about(axis: &[f64; 3], radians: f64) -> Quaternion {
    let (sin, cos) = libm::sincos(radians / 2.0);
    [sin * axis[0], sin * axis[1], sin * axis[2], cos]
}

/// A rotation that takes z to a unit vector.
#[inline]
pub fn from_z_to(&[x, y, z]: &[f64; 3]) -> Quaternion {
    // It is the rotation by 180° about the bisector of the two. Near −z that suffers cancellation,
    // so there a rotation by 180° about x comes first, and the bisector is that of −z and the
    // vector.
    let height = 1.0 + z.abs();
    let scale = (2.0 * height).sqrt().recip();
    if z >= 0.0 { [x, y, height, 0.0] } else { [0.0, -height, -y, -x] }.map(|part| part * scale)
}

/// The image of a vector.
#[inline]
pub fn rotate(q: &Quaternion, v: &[f64; 3]) -> [f64; 3] {
    resized(&product(&product(q, &resized(v)), &conjugate(q)))
}

/// The rows of the rotation matrix. The quaternion may have any length but 0.
#[inline]
pub fn matrix(&[x, y, z, w]: &Quaternion) -> [[f64; 3]; 3] {
    let (xx, yy, zz, ww) = (x * x, y * y, z * z, w * w);
    let rows = [
        [ww + xx - yy - zz, 2.0 * (x * y - w * z), 2.0 * (x * z + w * y)],
        [2.0 * (x * y + w * z), ww - xx + yy - zz, 2.0 * (y * z - w * x)],
        [2.0 * (x * z - w * y), 2.0 * (y * z + w * x), ww - xx - yy + zz],
    ];
    from_fn(|i| from_fn(|j| rows[i][j] / (xx + yy + zz + ww)))
}

/// A quaternion of the rotation matrix with these rows, by Shepperd's method.
///
/// The diagonal gives the squares: 4*w*² = 1 + trace, and 4*x*² = 1 + m₀₀ − m₁₁ − m₂₂ and so on.
/// One that is at least 1 gives its component, taken positive. The entries off the diagonal
/// give that component's products with the others.
#[inline]
pub fn from_matrix(m: &[[f64; 3]; 3]) -> Quaternion {
    // Seeded points depend on the order of these operations. The first are 4wx, 4wy and 4wz.
    let skew = [m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]];
    let trace = m[0][0] + m[1][1] + m[2][2];
    let (pivot, square, products) = if trace > 0.0 {
        (3, trace + 1.0, [skew[0], skew[1], skew[2], 0.0])
    } else {
        let [i, j, k] = if m[0][0] > m[1][1] && m[0][0] > m[2][2] {
            [0, 1, 2]
        } else if m[1][1] > m[2][2] {
            [1, 0, 2]
        } else {
            [2, 0, 1]
        };
        let sum = |other: usize| m[i][other] + m[other][i];
        (i, 1.0 + m[i][i] - m[j][j] - m[k][k], [sum(0), sum(1), sum(2), skew[i]])
    };
    let four_pivots = 2.0 * square.sqrt();
    let mut quaternion = products.map(|product| product / four_pivots);
    quaternion[pivot] = four_pivots / 4.0;
    quaternion
}
