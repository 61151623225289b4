//! Shapes that need not be convex: triangle meshes and unions of balls.
//!
//! A shape is a [`tree::Tree`] of parts. Its shadow is measured by [`slices`] if it
//! fills its box well enough, and otherwise by lines drawn through its parts.

mod balls;
mod cover;
mod intervals;
mod mesh;
mod probes;
mod shells;
mod slices;
mod solid;
mod tree;
mod triangle;
mod units;

pub use balls::BallUnion;
pub use mesh::Mesh;

type Vector = nalgebra::Vector3<f64>;
