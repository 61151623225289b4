//! The direct map: a product of rotations in the planes of neighbouring axes.
//!
//! An element of SU(m) is R₍ₘ₋₁₎⋯R₂·R₁·diag(1, h), with h in SU(m − 1), and Rₖ acting
//! on rows k and k + 1 as
//!
//! ```text
//! ⎡ a  −b̄ ⎤
//! ⎣ b   ā ⎦,   |a|² + |b|² = 1.
//! ```
//!
//! The first column is (a₁, b₁a₂, b₁b₂a₃, …). It is uniform on its sphere when each a
//! is the first coordinate of a uniform point on the sphere that remains. Only the
//! last b needs a phase. No entry has a jump or a division anywhere in the cube.
//!
//! U(n) is SU(n) times a scalar exp(2πiu/n). An integrand that ignores the overall
//! phase, as those of quantum mechanics do, then ignores the coordinate u.

use lowdisc::lanes::{Kernel, Lanes, Real};
use orthoseq::toolkit::SphereCoordinates;

use crate::family::{Determinant, Member};

pub(crate) struct Givens(pub(crate) Member);

impl Kernel for Givens {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], matrix: &mut [L::Cell], _: &mut [L::Cell]) {
        let (n, zero) = (self.0.n, l.splat(0.0).store());
        let phase = match self.0.determinant {
            Determinant::One => [l.splat(1.0), l.splat(0.0)],
            Determinant::Any => {
                let (sin, cos) = (l.load(cube[n * n - 1]) * (1.0 / n as f64)).sin_cos_turns();
                [cos, sin]
            }
        };
        let (entries, _) = matrix.as_chunks_mut::<2>();
        entries[n * n - 1] = store::<L>(phase);

        for m in 2..=n {
            let (cube, left) = (&cube[n * n - m * m..], n - m);
            entries[left * n + left..][..m].fill([zero; 2]);
            // What the rotations so far have left of the first column.
            let mut rest = phase;
            for k in 0..m - 1 {
                let (upper, lower) = entries[(left + k) * n + left..].split_at_mut(n);
                let (upper, lower) = (&mut upper[..m], &mut lower[..m]);
                let is_last = k + 2 == m;
                let sphere = match is_last {
                    true => SphereCoordinates::new(4, 0),
                    false => SphereCoordinates::new(2, 2 * (m - 1 - k)),
                };
                let mut point = [zero; 4];
                let norm = sphere.map(l, &cube[2 * k..], &mut point);
                let a = load(l, [point[0], point[1]]);
                upper[0] = store::<L>(product(a, rest));
                if is_last {
                    let b = load(l, [point[2], point[3]]);
                    lower[0] = store::<L>(product(b, rest));
                    rotate(l, a, b, &mut upper[1..], &mut lower[1..]);
                } else {
                    rest = [rest[0] * norm, rest[1] * norm];
                    rotate_by_real(l, a, norm, &mut upper[1..], &mut lower[1..]);
                }
            }
        }
    }
}

/// Applies R to two rows.
#[inline(always)]
fn rotate<L: Lanes>(
    l: L,
    a: [L::Real; 2],
    b: [L::Real; 2],
    upper: &mut [[L::Cell; 2]],
    lower: &mut [[L::Cell; 2]],
) {
    for (upper, lower) in upper.iter_mut().zip(lower) {
        let (x, y) = (load(l, *upper), load(l, *lower));
        *upper = store::<L>(product_plus(a, x, product([-b[0], b[1]], y)));
        *lower = store::<L>(product_plus(b, x, product([a[0], -a[1]], y)));
    }
}

/// [`rotate`] with a real b, in three quarters of the operations.
#[inline(always)]
fn rotate_by_real<L: Lanes>(
    l: L,
    a: [L::Real; 2],
    b: L::Real,
    upper: &mut [[L::Cell; 2]],
    lower: &mut [[L::Cell; 2]],
) {
    for (upper, lower) in upper.iter_mut().zip(lower) {
        let (x, y) = (load(l, *upper), load(l, *lower));
        *upper = store::<L>(product_plus(a, x, [-(b * y[0]), -(b * y[1])]));
        *lower = store::<L>(product_plus([a[0], -a[1]], y, [b * x[0], b * x[1]]));
    }
}

#[inline(always)]
fn product<R: Real>([a, b]: [R; 2], [x, y]: [R; 2]) -> [R; 2] {
    [a.mul_add(x, -(b * y)), a.mul_add(y, b * x)]
}

#[inline(always)]
fn product_plus<R: Real>([a, b]: [R; 2], [x, y]: [R; 2], [re, im]: [R; 2]) -> [R; 2] {
    [a.mul_add(x, (-b).mul_add(y, re)), a.mul_add(y, b.mul_add(x, im))]
}

#[inline(always)]
fn load<L: Lanes>(l: L, [re, im]: [L::Cell; 2]) -> [L::Real; 2] {
    [l.load(re), l.load(im)]
}

#[inline(always)]
fn store<L: Lanes>([re, im]: [L::Real; 2]) -> [L::Cell; 2] {
    [re.store(), im.store()]
}
