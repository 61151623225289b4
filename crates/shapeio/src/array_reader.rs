//! Reading an [`Array`] from a file.

use std::path::Path;

use crate::error::{Error, Result};
use crate::formats::{self, foreign, npy, star, vpsc};
use crate::request::Request;
use crate::source::Input;
use crate::{Array, Format, Place, memory, table};

/// Reads a `.npy` array of any shape, every numeric column of a table, or a file of Euler angles.
///
/// Tables are read as for a [`Shape`](crate::Shape), except that the names x, y and z mean nothing.
/// A STAR file of RELION gives its angles rot, tilt and psi, in that order, or the first two if it
/// has no psi. A texture file of VPSC gives Bunge's angles, whatever its own convention, and the
/// weight. Any of them may be compressed by gzip.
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

/// The bytes of a file, decompressed if it is gzip, for a caller that reads a format of its own.
///
/// # Errors
///
/// If the file cannot be read, is empty or damaged, or is past the [`limits`](crate::limits).
pub fn read_content(path: &Path) -> std::result::Result<Vec<u8>, Error> {
    let read =
        |mut input: Input<'_>| memory::collect(input.rest_from(0)?.iter().copied(), Place::File);
    Input::open(path).and_then(read).map_err(|fault| fault.into_error(Some(path)))
}

fn parse(mut input: Input<'_>, format: Option<Format>) -> Result<Array> {
    if format == Some(Format::Npy) || npy::is_npy(&mut input)? {
        return npy::read_array(input);
    }
    let mut lines = formats::text(input)?;
    lines.require_text()?;
    let request = Request { is_array: true, ..Request::default() };
    let sample = lines.sample()?;
    let (shape, row_starts) = if star::resembles(sample) {
        star::read(lines, &request)?
    } else if vpsc::resembles(sample) {
        vpsc::read(lines, &request)?
    } else {
        table::read(lines, &request)?
    };
    Ok(Array::of_rows(shape, row_starts))
}
