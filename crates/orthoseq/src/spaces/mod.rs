//! The public spaces. Each wraps [`Frames`](crate::frame::Frames), and adds its element type
//! and the constructions that lie above it.

mod fixed;
mod forward;
mod orthogonal;
mod sphere;
mod stiefel;

pub use fixed::{Fixed, FixedMatrix, FixedRotation};
pub use orthogonal::{Orthogonal, SpecialOrthogonal};
pub use sphere::Sphere;
pub use stiefel::Stiefel;
