//! Between tiles, which hold a coordinate of eight points, and rows, which hold
//! the coordinates of one.

use fearless_simd::{dispatch, f64x4, prelude::*};

use super::{LANES, Tile, level};

/// Fills `rows` with points of length `len` from `tiles`, dropping the first
/// `skip` points.
pub(crate) fn tiles_to_rows(tiles: &[Tile], len: usize, skip: usize, rows: &mut [f64]) {
    dispatch!(level(), simd => {
        let (mut rows, mut skip) = (rows, skip);
        for group in tiles.chunks_exact(len) {
            let (part, rest) = rows.split_at_mut(((LANES - skip) * len).min(rows.len()));
            if part.len() == LANES * len {
                whole_group(simd, group, part);
            } else {
                some_lanes(group, skip, part);
            }
            (rows, skip) = (rest, 0);
        }
    });
}

/// Writes `row` into one lane of a group.
pub(crate) fn write_lane(row: &[f64], lane: usize, group: &mut [Tile]) {
    for (tile, &value) in group.iter_mut().zip(row) {
        tile.0[lane] = value;
    }
}

#[inline(always)]
fn some_lanes(group: &[Tile], first: usize, rows: &mut [f64]) {
    for (row, lane) in rows.chunks_exact_mut(group.len()).zip(first..LANES) {
        for (value, tile) in row.iter_mut().zip(group) {
            *value = tile.0[lane];
        }
    }
}

/// The side of the squares that are transposed in registers.
const SIDE: usize = 4;

#[inline(always)]
fn whole_group<S: Simd>(simd: S, group: &[Tile], rows: &mut [f64]) {
    let len = group.len();
    if len < SIDE {
        return some_lanes(group, 0, rows);
    }
    for (half, rows) in rows.chunks_exact_mut(SIDE * len).enumerate().take(LANES / SIDE) {
        let (first, rest) = rows.split_at_mut(len);
        let (second, rest) = rest.split_at_mut(len);
        let (third, fourth) = rest.split_at_mut(len);
        for start in (0..len).step_by(SIDE) {
            // The last square overlaps the one before it.
            let start = start.min(len - SIDE);
            let tiles = &group[start..start + SIDE];
            let mut square = [f64x4::splat(simd, 0.0); SIDE];
            for (row, tile) in square.iter_mut().zip(tiles) {
                *row = f64x4::from_slice(simd, &tile.0[half * SIDE..][..SIDE]);
            }
            let [a, b, c, d] = shuffle(shuffle(square));
            a.store_slice(&mut first[start..start + SIDE]);
            b.store_slice(&mut second[start..start + SIDE]);
            c.store_slice(&mut third[start..start + SIDE]);
            d.store_slice(&mut fourth[start..start + SIDE]);
        }
    }
}

/// A perfect shuffle. Two of them transpose a square.
#[inline(always)]
fn shuffle<S: Simd>([a, b, c, d]: [f64x4<S>; SIDE]) -> [f64x4<S>; SIDE] {
    let (p, q) = (a.interleave(c), b.interleave(d));
    [p.0, p.1, q.0, q.1]
}
