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
mod rows;
mod scan;
mod search;
mod tree;

pub use error::Error;
pub use lowdisc::{self, CallError, Space, Stop, nalgebra};
pub use minimizer::Minimizer;
pub use minimum::{LocalMinimum, Minimum};
pub use orthoseq;

/// What `orientdist` builds on. It is no part of the stable API.
#[doc(hidden)]
pub mod parts {
    pub use crate::rows::{RowSpace, on_elements};
}
