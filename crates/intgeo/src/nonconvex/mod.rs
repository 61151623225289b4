//! Shapes that need not be convex: triangle meshes and unions of balls.
//!
//! A shape is a [`tree::Tree`] of parts. Its shadow is measured by [`slices`], or by lines
//! drawn through its parts, and [`plan`] chooses between them. [`solid`] finds what a mesh encloses.

mod align;
mod balls;
mod cover;
mod intervals;
mod mesh;
mod plan;
mod plane;
mod probes;
mod shade;
mod slices;
mod solid;
mod tree;
mod triangle;
mod units;
mod vector;

pub use balls::BallUnion;
pub use mesh::Mesh;
pub use solid::{Ambiguity, Doubt, Opening};
