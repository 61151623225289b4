//! The tests of `orientdist`, in one program.

mod bad_input;
mod combinations;
mod moments;
mod pins;
mod support;
mod weighted;
