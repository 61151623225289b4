//! The binary, run as a user runs it.

mod measure;
#[cfg(unix)]
mod output;
mod quality;
mod sample;
mod support;
mod usage;
