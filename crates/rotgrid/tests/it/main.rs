//! Grids, covering radii, groups and Euler angles, against closed forms and brute force.

mod euler;
mod grids;
mod groups;
mod limits;
mod radius;
mod regions;
mod settings;
mod support;
