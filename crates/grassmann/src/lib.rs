#![doc = include_str!("../README.md")]

mod affine;
mod echelon;
mod error;
mod lattice;
mod linear;
mod planes;
mod projector;
mod subspace;

pub use affine::{AffineGrassmann, Flat};
pub use error::Error;
pub use linear::Grassmann;
pub use lowdisc::{
    self, Estimate, Integrator, Method, Metric, PointSet, Sequence, Space, Tolerance, nalgebra,
};
pub use orthoseq;
pub use subspace::Subspace;
