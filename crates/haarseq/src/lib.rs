#![doc = include_str!("../README.md")]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod measure;
mod memory;
pub mod orientation;
mod plain;
pub mod quality;
mod space;

pub use memory::MemoryError;
pub use space::{
    AnyProduct, AnySpace, Invariance, Layout, ParseSpaceError, ProductName, SpaceError, SpaceName,
};
#[doc(hidden)]
pub use space::{Density, Family};
pub use {groupopt, intgeo, lowdisc, orientdist, pointgroup, powder, rotgrid, shapeio};
