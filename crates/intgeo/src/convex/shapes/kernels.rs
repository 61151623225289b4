//! Shadows of a polytope that need no hull of their own, eight at a time.

use lowdisc::lanes::{Kernel, LANES, Lanes, Real, Tile, run_tiles};

use super::faces::Ridges;

/// Runs a kernel with one output on each row.
pub(super) fn run_rows(kernel: &impl Kernel, rows: &[f64], values: &mut [f64]) {
    // The groups of eight bases that are computed in one call.
    const GROUPS: usize = 32;
    let Some(len) = rows.len().checked_div(values.len()) else { return };
    let mut input = vec![Tile::ZERO; values.len().div_ceil(LANES).min(GROUPS) * len];
    let (mut output, mut scratch) = ([Tile::ZERO; GROUPS], Vec::new());
    for (rows, values) in rows.chunks(GROUPS * LANES * len).zip(values.chunks_mut(GROUPS * LANES)) {
        match len {
            3 => to_tiles(rows, 3, &mut input),
            4 => to_tiles(rows, 4, &mut input),
            8 => to_tiles(rows, 8, &mut input),
            _ => to_tiles(rows, len, &mut input),
        }
        let groups = values.len().div_ceil(LANES);
        run_tiles(kernel, groups, &input[..groups * len], &mut output[..groups], &mut scratch);
        for (values, tile) in values.chunks_mut(LANES).zip(&output) {
            values.iter_mut().zip(tile.0).for_each(|(value, x)| *value = x);
        }
    }
}

#[inline(always)]
fn to_tiles(rows: &[f64], len: usize, tiles: &mut [Tile]) {
    for (rows, group) in rows.chunks(LANES * len).zip(tiles.chunks_exact_mut(len)) {
        for (lane, row) in (0..LANES).zip(rows.chunks_exact(len)) {
            group.iter_mut().zip(row).for_each(|(tile, &x)| tile.0[lane] = x);
        }
    }
}

#[inline(always)]
fn dot<L: Lanes>(l: L, vector: &[f64], direction: &[L::Cell]) -> L::Real {
    let mut sum = l.load(direction[0]) * vector[0];
    for i in 1..direction.len() {
        sum = l.load(direction[i]).mul_add(l.splat(vector[i]), sum);
    }
    sum
}

/// Implements [`Kernel`] by a method `along`, which is unrolled in three and four dimensions.
macro_rules! kernel_of_a_direction {
    ($name:ident) => {
        impl Kernel for $name<'_> {
            #[inline(always)]
            fn run<L: Lanes>(&self, l: L, u: &[L::Cell], value: &mut [L::Cell], _: &mut [L::Cell]) {
                value[0] = match *u {
                    [x, y, z] => self.along(l, &[x, y, z]),
                    [x, y, z, w] => self.along(l, &[x, y, z, w]),
                    _ => self.along(l, u),
                };
            }
        }
    };
}

/// The width of a set of points in a direction.
pub(super) struct Width<'a>(pub(super) &'a [f64]);

kernel_of_a_direction!(Width);

impl Width<'_> {
    #[inline(always)]
    fn along<L: Lanes>(&self, l: L, u: &[L::Cell]) -> L::Cell {
        let (mut least, mut most) = (l.splat(f64::INFINITY), l.splat(f64::NEG_INFINITY));
        for point in self.0.chunks_exact(u.len()) {
            let height = dot(l, point, u);
            (least, most) = (least.min(height), most.max(height));
        }
        (most - least).store()
    }
}

/// The shadow along a line, by Cauchy's formula: Σ |a·u| over vectors a, each a facet's
/// normal times half its area.
pub(super) struct Cauchy<'a>(pub(super) &'a [f64]);

kernel_of_a_direction!(Cauchy);

impl Cauchy<'_> {
    #[inline(always)]
    fn along<L: Lanes>(&self, l: L, u: &[L::Cell]) -> L::Cell {
        let mut sum = l.splat(0.0);
        for facet in self.0.chunks_exact(u.len()) {
            sum = sum + dot(l, facet, u).abs();
        }
        sum.store()
    }
}

/// The shadow along a plane with the basis (u, v).
///
/// The ridges between a facet that faces v and one that does not are the boundary of
/// the shadow along v, and Cauchy's formula for that shadow gives the one along u.
impl Kernel for Ridges {
    fn scratch_len(&self) -> usize {
        2 * self.normals.len() / self.rank
    }

    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, basis: &[L::Cell], volume: &mut [L::Cell], work: &mut [L::Cell]) {
        let (zero, images) = (l.splat(0.0), work.as_chunks_mut::<2>().0);
        for (normal, image) in self.normals.chunks_exact(self.rank).zip(&mut *images) {
            let (mut u, mut v) = (zero, zero);
            for (&x, row) in normal.iter().zip(basis.as_chunks::<2>().0) {
                u = l.load(row[0]).mul_add(l.splat(x), u);
                v = l.load(row[1]).mul_add(l.splat(x), v);
            }
            *image = [u.store(), v.store()];
        }
        let mut sum = zero;
        for &([a, b], weight) in &self.ridges {
            let ([au, av], [bu, bv]) = (images[a], images[b]);
            let (av, bv) = (l.load(av), l.load(bv));
            let term = l.load(au).mul_add(bv, -(l.load(bu) * av)).abs() * weight;
            sum = sum + av.min(bv).if_less(zero, av.max(bv).if_less(zero, zero, term), zero);
        }
        volume[0] = sum.store();
    }
}
