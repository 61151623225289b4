//! Rotations from unit quaternions, which are written (x, y, z, w) with the scalar last.

use lowdisc::lanes::Real;

/// Hamilton's product of two quaternions (*x*, *y*, *z*, *w*), scalar last.
#[inline(always)]
pub fn quaternion_product<R: Real>([x, y, z, w]: [R; 4], [a, b, c, d]: [R; 4]) -> [R; 4] {
    [
        w.mul_add(a, x * d) + y.mul_add(c, -(z * b)),
        w.mul_add(b, y * d) + z.mul_add(a, -(x * c)),
        w.mul_add(c, z * d) + x.mul_add(b, -(y * a)),
        w.mul_add(d, -(x * a)) - y.mul_add(b, z * c),
    ]
}

/// The rows of v ↦ q·v·q⁻¹.
#[inline(always)]
pub(crate) fn rotation3<R: Real>([x, y, z, w]: [R; 4]) -> [[R; 3]; 3] {
    let (x2, y2, z2) = (x + x, y + y, z + z);
    let (wx, wy, wz) = (w * x2, w * y2, w * z2);
    let diagonal = w.mul_add(w + w, w * 0.0 - 1.0);
    [
        [x.mul_add(x2, diagonal), x.mul_add(y2, -wz), x.mul_add(z2, wy)],
        [x.mul_add(y2, wz), y.mul_add(y2, diagonal), y.mul_add(z2, -wx)],
        [x.mul_add(z2, -wy), y.mul_add(z2, wx), z.mul_add(z2, diagonal)],
    ]
}

/// The columns of v ↦ p·v·q.
#[inline(always)]
pub(crate) fn rotation4<R: Real>(p: [R; 4], q: [R; 4]) -> [[R; 4]; 4] {
    let [x, y, z, w] = p;
    [
        quaternion_product([w, z, -y, -x], q),
        quaternion_product([-z, w, x, -y], q),
        quaternion_product([y, -x, w, -z], q),
        quaternion_product(p, q),
    ]
}

/// The quaternion of a rotation matrix, given by rows, by Shepperd's method.
///
/// The diagonal gives the squares: 4w² = 1 + trace, and 4x² = 1 + m₀₀ − m₁₁ − m₂₂ and so on.
/// One that is at least 1 gives its component, taken positive. The entries off the diagonal
/// give that component's products with the others. The order of operations is pinned.
#[inline]
pub(crate) fn quaternion_of(rows: &[f64]) -> [f64; 4] {
    let m = |i: usize, j: usize| rows[3 * i + j];
    // 4wx, 4wy and 4wz.
    let skew = [m(2, 1) - m(1, 2), m(0, 2) - m(2, 0), m(1, 0) - m(0, 1)];
    let trace = m(0, 0) + m(1, 1) + m(2, 2);
    let (pivot, square, products) = if trace > 0.0 {
        (3, trace + 1.0, [skew[0], skew[1], skew[2], 0.0])
    } else {
        let [i, j, k] = if m(0, 0) > m(1, 1) && m(0, 0) > m(2, 2) {
            [0, 1, 2]
        } else if m(1, 1) > m(2, 2) {
            [1, 0, 2]
        } else {
            [2, 0, 1]
        };
        let sum = |other| m(i, other) + m(other, i);
        (i, 1.0 + m(i, i) - m(j, j) - m(k, k), [sum(0), sum(1), sum(2), skew[i]])
    };
    let four_pivots = 2.0 * square.sqrt();
    let mut quaternion = products.map(|product| product / four_pivots);
    quaternion[pivot] = four_pivots / 4.0;
    quaternion
}
