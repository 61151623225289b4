#![doc = include_str!("../README.md")]

mod distribution;
mod error;
mod numerics;
mod rows;
mod weighted;

pub use distribution::{Bingham, Centre, Distribution, MatrixFisher, Radial, VonMisesFisher};
pub use error::Error;
pub use lowdisc::{
    self, CallError, Cost, Estimate, Method, Rule, Space, Stop, Tolerance, Value, nalgebra,
};
pub use weighted::{WeightedIntegrator, WeightedMean};
pub use {grassmann, groupopt, orthoseq};
