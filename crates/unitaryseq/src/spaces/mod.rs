//! The public spaces.

mod group;
mod sphere;
mod unitary;

pub use sphere::ComplexSphere;
pub use unitary::{SpecialUnitary, Unitary};
