//! Convex bodies, and Kubota's and Crofton's integrals over them.
//!
//! A [`ConvexBody`] is reduced to a `Solid`: a `Shape` that is full-dimensional in
//! its own affine hull and of about unit size, with the way back to the caller's
//! coordinates. Every formula works on the shape.

mod bases;
mod body;
mod constants;
mod crofton;
mod extents;
mod linear;
mod measure;
mod points;
mod shadow;
mod shapes;
mod solid;

pub use body::ConvexBody;
pub use extents::{BoundingBox, Extents, Width};
pub use measure::{Formula, Measurer, Measures};
pub use shapes::Convex;
