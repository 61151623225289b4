//! The most even set of an exact size.

use lowdisc::{Design, Error, Method};

use crate::Grassmann;

pub(crate) fn design(space: Grassmann, _count: u64) -> Result<Design, Error> {
    space.direct_design(Method::Lattice)
}
