//! Reading an [`Array`] from a file.

use std::path::Path;

use crate::error::{Error, Result};
use crate::formats::{self, foreign, npy};
use crate::request::Request;
use crate::source::Input;
use crate::{Array, Format, Scalar, table};

/// Reads a `.npy` array of any shape, or every numeric column of a table.
///
/// Tables are read as for a [`Shape`](crate::Shape), except that the names x, y and z mean nothing.
///
/// # Errors
///
/// If the file cannot be read, is damaged or ambiguous, has no entry or one that is not finite,
/// or is past the [`limits`](crate::limits).
pub fn read_array(path: impl AsRef<Path>) -> std::result::Result<Array, Error> {
    let path = path.as_ref();
    Input::open(path)
        .and_then(|input| foreign::refuse_extension(path).map(|()| input))
        .and_then(|input| parse(input, Format::from_extension(path)))
        .map_err(|fault| fault.into_error(Some(path)))
}

/// Reads an array from the content of a file.
///
/// # Errors
///
/// As for [`read_array`].
pub fn read_array_bytes(bytes: &[u8]) -> std::result::Result<Array, Error> {
    Input::from_bytes(bytes)
        .and_then(|input| parse(input, None))
        .map_err(|fault| fault.into_error(None))
}

fn parse(mut input: Input<'_>, format: Option<Format>) -> Result<Array> {
    if format == Some(Format::Npy) || npy::is_npy(&mut input)? {
        return npy::read_array(input);
    }
    let mut lines = formats::text(input)?;
    lines.require_text()?;
    let request = Request { is_array: true, ..Request::default() };
    let (shape, row_starts) = table::read(lines, &request)?;
    Ok(Array {
        format: Format::Table,
        shape: vec![shape.count(), shape.dimension],
        scalar: Scalar::Real,
        data: shape.coordinates,
        columns: shape.columns,
        notes: shape.notes,
        row_starts,
    })
}
