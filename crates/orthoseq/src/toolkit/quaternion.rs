//! Rotations from unit quaternions in the SIMD kernels. They use fused multiply-adds, which are slow
//! outside a kernel, so other code takes [`pointgroup::quaternion`].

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
