#![doc = include_str!("../README.md")]

// What every layer uses.
mod check;
mod deadline;
mod error;
mod method;
mod parallel;
mod seed;

// The layers, from the bottom: `source`, `space`, `sets`, `integrate`. Each uses only those
// below it, except that the provided methods of `Space` lead upward.
mod integrate;
mod sets;
mod source;
mod space;

/// SIMD arithmetic on eight points at once, for those who write a fast map: the
/// [`lanemath`] crate.
pub mod lanes {
    pub use lanemath::{
        InstructionSet, Kernel, LANES, Lanes, Real, Scalar, Tile, run_scalar, run_tiles,
    };
}

pub use check::MAX_ELEMENT_LEN;
pub use error::Error;
pub use integrate::{Estimate, Integrator, Progress, Stop, Tolerance, Value};
pub use method::Method;
pub use nalgebra;
pub use seed::derive_seed;
pub use sets::{Axis, Cube, Evenness, Functions, Homogeneous, Metric, PointSet};
pub use source::{Halton, PointSource, Random, Rank1Lattice, ScrambledHalton, Sobol, SobolBurley};
pub use space::{Design, Generator, Sequence, Space};
