//! The reference map for one large frame, with its columns across the SIMD lanes. It is equal to
//! that map bit for bit.

use lowdisc::lanes::{Lanes, Real, Scalar, run_scalar};
use lowdisc::parts::{Block, Factors, LEAST_SINGLE_LEN, Panel, multiply_out};

use super::Frames;
use super::reference::{Reference, corner, sign_and_scale};

pub(super) fn map(frames: Frames, cube: &[f64], frame: &mut [f64]) {
    if frame.len() < LEAST_SINGLE_LEN {
        return run_scalar(&Reference(frames), cube, frame);
    }
    let (k, levels) = (frames.k, frames.levels());
    if levels < k {
        corner(Scalar, frames, cube, &mut frame[levels * k + levels..], k);
    }
    if k == 1 {
        frames.sphere(0).map_one(cube, frame);
    } else {
        multiply_out(&Sections { frames, cube }, frame);
    }
}

/// The factors φ(x). The coefficients of each are its point x = (x₁, t).
struct Sections<'a> {
    frames: Frames,
    cube: &'a [f64],
}

impl Factors for Sections<'_> {
    const PARTS: usize = 1;

    fn shape(&self) -> (usize, usize) {
        (self.frames.n, self.frames.k)
    }

    fn count(&self) -> usize {
        self.frames.levels()
    }

    fn factor_len(&self) -> usize {
        self.frames.n
    }

    fn filled(&self, first: usize) -> (usize, usize) {
        (first, first)
    }

    fn compute(&self, level: usize, x: &mut [f64]) {
        self.frames.sphere(level).map_one(&self.cube[self.frames.coordinates_before(level)..], x);
    }

    #[inline(always)]
    fn apply<L: Lanes, const W: usize>(&self, block: &Block<'_>, mut panel: Panel<'_, L, W>) {
        let (l, last) = (panel.lanes, block.factors.start);
        let point = |level: usize| &block.get(level)[..self.frames.n - level];
        // The levels from the panel's end on act only on later columns.
        let end = block.factors.end.min(panel.columns.end);
        let (mut x, mut head) = (point(end - 1), panel.row(end));
        let (mut sign, mut scale) = sign_and_scale(Scalar, x[0]);
        for entry in &mut head {
            *entry = *entry * sign;
        }
        panel.set_row(end, head);
        let mut dots = panel.dots(end, &x[1..]);

        for level in (last..end).rev() {
            // After the block's last level, the dot products are not used and any vector will do.
            let next = point(level.max(last + 1) - 1);
            let (next_sign, next_scale) = sign_and_scale(Scalar, next[0]);
            let flip = if level > last { next_sign } else { 1.0 };
            let mut steps = dots;
            for j in 0..W {
                (head[j], steps[j]) = (dots[j] * (-sign * flip), dots[j] * -scale);
            }
            panel.set_row(level, head);
            if level >= panel.columns.start {
                // The level's own column is x, and a step of +0 keeps even the signs of its zeros.
                panel.set_column(level, level, &[x[0] * flip]);
                panel.set_column(level + 1, level, &x[1..]);
                (head, steps) = (panel.row(level), panel.without(level, steps));
            }
            for j in 0..W {
                dots[j] = l.splat(next[1]).mul_add(head[j], l.splat(0.0));
            }
            let u = &next[next.len() + 1 - x.len()..];
            dots = panel.update(level + 1, (&x[1..], steps), (u, dots));
            (x, sign, scale) = (next, next_sign, next_scale);
        }
    }
}
