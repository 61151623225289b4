//! The generic constructions, on groups whose frequencies can be counted.

mod constructions;
mod laws;
mod product;
mod rules;
mod symmetric;
mod torus;
mod tutorial;
