//! G(4,2) as S² × S², up to the sign of the pair.
//!
//! For unit quaternions p and q, the plane p·span(1, k)·q⁻¹ depends only on the
//! points p·k·p⁻¹ and q·k·q⁻¹ of two spheres, and is uniform when they are.

use lowdisc::lanes::{Kernel, Lanes, Real};
use orthoseq::toolkit::quaternion_product;

/// Takes the two longitudes, and then the two heights.
pub(crate) struct Planes;

/// A quaternion that rotates k to the point with a longitude, at a depth from 0 to 1 below the
/// pole.
#[inline(always)]
fn tilt<L: Lanes>(l: L, longitude: L::Real, depth: L::Real) -> [L::Real; 4] {
    let (sin, cos) = longitude.sin_cos_turns();
    let radius = depth.sqrt();
    [radius * cos, radius * sin, l.splat(0.0), (-depth + 1.0).sqrt()]
}

impl Kernel for Planes {
    #[inline(always)]
    fn run<L: Lanes>(&self, l: L, cube: &[L::Cell], basis: &mut [L::Cell], _: &mut [L::Cell]) {
        // Negating both points gives the same plane, so one keeps to a hemisphere.
        let [x, y, z, w] = tilt(l, l.load(cube[0]), l.load(cube[2]) * 0.5);
        let q = tilt(l, l.load(cube[1]), l.load(cube[3]));
        let first = quaternion_product([x, y, z, w], q);
        let second = quaternion_product([y, -x, w, -z], q);
        for i in 0..4 {
            basis[2 * i] = first[i].store();
            basis[2 * i + 1] = second[i].store();
        }
    }
}
