//! The most even set of an exact size.

use lowdisc::{Design, Error, Functions, Homogeneous, Method, Space};
use orthoseq::Sphere;

use crate::family::{Determinant, Member};
use crate::givens::is_phase;

/// `space` is `group`.
pub(crate) fn design(group: Member, space: &impl Homogeneous, count: u64) -> Result<Design, Error> {
    match (group.determinant, group.n, Sphere::new(2 * group.n)) {
        (Determinant::Any, 1, Ok(circle)) => circle.design(Method::Lattice, count),
        (Determinant::One, 2, Ok(sphere)) => {
            Ok(sphere.design(Method::Lattice, count)?.map(&sphere, space, |_| Ok(complete)))
        }
        _ => Design::balanced(space, Functions::All, count, |size| start(group, space, size)),
    }
}

fn start(group: Member, space: &impl Space, count: u64) -> Result<Design, Error> {
    let lattice = Design::rank1(space, count, |axis| !is_phase(group.n, axis));
    lattice.map_or_else(|| group.direct_design(space, Method::Lattice), Ok)
}

/// The element of SU(2) with the first column `x`.
fn complete(_: u64, x: &[f64], matrix: &mut [f64]) {
    matrix.copy_from_slice(&[x[0], x[1], -x[2], x[3], x[2], x[3], x[0], -x[1]]);
}
