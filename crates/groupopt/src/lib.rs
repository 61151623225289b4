#![doc = include_str!("../README.md")]

mod error;
mod geometry;
mod local;
mod minimizer;
mod minimum;
mod objective;
mod race;
mod scan;
mod search;
mod tree;

pub use error::{BatchError, Error};
pub use lowdisc::{self, Space, Stop, nalgebra};
pub use minimizer::Minimizer;
pub use minimum::{LocalMinimum, Minimum};
pub use orthoseq;
