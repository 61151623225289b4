#![doc = include_str!("../README.md")]

mod box_muller;
mod error;
mod frame;
mod group;
mod lattice;
mod spaces;
pub mod toolkit;

pub use box_muller::BoxMuller;
pub use error::Error;
pub use groupseq;
pub use lowdisc::{
    self, Estimate, Evenness, Integrator, Method, Metric, PointSet, Progress, Sequence, Space,
    Stop, Tolerance, nalgebra,
};
pub use spaces::{
    Fixed, FixedMatrix, FixedRotation, Orthogonal, SpecialOrthogonal, Sphere, Stiefel,
};
