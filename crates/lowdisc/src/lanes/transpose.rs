//! Between tiles, which hold a coordinate of eight points, and rows, which hold
//! the coordinates of one.

use fearless_simd::{dispatch, f64x8, prelude::*};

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

#[inline(always)]
fn whole_group<S: Simd>(simd: S, group: &[Tile], rows: &mut [f64]) {
    let len = group.len();
    if len < LANES {
        return short_rows(simd, group, rows);
    }
    for start in (0..len).step_by(LANES) {
        // The last square overlaps the one before it.
        let start = start.min(len - LANES);
        let square = transposed(simd, &group[start..start + LANES]);
        for (lane, row) in square.iter().enumerate() {
            row.store_slice(&mut rows[lane * len + start..][..LANES]);
        }
    }
}

/// Each store runs past its row, and the next row overwrites the excess.
#[inline(always)]
fn short_rows<S: Simd>(simd: S, group: &[Tile], rows: &mut [f64]) {
    let len = group.len();
    for (lane, row) in transposed(simd, group).iter().enumerate() {
        let rest = &mut rows[lane * len..];
        if let Some(room) = rest.get_mut(..LANES) {
            row.store_slice(room);
        } else {
            for (i, value) in row.to_array().into_iter().enumerate() {
                if i < len {
                    rest[i] = value;
                }
            }
        }
    }
}

/// Transposes up to eight tiles by three perfect shuffles.
#[inline(always)]
fn transposed<S: Simd>(simd: S, tiles: &[Tile]) -> [f64x8<S>; LANES] {
    let mut square = [f64x8::splat(simd, 0.0); LANES];
    for (i, row) in square.iter_mut().enumerate() {
        if let Some(tile) = tiles.get(i) {
            *row = f64x8::load_array(simd, tile.0);
        }
    }
    shuffle(shuffle(shuffle(square)))
}

#[inline(always)]
fn shuffle<S: Simd>([a, b, c, d, e, f, g, h]: [f64x8<S>; LANES]) -> [f64x8<S>; LANES] {
    let (p, q, r, s) = (a.interleave(e), b.interleave(f), c.interleave(g), d.interleave(h));
    [p.0, p.1, q.0, q.1, r.0, r.1, s.0, s.1]
}
