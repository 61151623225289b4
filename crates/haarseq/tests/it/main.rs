//! The binary, run as a user runs it, and the library.

mod angles;
mod cases;
mod distributions;
mod grid;
mod grid_files;
mod library;
mod measure;
mod molecules;
#[cfg(unix)]
mod output;
mod quality;
mod quotients;
mod rule;
mod sample;
mod searches;
#[cfg(unix)]
mod signals;
mod solids;
mod support;
mod symmetry;
mod usage;
