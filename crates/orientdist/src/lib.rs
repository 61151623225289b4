#![doc = include_str!("../README.md")]

mod distribution;
mod error;
mod numerics;
mod rows;
mod weighted;

pub use distribution::{Bingham, Centre, Distribution, MatrixFisher, Radial, VonMisesFisher};
pub use error::{BatchError, Error};
pub use lowdisc::{self, Cost, Estimate, Method, Rule, Space, Stop, Tolerance, nalgebra};
pub use weighted::{WeightedIntegrator, WeightedMean};
pub use {grassmann, orthoseq};
