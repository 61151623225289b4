#![doc = include_str!("../README.md")]

mod action;
mod class;
mod error;
mod euler;
mod fit;
mod names;
#[doc(hidden)]
pub mod quaternion;
mod symmetry;
#[doc(hidden)]
pub mod vector;
mod wedge;
mod zone;

pub use error::Error;
pub use euler::Euler;
pub use symmetry::{Side, Symmetry};
pub use zone::Zone;

/// What the other crates of haarseq build on. It is no part of the stable API.
#[doc(hidden)]
pub mod parts {
    pub use crate::action::{Action, COINCIDENT};
    pub use crate::class::{Class, Element, Family, MAX_FOLD};
    pub use crate::wedge::Wedge;
}
