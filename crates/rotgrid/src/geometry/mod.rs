//! Point sets with a symmetry on the unit sphere in R^D, for D = 3 and 4.
//!
//! A set is held as its *sites*, one from each orbit. The other points are their *images*.

pub(crate) mod cell;
pub(crate) mod mesh;
pub(crate) mod miniball;
pub(crate) mod patch;
pub(crate) mod radius;
pub(crate) mod volume;
