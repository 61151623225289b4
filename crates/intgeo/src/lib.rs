#![doc = include_str!("../README.md")]

mod check;
mod convex;
mod error;
mod nonconvex;
mod parallel;

pub use convex::{BoundingBox, Convex, ConvexBody, Extents, Formula, Measurer, Measures, Width};
pub use error::{Error, Missing};
pub use grassmann::{self, Grassmann, Subspace};
pub use lowdisc::{self, Estimate, Integrator, Method, Progress, Space, Stop, Tolerance, nalgebra};
pub use nonconvex::{Ambiguity, BallUnion, Doubt, Mesh, Opening};
pub use polyhull;
