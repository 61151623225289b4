//! The reference map, blocked for speed and equal to it bit for bit.
//!
//! Columns do not depend on one another. So a panel of four stays in the
//! first-level cache while every level acts on it, and one sweep down the panel
//! both finishes a level and takes the dot products of the next.

use lowdisc::lanes::{Kernel, Lanes, Real};

use super::Frames;
use super::reference::{corner, prepend, sign_and_scale};

const WIDTH: usize = 4;

pub(super) struct Panels(pub(super) Frames);

impl Panels {
    /// Where a level's point starts among the points of all spheres.
    #[inline(always)]
    fn offset(&self, level: usize) -> usize {
        self.0.coordinates_before(level) + level
    }

    #[inline(always)]
    fn point<'a, C>(&self, points: &'a [C], level: usize) -> &'a [C] {
        &points[self.offset(level)..][..self.0.n - level]
    }

    /// Applies the levels before `first` to a panel that is filled from row `first`.
    #[inline(always)]
    fn sweep<L: Lanes>(
        &self,
        l: L,
        points: &[L::Cell],
        first: usize,
        panel: &mut [[L::Cell; WIDTH]],
    ) {
        let zero = l.splat(0.0);
        let x = self.point(points, first - 1);
        let (mut sign, mut scale) = sign_and_scale(l, x[0]);
        let mut dots = [zero; WIDTH];
        for entry in &mut panel[first] {
            *entry = (l.load(*entry) * sign).store();
        }
        for (row, &t) in panel[first..].iter().zip(&x[1..]) {
            for j in 0..WIDTH {
                dots[j] = l.load(t).mul_add(l.load(row[j]), dots[j]);
            }
        }

        for level in (0..first).rev() {
            let x = self.point(points, level);
            // The top level has no next, and its last dot products go unused.
            let next = if level > 0 { &self.point(points, level - 1)[1..] } else { x };
            let (next_sign, next_scale) = match level {
                0 => (l.splat(1.0), zero),
                _ => sign_and_scale(l, points[self.offset(level - 1)]),
            };
            let mut steps = [zero; WIDTH];
            for j in 0..WIDTH {
                let top = -sign * dots[j] * next_sign;
                panel[level][j] = top.store();
                steps[j] = -scale * dots[j];
                dots[j] = l.load(next[0]).mul_add(top, zero);
            }
            for ((row, &t), &u) in panel[level + 1..].iter_mut().zip(&x[1..]).zip(&next[1..]) {
                for j in 0..WIDTH {
                    let entry = l.load(t).mul_add(steps[j], l.load(row[j]));
                    row[j] = entry.store();
                    dots[j] = l.load(u).mul_add(entry, dots[j]);
                }
            }
            (sign, scale) = (next_sign, next_scale);
        }
    }
}

impl Kernel for Panels {
    fn scratch_len(&self) -> usize {
        self.offset(self.0.levels()) + self.0.n * WIDTH
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], work: &mut [L::Cell]) {
        let (frames, k, levels) = (self.0, self.0.k, self.0.levels());
        let (points, panel) = work.split_at_mut(self.offset(levels));
        for level in 0..levels {
            let cube = &cube[frames.coordinates_before(level)..];
            frames.sphere(level).map(l, cube, &mut points[self.offset(level)..]);
        }

        // Panels are cut from the right, so that the corner is one of them.
        let mut end = k;
        while end > 0 {
            let first = if end > levels { levels } else { end.saturating_sub(WIDTH) };
            if end - first < WIDTH && first > 0 {
                panel.fill(l.splat(0.0).store());
            }
            if first == levels {
                corner(l, frames, cube, &mut panel[first * WIDTH..], WIDTH);
            }
            for level in (first..end.min(levels)).rev() {
                let block = &mut panel[level * WIDTH + level - first..];
                prepend(l, self.point(points, level), block, end - level, WIDTH);
            }
            let (rows, _) = panel.as_chunks_mut::<WIDTH>();
            if first > 0 {
                self.sweep(l, points, first, rows);
            }
            for (row, out) in rows.iter().zip(frame.chunks_exact_mut(k)) {
                match <&mut [L::Cell; WIDTH]>::try_from(&mut out[first..end]) {
                    Ok(out) => *out = *row,
                    Err(_) => out[first..end].copy_from_slice(&row[..end - first]),
                }
            }
            end = first;
        }
    }
}
