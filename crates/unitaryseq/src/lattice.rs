//! The most even set of an exact size.

use lowdisc::parts::{balanced_degree, remembered};
use lowdisc::{Design, Error, Functions, Homogeneous, Method, Space};
use orthoseq::Sphere;

use crate::family::{Determinant, Member};
use crate::givens::is_phase;
use crate::section::complete;

/// `space` is `group`.
pub(crate) fn design(group: Member, space: &impl Homogeneous, count: u64) -> Result<Design, Error> {
    let numbers = count.saturating_mul(space.element_len() as u64);
    remembered((group, count), numbers, || search(group, space, count))
}

fn search(group: Member, space: &impl Homogeneous, count: u64) -> Result<Design, Error> {
    match (group.determinant, group.n, Sphere::new(2 * group.n)) {
        (Determinant::Any, 1, Ok(circle)) => circle.design(Method::Lattice, count),
        (Determinant::One, 2, Ok(sphere)) => {
            Ok(sphere
                .design(Method::Lattice, count)?
                .map(&sphere, space, |_| Ok(|_, x: &[f64], row: &mut [f64]| complete(x, row))))
        }
        _ => {
            // Orbits stand in for the degree 2 that balancing cannot reach. The direct design
            // names the largest n, if the group is too large.
            group.direct_design(space, Method::Lattice)?;
            let orbits = space
                .capabilities()
                .orbits()
                .filter(|_| balanced_degree(space, Functions::All, count) < 2);
            Design::balanced(space, Functions::All, count, |size| match &orbits {
                Some(orbits) => Ok(orbits.design.clone()),
                None => start(group, space, size),
            })
        }
    }
}

fn start(group: Member, space: &impl Space, count: u64) -> Result<Design, Error> {
    let lattice = Design::rank1(space, count, |axis| !is_phase(group.n, axis));
    lattice.map_or_else(|| group.direct_design(space, Method::Lattice), Ok)
}
