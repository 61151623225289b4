//! The kinds of body, each full-dimensional and of about unit size.

mod custom;
mod ellipsoid;
mod faces;
mod kernels;
mod polytope;
mod shape;
mod terms;
mod zonotope;

pub use custom::Convex;
pub(super) use custom::Custom;
pub(super) use ellipsoid::Ellipsoid;
pub(super) use polytope::Polytope;
pub(super) use shape::{Shape, Side, Sum};
pub(super) use zonotope::Zonotope;
