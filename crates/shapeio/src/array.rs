//! Arrays of vectors or matrices.

use crate::error::Result;
use crate::{Column, Format, Note, Place, Shape, memory};

/// The kind of number in an [`Array`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// One `f64` for each entry.
    Real,
    /// Two for each entry: the real part, then the imaginary part.
    Complex,
}

/// A list of vectors or matrices, from a `.npy` file, a table with one element a row, or a file of
/// Euler angles.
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
    /// [`Format::Npy`], [`Format::Table`], [`Format::Star`] or [`Format::Vpsc`].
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
    pub(crate) row_starts: RowStarts,
}

impl Array {
    /// The array whose rows are the points of `shape`.
    pub(crate) fn of_rows(shape: Shape, row_starts: RowStarts) -> Self {
        Self {
            format: shape.format,
            shape: vec![shape.count(), shape.dimension],
            scalar: Scalar::Real,
            data: shape.coordinates,
            columns: shape.columns,
            notes: shape.notes,
            row_starts,
        }
    }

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
        let starts = &self.row_starts.0;
        match starts[..starts.partition_point(|&(first, _)| first <= index)].last() {
            Some(&(first, line)) => Place::Line(line.saturating_add((index - first) as u64)),
            None => Place::Element(index as u64),
        }
    }
}

/// The index and line of each row that does not directly follow the row before.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RowStarts(Vec<(usize, u64)>);

impl RowStarts {
    /// Records that the row at `index` starts at `place`.
    #[inline]
    pub(crate) fn push(&mut self, index: usize, place: Place) -> Result<()> {
        match (place, self.0.last()) {
            (Place::Line(line), Some(&(first, start)))
                if start + (index - first) as u64 == line =>
            {
                Ok(())
            }
            (Place::Line(line), _) => memory::push(&mut self.0, (index, line), place),
            _ => Ok(()),
        }
    }
}
