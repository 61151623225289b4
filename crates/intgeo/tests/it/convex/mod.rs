//! Convex bodies.

mod bad_input;
mod budget;
mod closed_forms;
mod custom;
mod extents;
mod integrals;
mod invariance;
mod shadows;
mod support;
