//! The tests of `orientdist`, in one program.

mod bad_input;
mod moments;
mod pins;
mod support;
mod weighted;
