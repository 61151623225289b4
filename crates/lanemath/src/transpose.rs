//! Between tiles, which hold a coordinate of eight points, and rows, which hold
//! the coordinates of one.

use fearless_simd::{dispatch, f64x4, prelude::*};

use super::{LANES, Tile, level};

/// Fills `rows` with points of length `len` from `tiles`, dropping the first
/// `skip` points.
pub fn tiles_to_rows(tiles: &[Tile], len: usize, skip: usize, rows: &mut [f64]) {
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
#[inline]
pub fn write_lane(row: &[f64], lane: usize, group: &mut [Tile]) {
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
    let (len, (squares, rest)) = (group.len(), group.as_chunks::<SIDE>());
    for (half, rows) in rows.chunks_exact_mut(SIDE * len).enumerate().take(LANES / SIDE) {
        let (a, b) = rows.split_at_mut(len);
        let (b, c) = b.split_at_mut(len);
        let (c, d) = c.split_at_mut(len);
        let [a, b, c, d] = [a, b, c, d].map(<[f64]>::as_chunks_mut::<SIDE>);
        for ((((tiles, a), b), c), d) in squares.iter().zip(a.0).zip(b.0).zip(c.0).zip(d.0) {
            let mut square = [f64x4::splat(simd, 0.0); SIDE];
            for (row, tile) in square.iter_mut().zip(tiles) {
                *row = f64x4::from_slice(simd, &tile.0[half * SIDE..][..SIDE]);
            }
            for (row, out) in shuffle(shuffle(square)).into_iter().zip([a, b, c, d]) {
                row.store_slice(out);
            }
        }
        for ((((tile, a), b), c), d) in rest.iter().zip(a.1).zip(b.1).zip(c.1).zip(d.1) {
            [*a, *b, *c, *d] = tile.0.as_chunks::<SIDE>().0[half];
        }
    }
}

/// A perfect shuffle. Two of them transpose a square.
#[inline(always)]
fn shuffle<S: Simd>([a, b, c, d]: [f64x4<S>; SIDE]) -> [f64x4<S>; SIDE] {
    let (p, q) = (a.interleave(c), b.interleave(d));
    [p.0, p.1, q.0, q.1]
}
