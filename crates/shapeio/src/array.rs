//! Arrays of vectors or matrices.

use std::path::Path;

use crate::error::{Error, Place, Result};
use crate::formats::{self, foreign, npy};
use crate::request::Request;
use crate::source::Input;
use crate::{Column, Format, Note, table};

/// The kind of number in an [`Array`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// One `f64` for each entry.
    Real,
    /// Two for each entry: the real part, then the imaginary part.
    Complex,
}

/// A list of vectors or matrices, from a `.npy` file or a table with one element a row.
///
/// An array that was read has at least one axis, no axis of length 0, and finite entries.
///
/// ```
/// use shapeio::Place;
///
/// let array = shapeio::read_array_bytes(b"a,b,c,d\n1,0,0,1\n\n0,1,1,0\n")?;
/// assert_eq!(array.shape, [2, 4]);
/// assert_eq!(array.elements().nth(1), Some(&[0.0, 1.0, 1.0, 0.0][..]));
/// assert_eq!(array.place(1), Place::Line(4));
/// # Ok::<(), shapeio::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Array {
    /// [`Format::Npy`] or [`Format::Table`].
    pub format: Format,
    /// The length of each axis. A table has two: its rows and its numeric columns.
    pub shape: Vec<usize>,
    /// Whether the entries are real or complex. Those of a table are real.
    pub scalar: Scalar,
    /// The entries in C order, the last axis running fastest, whatever the file's order.
    pub data: Vec<f64>,
    /// The columns of a table that were read. Empty for `.npy`.
    pub columns: Vec<Column>,
    /// What was passed over or assumed.
    pub notes: Vec<Note>,
    /// The index and line of each row that does not directly follow the row before.
    pub(crate) row_starts: Vec<(usize, u64)>,
}

impl Array {
    /// The number of elements, which is the length of the first axis.
    pub fn count(&self) -> usize {
        self.shape.first().copied().unwrap_or(0)
    }

    /// The elements along the first axis, each a slice of [`data`](Self::data).
    pub fn elements(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.data.chunks_exact((self.data.len() / self.count().max(1)).max(1))
    }

    /// Where the element at `index` stands in the file, for a message: a table's line, or the
    /// index in a `.npy` array.
    pub fn place(&self, index: usize) -> Place {
        let runs = self.row_starts.partition_point(|&(first, _)| first <= index);
        match self.row_starts[..runs].last() {
            Some(&(first, line)) => Place::Line(line.saturating_add((index - first) as u64)),
            None => Place::Element(index as u64),
        }
    }
}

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
