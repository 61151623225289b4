//! The generic constructions, on groups whose frequencies can be counted.

mod constructions;
mod symmetric;
