//! The public spaces.

mod designs;
mod group;
mod phase;
mod sphere;
mod unitary;

pub use phase::UpToPhase;
pub use sphere::ComplexSphere;
pub use unitary::{SpecialUnitary, Unitary};
