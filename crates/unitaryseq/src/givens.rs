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
        let (n, one, phase) = (self.0.n, l.splat(1.0), phase(l, self.0, cube));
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
                let pairs = upper[1..].iter_mut().zip(&mut lower[1..]);
                if k == 0 {
                    for (x, y) in pairs {
                        (*x, *y) = store_both::<L>(rotate_first(a, b, load(l, *y)));
                    }
                } else if k + 2 == m {
                    for (x, y) in pairs {
                        (*x, *y) = store_both::<L>(rotate(a, b, load(l, *x), load(l, *y)));
                    }
                } else {
                    for (x, y) in pairs {
                        (*x, *y) =
                            store_both::<L>(rotate_by_real(a, b[0], load(l, *x), load(l, *y)));
                    }
                }
            }
            entries[(n - 1) * n + left] = store::<L>(rest);
        }
    }
}

/// The scalar that multiplies the element of SU(n).
#[inline(always)]
pub(crate) fn phase<L: Lanes>(l: L, group: Member, cube: &[L::Cell]) -> [L::Real; 2] {
    let (n, one) = (group.n, l.splat(1.0));
    match group.determinant {
        Determinant::One => [one, l.splat(0.0)],
        Determinant::Any => polar(one, l.load(cube[n * n - 1]) * (1.0 / n as f64)),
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
pub(crate) fn root<R: Real>(v: R, later: usize) -> R {
    match later {
        1 => v.sqrt(),
        2 => v.sqrt().sqrt(),
        _ => (v.ln() * (0.5 / later as f64)).exp(),
    }
}

#[inline(always)]
pub(crate) fn polar<R: Real>(modulus: R, turns: R) -> [R; 2] {
    let (sin, cos) = turns.sin_cos_turns();
    [modulus * cos, modulus * sin]
}

/// [`rotate`] with 0 for the upper entry.
#[inline(always)]
pub(crate) fn rotate_first<R: Real>(a: [R; 2], b: [R; 2], y: [R; 2]) -> ([R; 2], [R; 2]) {
    (product([-b[0], b[1]], y), product([a[0], -a[1]], y))
}

/// Applies R to an upper entry x and a lower entry y.
#[inline(always)]
pub(crate) fn rotate<R: Real>(a: [R; 2], b: [R; 2], x: [R; 2], y: [R; 2]) -> ([R; 2], [R; 2]) {
    let (upper, lower) = rotate_first(a, b, y);
    (product_plus(a, x, upper), product_plus(b, x, lower))
}

/// [`rotate`] with a real b, in three quarters of the operations.
#[inline(always)]
pub(crate) fn rotate_by_real<R: Real>(a: [R; 2], b: R, x: [R; 2], y: [R; 2]) -> ([R; 2], [R; 2]) {
    (
        product_plus(a, x, [-(b * y[0]), -(b * y[1])]),
        product_plus([a[0], -a[1]], y, [b * x[0], b * x[1]]),
    )
}

#[inline(always)]
pub(crate) fn product<R: Real>([a, b]: [R; 2], [x, y]: [R; 2]) -> [R; 2] {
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

#[inline(always)]
fn store_both<L: Lanes>((x, y): ([L::Real; 2], [L::Real; 2])) -> ([L::Cell; 2], [L::Cell; 2]) {
    (store::<L>(x), store::<L>(y))
}
