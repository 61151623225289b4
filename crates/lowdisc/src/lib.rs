#![doc = include_str!("../README.md")]

mod balance;
mod cube;
mod design;
mod direct;
mod error;
mod evenness;
mod integrate;
pub mod lanes;
mod mapped;
mod method;
mod parallel;
mod seed;
mod sequence;
mod source;
mod space;
mod spiral;

pub use balance::{Functions, Homogeneous};
pub use cube::Cube;
pub use design::{Design, Generator};
pub use error::Error;
pub use evenness::{Evenness, Metric, PointSet};
pub use integrate::{Estimate, Integrator, Progress, Stop, Tolerance, Value};
pub use method::Method;
pub use nalgebra;
pub use seed::derive_seed;
pub use sequence::Sequence;
pub use source::{Halton, PointSource, Random, Rank1Lattice, ScrambledHalton, Sobol, SobolBurley};
pub use space::{MAX_ELEMENT_LEN, Space};
pub use spiral::Axis;
