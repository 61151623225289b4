//! Drops the points that are plainly inside, before the work on a large cloud.
//!
//! A box and an ellipsoid are fitted inside the hull of a sample. No point within either can be a
//! vertex, and that test costs far less than sorting the point into the growing hull. The box
//! suits a filled cuboid, and the ellipsoid a round or a normal cloud.

use crate::boundary::Boundary;
use crate::vector::{dot, ranges};

/// One point in so many is in the sample, whose hull is then a small cost even if it drops nothing.
const STRIDE: usize = 64;

/// With fewer points the sample's hull is too small a part of the whole one.
const MIN_POINTS: usize = 1 << 15;

/// Above this dimension the time goes to the simplices, and not to the points.
const MAX_DIMENSION: usize = 4;

/// The regions are shrunk to this part of their size, and are not used if they are thinner than so
/// many tolerances. The gap to the sample's boundary is then far above any rounding.
const SHRINK: f64 = 0.999;
const MIN_DEPTH: f64 = 1e6;

/// Points from all over the cloud, if it is worth culling.
pub(crate) fn sample(points: &[f64], d: usize) -> Option<Vec<f64>> {
    let count = points.len() / d;
    // An offset within each stride keeps the sample out of step with the rows of a grid.
    let place =
        |i: usize| i * STRIDE + ((i as u32).wrapping_mul(0x9e37_79b9) >> 26) as usize % STRIDE;
    ((2..=MAX_DIMENSION).contains(&d) && count >= MIN_POINTS)
        .then(|| (0..count / STRIDE).flat_map(|i| &points[place(i) * d..][..d]).copied().collect())
}

/// The indices of the points that may be vertices, or `None` if most may be. `hull` is the boundary
/// of `sample`, with full rank and the origin `centre`.
pub(crate) fn outer_points(
    points: &[f64],
    sample: &[f64],
    centre: &[f64],
    hull: &Boundary,
) -> Option<Vec<usize>> {
    let d = centre.len();
    let radii: Vec<f64> =
        ranges(&hull.points, d).iter().map(|(least, most)| (most - least) / 2.0).collect();
    // The sizes of the box and the ellipsoid, as multiples of those with these radii.
    let (mut side, mut radius) = (f64::INFINITY, f64::INFINITY);
    for simplex in 0..hull.len() as u32 {
        let normal = hull.normal(simplex);
        let depth = dot(normal, hull.point(hull.corners_of(simplex)[0]));
        if depth < MIN_DEPTH * hull.tolerance {
            return None;
        }
        let reach: Vec<f64> = normal.iter().zip(&radii).map(|(n, r)| (n * r).abs()).collect();
        side = side.min(SHRINK * depth / reach.iter().sum::<f64>());
        radius = radius.min(SHRINK * depth / dot(&reach, &reach).sqrt());
    }

    let scales: Vec<f64> = radii.iter().map(|&r| libm::scalbn(r, hull.unit).recip()).collect();
    if !scales.iter().all(|scale| scale.is_normal()) {
        return None;
    }
    let is_inside = |point: &[f64]| {
        let (mut is_in_box, mut square) = (true, 0.0);
        for ((x, centre), scale) in point.iter().zip(centre).zip(&scales) {
            let x = (x - centre) * scale;
            (is_in_box, square) = (is_in_box & (x.abs() < side), square + x * x);
        }
        is_in_box | (square < radius * radius)
    };
    let inside = sample.chunks_exact(d).filter(|point| is_inside(point)).count();
    let outer = points.chunks_exact(d).enumerate().filter(|(_, point)| !is_inside(point));
    (4 * inside * d > sample.len()).then(|| outer.map(|(index, _)| index).collect())
}
