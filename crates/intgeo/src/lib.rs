#![doc = include_str!("../README.md")]

mod error;
mod nonconvex;

pub use error::Error;
pub use lowdisc::{self, Estimate, Integrator, Method, Stop, Tolerance, nalgebra};
#[allow(unused_imports, unreachable_pub)]
pub use nonconvex::*;
