#![doc = include_str!("../README.md")]

mod box_muller;
mod error;
mod frame;
mod group;
mod lattice;
mod orbit;
mod quotient;
mod rule;
mod spaces;
pub mod toolkit;

pub use box_muller::BoxMuller;
pub use error::Error;
pub use groupseq;
pub use lowdisc::{
    self, Cost, Estimate, Evenness, IntegrationError, Integrator, Method, Metric, PointSet,
    Progress, Rule, Sequence, Space, Stop, Tolerance, nalgebra,
};
pub use pointgroup::{self, Side, Symmetry};
pub use quotient::Quotient;
pub use spaces::{
    Fixed, FixedMatrix, FixedRotation, Orthogonal, SpecialOrthogonal, Sphere, Stiefel,
};

/// What the other crates of haarseq build their sets from. It is no part of the stable API.
#[doc(hidden)]
pub mod parts {
    pub use crate::orbit::{frame_orbits, with_tight_end};
    pub use crate::quotient::Kind;
    pub use crate::rule::{lift, rotation4, sphere_rules, unbiased_phases};
}
