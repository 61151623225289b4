//! Cuts a polygon in space into triangles on its own corners.
//!
//! The polygon is projected along the axis nearest to its normal. A convex one becomes a fan from
//! its first corner, and any other is taken apart ear by ear.

mod ears;
mod tree;

use crate::error::{Place, Result};
use crate::memory;

type Point = [f64; 2];

/// A triangle is a sliver if its height is less than this fraction of its base.
///
/// Corners that are collinear but for the rounding in a file stay well below it. A sliver across
/// such a corner could be cut from both faces that share it, which would put an edge in four
/// triangles.
const SLIVER: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    /// The triangles cover the polygon once.
    Simple,
    /// The outline crosses itself, and some triangles face backwards.
    Crossing,
}

/// Fills `plane` with a counter-clockwise image of `corners`, scaled to about unit size.
///
/// Coordinates are only dropped, swapped and scaled by a power of two, so corners that are
/// exactly equal or collinear stay so.
pub(crate) fn project(
    corners: impl ExactSizeIterator<Item = [f64; 3]> + Clone,
    plane: &mut Vec<Point>,
    place: Place,
) -> Result<()> {
    const EXPONENT: u64 = 0x7FF << 52;
    let largest = corners.clone().flatten().fold(0.0, |largest, x| x.abs().max(largest));
    let scale = 1.0 / f64::from_bits(largest.clamp(1e-300, 1e300).to_bits() & EXPONENT);
    let corners = corners.map(|corner| corner.map(|x| x * scale));

    let origin = corners.clone().next().unwrap_or_default();
    let (mut normal, mut unsigned, mut p) = ([0.0; 3], [0.0; 3], [0.0; 3]);
    for corner in corners.clone() {
        let q: [f64; 3] = std::array::from_fn(|i| corner[i] - origin[i]);
        for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            let term = p[j] * q[k] - p[k] * q[j];
            normal[i] += term;
            unsigned[i] += term.abs();
        }
        p = q;
    }
    // The lobes of a bow tie may cancel, and then the unsigned areas tell its plane.
    let size = |i: usize| normal[i].abs() + 1e-9 * unsigned[i];
    let axis = (0..3).max_by(|&i, &j| size(i).total_cmp(&size(j))).unwrap_or(2);
    let (j, k) = ((axis + 1) % 3, (axis + 2) % 3);
    let (j, k) = if normal[axis] < 0.0 { (k, j) } else { (j, k) };

    plane.clear();
    memory::reserve(plane, corners.len(), place)?;
    plane.extend(corners.map(|corner| [corner[j], corner[k]]));
    Ok(())
}

/// Passes the `n - 2` triangles of a polygon with `n ≥ 3` corners to `emit`.
pub(crate) fn triangulate(
    corners: &[Point],
    place: Place,
    mut emit: impl FnMut([usize; 3]),
) -> Result<Outline> {
    let n = corners.len();
    let convex = (0..n).all(|i| is_plump(corners[i], corners[(i + 1) % n], corners[(i + 2) % n]));
    // A star turns left at every corner too, but its fan folds over.
    if convex && (2..n).all(|i| area(corners[0], corners[i - 1], corners[i]) > 0.0) {
        (2..n).for_each(|i| emit([0, i - 1, i]));
        return Ok(Outline::Simple);
    }
    ears::clip(corners, place, emit)
}

/// Twice the signed area of a triangle, with the exact sign.
fn area(a: Point, b: Point, c: Point) -> f64 {
    let coord = |[x, y]: Point| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

fn squared_distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
}

/// Whether the outline turns left at `b` by more than a sliver.
fn is_plump(a: Point, b: Point, c: Point) -> bool {
    area(a, b, c) > SLIVER * squared_distance(a, c)
}
