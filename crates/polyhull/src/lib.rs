#![doc = include_str!("../README.md")]

mod boundary;
mod budget;
mod cofactors;
mod cull;
mod curvature;
mod error;
mod exact;
mod facets;
mod frame;
mod hull;
mod locality;
mod mesh;
mod modular;
mod nearest;
mod plane;
mod polygon;
mod prune;
mod quickhull;
mod rounded;
mod simplex;
mod vector;
mod workspace;

pub use budget::Budget;
pub use error::Error;
pub use facets::Facet;
pub use frame::Frame;
pub use hull::Hull;
pub use simplex::Simplex;
pub use worklimit;
pub use workspace::VolumeWorkspace;
