#![doc = include_str!("../README.md")]

// The interpolant, and its spectrum.
mod binning;
mod fit;

// The error, and the loop that lowers it.
mod history;
mod patch;
mod refine;
mod run;
mod shift;
mod start;
mod symmetry;
mod total;

// The interface.
mod entry;
mod error;
mod function;
mod options;
mod spectrum;

pub use error::Error;
pub use lowdisc::{self, CallError, Estimate, Stop, Tolerance};
pub use nalgebra;
pub use options::Powder;
pub use pointgroup::{self, Symmetry};
pub use spectrum::{Line, Obstacle, Spectrum};
