//! Bytes and lines from a file, a stream or memory, in bounded space.

mod binary;
mod gzip;
mod input;
mod lines;
mod utf16;

pub(crate) use binary::{ByteOrder, Primitive};
pub(crate) use input::Input;
pub(crate) use lines::{Lines, split_lines};
pub(crate) use utf16::byte_order as utf16_byte_order;
