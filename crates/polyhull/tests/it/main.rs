//! Tests of the public API, a module for each topic.

mod bodies;
mod brute_force;
mod closed_forms;
mod degenerate;
mod large;
mod limits;
mod properties;
mod workspace;
