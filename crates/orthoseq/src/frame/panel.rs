//! The reference map, cache-blocked for speed and equal to it bit for bit.
//!
//! Each level applies a Householder-like update to each column h: a dot product d = t·h, and
//! then h ← h − d·t/(1 + |x₁|). Columns do not depend on one another. So a panel of two stays
//! in the first-level cache while every level acts on it, and the loops are fused: one sweep
//! down the panel makes a level's update and takes the dot products of the next.

use std::ops::Range;

use lowdisc::lanes::{Kernel, Lanes, Real};

use super::Frames;
use super::reference::{corner, prepend, sign_and_scale};

/// The columns in a panel. A tile takes two AVX2 registers, so the dot products and steps of
/// two columns take eight of the sixteen, and the entries at hand take the rest.
const WIDTH: usize = 2;

/// The room for the corner, which has up to four rows and columns.
const CORNER: usize = 4;

pub(super) struct Panels(pub(super) Frames);

impl Panels {
    /// Where a level's part of the working space starts. It holds σ, 1/(1 + |x₁|) and the
    /// point x, which is three numbers more than the level's cube coordinates.
    #[inline(always)]
    fn offset(&self, level: usize) -> usize {
        self.0.coordinates_before(level) + 3 * level
    }

    #[inline(always)]
    fn level<'a, L: Lanes>(&self, l: L, levels: &'a [L::Cell], level: usize) -> Level<'a, L> {
        let own = &levels[self.offset(level)..][..self.0.n - level + 2];
        Level { sign: l.load(own[0]), scale: l.load(own[1]), x: &own[2..] }
    }

    /// Applies the levels before `first` to a panel that is filled from row `first`, and
    /// writes it to `columns` of the frame.
    #[inline(always)]
    fn sweep<L: Lanes>(
        &self,
        l: L,
        levels: &[L::Cell],
        first: usize,
        panel: &mut [[L::Cell; WIDTH]],
        (frame, columns): (&mut [L::Cell], Range<usize>),
    ) {
        let zero = l.splat(0.0);
        let mut own = self.level(l, levels, first - 1);
        let mut dots = [zero; WIDTH];
        for entry in &mut panel[first] {
            *entry = (l.load(*entry) * own.sign).store();
        }
        for (row, &t) in panel[first..].iter().zip(&own.x[1..]) {
            for j in 0..WIDTH {
                dots[j] = l.load(t).mul_add(l.load(row[j]), dots[j]);
            }
        }

        for level in (1..first).rev() {
            let next = self.level(l, levels, level - 1);
            let mut steps = [zero; WIDTH];
            for j in 0..WIDTH {
                let top = -own.sign * next.sign * dots[j];
                panel[level][j] = top.store();
                steps[j] = -own.scale * dots[j];
                dots[j] = l.load(next.x[1]).mul_add(top, zero);
            }
            for ((row, &t), &u) in panel[level + 1..].iter_mut().zip(&own.x[1..]).zip(&next.x[2..])
            {
                for j in 0..WIDTH {
                    let entry = l.load(t).mul_add(steps[j], l.load(row[j]));
                    row[j] = entry.store();
                    dots[j] = l.load(u).mul_add(entry, dots[j]);
                }
            }
            own = next;
        }

        let (top, rest) = frame.split_at_mut(self.0.k);
        let (mut entries, mut steps) = (panel[0], [zero; WIDTH]);
        for j in 0..WIDTH {
            (entries[j], steps[j]) = ((-own.sign * dots[j]).store(), -own.scale * dots[j]);
        }
        copy(&entries, &mut top[columns.clone()]);
        for ((row, &t), out) in
            panel[1..].iter().zip(&own.x[1..]).zip(rest.chunks_exact_mut(self.0.k))
        {
            for j in 0..WIDTH {
                entries[j] = l.load(t).mul_add(steps[j], l.load(row[j])).store();
            }
            copy(&entries, &mut out[columns.clone()]);
        }
    }
}

struct Level<'a, L: Lanes> {
    sign: L::Real,
    scale: L::Real,
    x: &'a [L::Cell],
}

impl Kernel for Panels {
    #[inline(always)]
    fn scratch_len(&self) -> usize {
        self.offset(self.0.levels()) + CORNER * CORNER + self.0.n * WIDTH
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], frame: &mut [L::Cell], work: &mut [L::Cell]) {
        let (frames, k, spheres) = (self.0, self.0.k, self.0.levels());
        let (levels, work) = work.split_at_mut(self.offset(spheres));
        let (rotation, panel) = work.split_at_mut(CORNER * CORNER);
        for level in 0..spheres {
            let own = &mut levels[self.offset(level)..];
            frames.sphere(level).map(l, &cube[frames.coordinates_before(level)..], &mut own[2..]);
            let (sign, scale) = sign_and_scale(l, own[2]);
            (own[0], own[1]) = (sign.store(), scale.store());
        }
        if spheres < k {
            corner(l, frames, cube, rotation, CORNER);
        }

        // Panels are cut from the right, and none is partly in the corner.
        let mut end = k;
        while end > 0 {
            let start = end.saturating_sub(WIDTH).max(if end > spheres { spheres } else { 0 });
            if end - start < WIDTH {
                panel.fill(l.splat(0.0).store());
            }
            for level in (start..end.min(spheres)).rev() {
                let Level { sign, scale, x } = self.level(l, levels, level);
                let block = &mut panel[level * WIDTH + level - start..];
                prepend(l, x, (sign, scale), block, end - level, WIDTH);
            }
            let (rows, _) = panel.as_chunks_mut::<WIDTH>();
            if start >= spheres {
                for (row, from) in rows[spheres..].iter_mut().zip(rotation.chunks_exact(CORNER)) {
                    copy(&from[start - spheres..end - spheres], row);
                }
            }
            if start.min(spheres) > 0 {
                self.sweep(l, levels, start.min(spheres), rows, (frame, start..end));
            } else {
                for (row, out) in rows.iter().zip(frame.chunks_exact_mut(k)) {
                    copy(row, &mut out[start..end]);
                }
            }
            end = start;
        }
    }
}

/// Copies a panel's row, or the part of one that both slices have, with no call.
#[inline(always)]
fn copy<C: Copy>(from: &[C], to: &mut [C]) {
    for j in 0..WIDTH {
        if let (Some(from), Some(to)) = (from.get(j), to.get_mut(j)) {
            *to = *from;
        }
    }
}
