#![doc = include_str!("../README.md")]

mod array;
mod array_reader;
mod atoms;
mod columns;
mod error;
mod faces;
mod format;
mod formats;
pub mod limits;
mod memory;
mod names;
mod note;
mod number;
mod offer;
mod points;
mod polygon;
mod radii;
mod reader;
mod request;
mod shape;
mod source;
mod table;
mod text;
mod weld;

pub use array::{Array, Scalar};
pub use array_reader::{read_array, read_array_bytes};
pub use columns::{Column, ColumnKey};
pub use error::{Error, Place};
pub use faces::triangulate;
pub use format::Format;
pub use note::Note;
pub use radii::{Radii, RadiiError};
pub use reader::{Reader, read};
pub use shape::{RadiiUsed, Shape};
#[doc(hidden)]
pub use {array_reader::read_content, format::extension};
