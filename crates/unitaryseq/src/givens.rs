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

use crate::family::{Determinant, Member};

pub(crate) struct Givens(pub(crate) Member);

impl Kernel for Givens {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], matrix: &mut [L::Cell], _: &mut [L::Cell]) {
        let (n, one) = (self.0.n, l.splat(1.0));
        let phase = match self.0.determinant {
            Determinant::One => [one, l.splat(0.0)],
            Determinant::Any => polar(one, l.load(cube[n * n - 1]) * (1.0 / n as f64)),
        };
        let (entries, _) = matrix.as_chunks_mut::<2>();
        entries[n * n - 1] = store::<L>(phase);

        for m in 2..=n {
            let (cube, left) = (&cube[n * n - m * m..][..2 * m - 1], n - m);
            // What the rotations so far have left of the first column.
            let mut rest = phase;
            for k in 0..m - 1 {
                let (upper, lower) = entries[(left + k) * n + left..].split_at_mut(n);
                let (upper, lower) = (&mut upper[..m], &mut lower[..m]);
                let modulus = root(l.load_unit(cube[2 * k + 1]), m - 1 - k);
                let a = polar((-modulus).mul_add(modulus, one).sqrt(), l.load(cube[2 * k]));
                let b = match k + 2 == m {
                    true => polar(modulus, l.load(cube[2 * k + 2])),
                    false => [modulus, l.splat(0.0)],
                };
                upper[0] = store::<L>(product(a, rest));
                rest = product(b, rest);
                let (upper, lower) = (&mut upper[1..], &mut lower[1..]);
                match k {
                    0 => rotate_first(l, a, b, upper, lower),
                    _ if k + 2 == m => rotate(l, a, b, upper, lower),
                    _ => rotate_by_real(l, a, modulus, upper, lower),
                }
            }
            entries[(n - 1) * n + left] = store::<L>(rest);
        }
    }
}

/// Whether the map is periodic in a cube coordinate, which is then the phase of an a or b.
pub(crate) fn is_phase(n: usize, axis: usize) -> bool {
    // The coordinates of SU(m) are the last m² − 1 before the scalar's.
    let m = (n * n - 1 - axis).isqrt() + 1;
    m > 1 && (axis - (n * n - m * m)).is_multiple_of(2)
}

/// The quantile function of the norm of `later` coordinates, on a sphere with one more.
#[inline(always)]
fn root<R: Real>(v: R, later: usize) -> R {
    match later {
        1 => v.sqrt(),
        2 => v.sqrt().sqrt(),
        _ => (v.ln() * (0.5 / later as f64)).exp(),
    }
}

#[inline(always)]
fn polar<R: Real>(modulus: R, turns: R) -> [R; 2] {
    let (sin, cos) = turns.sin_cos_turns();
    [modulus * cos, modulus * sin]
}

/// [`rotate`] with zeros for the upper row, which is not read.
#[inline(always)]
fn rotate_first<L: Lanes>(
    l: L,
    a: [L::Real; 2],
    b: [L::Real; 2],
    upper: &mut [[L::Cell; 2]],
    lower: &mut [[L::Cell; 2]],
) {
    for (upper, lower) in upper.iter_mut().zip(lower) {
        let y = load(l, *lower);
        *upper = store::<L>(product([-b[0], b[1]], y));
        *lower = store::<L>(product([a[0], -a[1]], y));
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
