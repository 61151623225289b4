//! The way in: options, and reading from a path or from bytes.

use std::path::Path;

use crate::columns::Request;
use crate::source::Input;
use crate::{ColumnKey, Error, Format, Shape, formats};

/// Reads a point or mesh file with the default options.
///
/// # Errors
///
/// As for [`Reader::read`].
pub fn read(path: impl AsRef<Path>) -> Result<Shape, Error> {
    Reader::new().read(path)
}

/// Reads shapes, with a choice of columns, radii and format.
///
/// By default the coordinates are the columns named x, y and z if there are such, and otherwise
/// every numeric column.
///
/// ```
/// use shapeio::{ColumnKey, Reader};
///
/// let reader = Reader::new().with_columns([ColumnKey::from("height"), ColumnKey::from(2)]);
/// let shape = reader.read_bytes(b"id,width,height\n1,0.5,4\n2,1.5,6\n")?;
/// assert_eq!(shape.coordinates, [4.0, 0.5, 6.0, 1.5]);
/// assert_eq!(shape.columns[0].position, 3);
/// # Ok::<(), shapeio::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    request: Request,
    format: Option<Format>,
}

impl Reader {
    /// A reader with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses these columns, in this order. An empty list restores the default.
    ///
    /// In formats other than tables, the columns are the numbers that each point has.
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = impl Into<ColumnKey>>) -> Self {
        self.request.keys = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Reads balls: the last column used is the radius.
    ///
    /// Unless columns are chosen, one named `radius` (or `r`, beside x and y) is put last. Failing
    /// that, the radius beside x, y and z is the last numeric column after them.
    pub fn with_balls(mut self, balls: bool) -> Self {
        self.request.balls = balls;
        self
    }

    /// Reads this format, whatever the extension and the content suggest.
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Reads a file or a pipe, in one pass. The format follows the extension, or else the content.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged or ambiguous, lacks a point or a column asked for,
    /// or is past the [`limits`](crate::limits).
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Shape, Error> {
        let path = path.as_ref();
        let format = self.format.or_else(|| Format::from_extension(path));
        Input::open(path)
            .and_then(|input| formats::read(input, format, &self.request))
            .map_err(|fault| fault.into_error(Some(path)))
    }

    /// Reads the content of a file, which also tells its format.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read).
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Shape, Error> {
        Input::from_bytes(bytes)
            .and_then(|input| formats::read(input, self.format, &self.request))
            .map_err(|fault| fault.into_error(None))
    }
}
