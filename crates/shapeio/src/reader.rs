//! The way in: options, and reading from a path or from bytes.

use std::num::NonZero;
use std::path::Path;

use crate::request::{Frames, Request};
use crate::source::Input;
use crate::{ColumnKey, Error, Format, Radii, Shape, format, formats};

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
/// By default the coordinates are the columns that are named as such, like x, y and z or
/// `axis-0`, `axis-1`, …. Failing that they are the first three of a scan, or else every numeric
/// column but an index.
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
    /// Unless columns are chosen, one that is named as a radius is put last. Failing that, it is
    /// the last numeric column whose name does not say that it is something else. Atoms without
    /// such a column get the van der Waals radii of their elements.
    pub fn with_balls(mut self, balls: bool) -> Self {
        self.request.balls = balls;
        self
    }

    /// Reads atoms as balls, with these radii in place of the file's own or the published ones.
    pub fn with_radii(mut self, radii: Radii) -> Self {
        self.request.radii = Some(radii);
        self.with_balls(true)
    }

    /// Reads balls, and adds this length to every radius: that of a gas atom or a solvent molecule
    /// that rolls over them. It must be finite and at least 0.
    pub fn with_probe(mut self, probe: f64) -> Self {
        self.request.probe = probe;
        self.with_balls(true)
    }

    /// Reads this frame of a trajectory or model of an ensemble, counted from 1 in the file's order.
    pub fn with_frame(mut self, frame: NonZero<usize>) -> Self {
        self.request.frames = Frames::One(frame);
        self
    }

    /// Reads all the frames or models as one shape. That is how the PDB stores the copies of a
    /// molecule that make up a biological assembly.
    pub fn with_all_frames(mut self) -> Self {
        self.request.frames = Frames::All;
        self
    }

    /// Whether to keep a molecule's water, as is the default. Water is an oxygen that is bonded to
    /// just two hydrogens, or a residue that is named as water and has no other element.
    /// [`Shape::water_left_out`] tells how much there was.
    pub fn with_water(mut self, keeps_water: bool) -> Self {
        self.request.without_water = !keeps_water;
        self
    }

    /// Reads this format, whatever the extension and the content suggest.
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Reads a file or a pipe, which may be compressed by gzip. The format follows the extension,
    /// or else the content.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged or ambiguous, lacks a point or a column, frame or
    /// radius asked for, or is past the [`limits`](crate::limits).
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Shape, Error> {
        let path = path.as_ref();
        let format = self.format.or_else(|| Format::from_extension(path));
        let request = Request { is_scan: format::is_scan(path), ..self.request.clone() };
        let read = |input| {
            if format.is_none() {
                formats::foreign::refuse_extension(path)?;
            }
            formats::read(input, format, &request)
        };
        Input::open(path).and_then(read).map_err(|fault| fault.into_error(Some(path)))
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
