#![doc = include_str!("../README.md")]

mod check;
mod domain;
mod error;
mod euler;
mod geometry;
mod grid;
mod group;
mod in_plane;
mod meter;
mod orientations;
mod region;
mod search;
mod space;

pub use domain::Domain;
pub use error::Error;
pub use euler::Euler;
pub use grid::Grid;
pub use group::PointGroup;
pub use orientations::Orientations;
pub use pointgroup::{self, Side, Symmetry};
pub use region::{CoveringRadius, Region};
pub use space::{GridSpace, Size};
pub use {polyhull, worklimit};
