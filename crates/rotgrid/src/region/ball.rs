//! The grid of a ball: the thinnest lattice covering of the tangent space at its centre.
//!
//! That is the body-centred cubic lattice for rotations, and the hexagonal one for directions. The
//! lattice points whose Voronoi cells meet the flat ball cover it. Those outside are moved onto its
//! boundary, which brings them nearer to all of it. The exponential map of a sphere then shortens
//! every distance, so the covering radius is at most the lattice's.

use pointgroup::vector::{
    Vector, apply_transposed, dot, norm, resized, scaled, tangent_frame, unit,
};

use crate::Error;
use crate::meter::{Meter, Progress};

/// A little more than the number of points, on the unit sphere in R^`len`. The factors are the
/// lattices' thicknesses.
pub(super) fn estimate(len: usize, extent: f64, arc: f64) -> f64 {
    let ratio = extent / arc + 1.0;
    ratio * ratio * if len == 4 { 1.47 * ratio } else { 1.21 }
}

/// Points within the angle `extent` of `centre` that leave nothing there farther than `arc` away,
/// from the centre outwards.
pub(super) fn lattice<const D: usize>(
    centre: &Vector<D>,
    extent: f64,
    arc: f64,
    progress: Progress<'_>,
) -> Result<Vec<f64>, Error> {
    // In units of `arc`, the steps of a rectangular lattice. Ours is that and its cells' centres.
    let steps = if D == 4 { [4.0 / 5f64.sqrt(); 3] } else { [3f64.sqrt(), 3.0, 0.0] };
    let radius = extent / arc;
    let [x, y, z] =
        steps.map(|step| if step > 0.0 { ((radius + 1.0) / step) as i32 + 1 } else { 0 });
    let mut meter = Meter::new(400 * estimate(D, extent, arc) as u64, progress);
    let mut kept: Vec<(f64, Vector<3>)> = Vec::new();
    for (k, j) in (-z..=z).flat_map(|k| (-y..=y).map(move |j| (k, j))) {
        meter.spend(40 * x as usize)?;
        for (i, offset) in (-x..=x).flat_map(|i| [(i, 0.0), (i, 0.5)]) {
            let point =
                std::array::from_fn(|axis| (f64::from([i, j, k][axis]) + offset) * steps[axis]);
            let length = norm(&point);
            if length <= radius || length - support::<D>(&point, &steps) / length <= radius {
                kept.push((length, point));
            }
        }
    }
    kept.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (frame, mut points) = (tangent_frame(centre), centre.to_vec());
    for (length, point) in &kept[1..] {
        meter.spend(200)?;
        // The margin keeps a point of the boundary inside after rounding.
        let (sin, cos) = libm::sincos((length * arc).min(extent - 1e-12));
        let mut local: Vector<D> = resized(&scaled(sin / length, point));
        local[D - 1] = cos;
        points.extend(unit(&apply_transposed(&frame, &local)));
    }
    meter.finish().map(|()| points)
}

/// The largest product of `direction` with a point of the Voronoi cell about the origin.
fn support<const D: usize>(direction: &Vector<3>, steps: &Vector<3>) -> f64 {
    let mut sizes = direction.map(f64::abs);
    if D == 3 {
        // The hexagon's corners are (0, ±1) and (±√3/2, ±1/2).
        return sizes[1].max(dot(&sizes, &[steps[0] / 2.0, 0.5, 0.0]));
    }
    // The truncated octahedron's corners are the permutations of (0, ±1/4, ±1/2) steps.
    sizes.sort_by(f64::total_cmp);
    steps[0] * dot(&sizes, &[0.0, 0.25, 0.5])
}
