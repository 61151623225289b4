//! The direct map to frames, as plainly as it can be written.
//!
//! A frame is φ(x₁)·φ(x₂)⋯ applied to a small rotation in its lower right corner.
//! Each x = (x₁, t) is a point on a sphere, one dimension smaller than the last, and
//!
//! ```text
//!        ⎡ x₁   −σ·tᵀ              ⎤
//! φ(x) = ⎣ t    I − t·tᵀ/(1 + |x₁|) ⎦ · diag(1, σ, 1, …),   σ = sign x₁.
//! ```
//!
//! That is a rotation, and smooth on each half of the sphere. Its jump lies on the
//! middle of a cube coordinate, where Sobol points do not feel it, and so it does
//! better than the reflection in the paper, which is singular at a point.

use lowdisc::lanes::{Kernel, Lanes, Real};

use super::Frames;
use crate::toolkit::{SphereCoordinates, rotation3, rotation4};

pub(super) struct Reference(pub(super) Frames);

impl Kernel for Reference {
    fn scratch_len(&self) -> usize {
        self.0.n
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], x: &mut [L::Cell]) {
        let (Frames { n, k, .. }, levels) = (self.0, self.0.levels());
        if levels < k {
            corner(l, self.0, cube, &mut frame[levels * k + levels..], k);
        }
        for level in (0..levels).rev() {
            let x = &mut x[..n - level];
            self.0.sphere(level).map(l, &cube[self.0.coordinates_before(level)..], x);
            prepend(l, x, sign_and_scale(l, x[0]), &mut frame[level * k + level..], k - level, k);
        }
    }
}

/// Writes the columns of the corner that the frame has, in rows `stride` apart.
#[inline(always)]
pub(super) fn corner<L: Lanes>(
    l: L,
    frames: Frames,
    cube: &[L::Cell],
    block: &mut [L::Cell],
    stride: usize,
) {
    let (size, one) = (frames.corner(), l.splat(1.0));
    let cube = &cube[frames.coordinates_before(frames.levels())..];
    let mut columns = [[one; 4]; 4];
    if size > 1 {
        // p and −p give the same rotations, so half of the sphere will do. With two
        // quaternions, the four angles do best on the first coordinates.
        let own = if size == 3 { [cube[0], cube[1], cube[2]] } else { [cube[1], cube[4], cube[0]] };
        let mut p = [one.store(); 4];
        p[3] = SphereCoordinates::new(3, 1).split_circles(l, &own, &mut p).store();
        let p = [l.load(p[0]), l.load(p[1]), l.load(p[2]), l.load(p[3])];
        if size == 3 {
            let rows = rotation3(p);
            for j in 0..3 {
                columns[j] = [rows[0][j], rows[1][j], rows[2][j], one];
            }
        } else {
            let mut q = [one.store(); 4];
            SphereCoordinates::new(4, 0).split_circles(l, &[cube[2], cube[5], cube[3]], &mut q);
            columns = rotation4(p, [l.load(q[0]), l.load(q[1]), l.load(q[2]), l.load(q[3])]);
        }
    }
    if frames.is_disconnected() {
        let sign = l.load(cube[size * (size - 1) / 2]).if_less(l.splat(0.5), one, -one);
        for entry in &mut columns[size - 1] {
            *entry = *entry * sign;
        }
    }
    for (j, column) in columns.iter().enumerate().take(frames.k - frames.levels()) {
        for (i, entry) in column.iter().enumerate().take(size) {
            block[i * stride + j] = entry.store();
        }
    }
}

/// σ and 1/(1 + |x₁|).
#[inline(always)]
pub(super) fn sign_and_scale<L: Lanes>(l: L, x1: L::Cell) -> (L::Real, L::Real) {
    let (x1, one) = (l.load(x1), l.splat(1.0));
    (x1.if_less(l.splat(0.0), -one, one), one / (x1.abs() + 1.0))
}

/// Given a frame h below and right of a block's first row and column, replaces the block by
/// φ(x)·diag(1, h). It has `width` columns, in rows `stride` apart.
#[inline(always)]
pub(super) fn prepend<L: Lanes>(
    l: L,
    x: &[L::Cell],
    (sign, scale): (L::Real, L::Real),
    block: &mut [L::Cell],
    width: usize,
    stride: usize,
) {
    for j in 1..width {
        block[stride + j] = (l.load(block[stride + j]) * sign).store();
        let mut dot = l.splat(0.0);
        for i in 1..x.len() {
            dot = l.load(x[i]).mul_add(l.load(block[i * stride + j]), dot);
        }
        block[j] = (-sign * dot).store();
        let step = -scale * dot;
        for i in 1..x.len() {
            let entry = &mut block[i * stride + j];
            *entry = l.load(x[i]).mul_add(step, l.load(*entry)).store();
        }
    }
    for (i, &x) in x.iter().enumerate() {
        block[i * stride] = x;
    }
}
