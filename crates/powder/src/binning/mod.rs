//! The spectrum of an interpolant.
//!
//! [`mesh`] cuts it into many small triangles. [`tent`] gives the distribution over each in closed
//! form, and [`histogram`] adds those up in cells of the axis. [`axis`] lays the cells out, and
//! broadens their contents into the bins.

mod axis;
mod histogram;
mod mesh;
mod tent;

pub(crate) use axis::Axis;
pub(crate) use histogram::Histogram;
pub(crate) use mesh::{Binned, bin_line};
