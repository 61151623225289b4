#![doc = include_str!("../README.md")]

mod affine;
mod echelon;
mod error;
mod lattice;
mod linear;
mod methods;
mod orbits;
mod planes;
mod projector;
mod rules;
mod single;
mod subspace;

pub use affine::{AffineGrassmann, Flat};
pub use error::Error;
pub use linear::Grassmann;
pub use lowdisc::{
    self, Cost, Estimate, Evenness, IntegrationError, Integrator, Method, Metric, PointSet,
    Progress, Rule, Sequence, Space, Stop, Tolerance, nalgebra,
};
pub use orthoseq::{self, Quotient, Symmetry};
pub use subspace::Subspace;
