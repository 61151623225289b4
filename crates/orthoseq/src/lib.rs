#![doc = include_str!("../README.md")]

mod error;
mod fixed;
mod frame;
mod group;
mod lattice;
mod matrix;
mod moments;
mod orthogonal;
mod sphere;
mod stiefel;
pub mod toolkit;

pub use error::Error;
pub use fixed::{Fixed, FixedMatrix, FixedRotation};
pub use groupseq;
pub use lowdisc::{
    self, Estimate, Evenness, Integrator, Method, Metric, PointSet, Progress, Sequence, Space,
    Stop, Tolerance, nalgebra,
};
pub use orthogonal::{Orthogonal, SpecialOrthogonal};
pub use sphere::{BoxMuller, Sphere};
pub use stiefel::Stiefel;
