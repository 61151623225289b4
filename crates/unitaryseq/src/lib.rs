#![doc = include_str!("../README.md")]

mod error;
mod family;
mod givens;
mod lattice;
mod matrix;
mod orbits;
mod rules;
mod section;
mod single;
mod spaces;

pub use error::Error;
pub use groupseq;
pub use lowdisc::{
    self, Cost, Estimate, Evenness, IntegrationError, Integrator, Method, Metric, PointSet,
    Progress, Rule, Sequence, Space, Stop, Tolerance, nalgebra,
};
pub use spaces::{ComplexSphere, SpecialUnitary, Unitary, UpToPhase};

/// A complex number: the entries of this crate's vectors and matrices.
pub type Complex64 = nalgebra::Complex<f64>;
