#![doc = include_str!("../README.md")]

mod descents;
mod entry;
mod error;
mod geometry;
mod local;
mod minimizer;
mod minimum;
mod objective;
mod round;
mod scan;
mod search;
mod tree;

pub use error::Error;
pub use lowdisc::{self, CallError, Space, Stop, nalgebra};
pub use minimizer::Minimizer;
pub use minimum::{LocalMinimum, Minimum};
pub use orthoseq;
