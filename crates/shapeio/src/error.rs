//! Errors, and the places in a file that they name.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use crate::text;

/// Why a file could not be read.
///
/// Displays as one line, `file: place: cause`. Text from the file is shortened, and control
/// characters are escaped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened or read.
    #[error("{}{cause}", Prefix(path, Place::File))]
    #[non_exhaustive]
    Io {
        /// The file, when read from a path.
        path: Option<PathBuf>,
        /// The system's error.
        cause: io::Error,
    },
    /// The content is damaged, ambiguous or of a kind that is not supported.
    #[error("{}{cause}", Prefix(path, *place))]
    #[non_exhaustive]
    Invalid {
        /// The file, when read from a path.
        path: Option<PathBuf>,
        /// Where the fault shows.
        place: Place,
        /// What is wrong.
        cause: String,
    },
    /// The columns asked for, or a column for the radius, are not in the file.
    #[error("{}{cause}", Prefix(path, Place::File))]
    #[non_exhaustive]
    Columns {
        /// The file, when read from a path.
        path: Option<PathBuf>,
        /// What was asked for, and what the file has.
        cause: String,
    },
    /// The content is past one of the [`limits`](crate::limits), or outgrows the memory.
    #[error("{}{cause}", Prefix(path, *place))]
    #[non_exhaustive]
    TooLarge {
        /// The file, when read from a path.
        path: Option<PathBuf>,
        /// Where the limit was passed.
        place: Place,
        /// The value and its limit.
        cause: String,
    },
    /// The frame, the radii or another option does not suit the file, or is not valid.
    #[error("{}{cause}", Prefix(path, Place::File))]
    #[non_exhaustive]
    Options {
        /// The file, when read from a path.
        path: Option<PathBuf>,
        /// What was asked for, and why it cannot be had.
        cause: String,
    },
}

impl Error {
    /// Where in the file the fault shows.
    pub fn place(&self) -> Place {
        match self {
            Self::Invalid { place, .. } | Self::TooLarge { place, .. } => *place,
            Self::Io { .. } | Self::Columns { .. } | Self::Options { .. } => Place::File,
        }
    }
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// The file as a whole.
    File,
    /// A line of text, counted from 1.
    Line(u64),
    /// An offset in a binary file, counted from 0.
    Byte(u64),
    /// An index along the first axis of a `.npy` array or a compressed PCD file, counted from 0 as in NumPy.
    Element(u64),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File => f.write_str("the file"),
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(offset) => write!(f, "byte {offset}"),
            Self::Element(index) => write!(f, "element [{index}]"),
        }
    }
}

struct Prefix<'a>(&'a Option<PathBuf>, Place);

impl fmt::Display for Prefix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = self.0 {
            write!(f, "{}: ", text::escape(&path.to_string_lossy()))?;
        }
        match self.1 {
            Place::File => Ok(()),
            place => write!(f, "{place}: "),
        }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// An [`Error`] that lacks its path, boxed to keep the results of inner loops small.
#[derive(Debug)]
pub(crate) struct Fault(Box<Error>);

impl Fault {
    #[cold]
    pub(crate) fn invalid(place: Place, cause: String) -> Self {
        Self(Box::new(Error::Invalid { path: None, place, cause }))
    }

    #[cold]
    pub(crate) fn too_large(place: Place, cause: String) -> Self {
        Self(Box::new(Error::TooLarge { path: None, place, cause }))
    }

    #[cold]
    pub(crate) fn columns(cause: String) -> Self {
        Self(Box::new(Error::Columns { path: None, cause }))
    }

    #[cold]
    pub(crate) fn options(cause: String) -> Self {
        Self(Box::new(Error::Options { path: None, cause }))
    }

    /// Adds advice on how to mend invalid content.
    pub(crate) fn with_advice(mut self, advice: &str) -> Self {
        if let Error::Invalid { cause, .. } = &mut *self.0 {
            cause.push_str("; ");
            cause.push_str(advice);
        }
        self
    }

    pub(crate) fn into_error(mut self, file: Option<&Path>) -> Error {
        let (Error::Io { path, .. }
        | Error::Invalid { path, .. }
        | Error::Columns { path, .. }
        | Error::Options { path, .. }
        | Error::TooLarge { path, .. }) = &mut *self.0;
        *path = file.map(Path::to_path_buf);
        *self.0
    }
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        Self(Box::new(Error::Io { path: None, cause }))
    }
}

/// Returns early with [`Error::Invalid`] at a place, with a formatted cause.
macro_rules! invalid {
    ($place:expr, $($cause:tt)+) => {
        return Err($crate::error::Fault::invalid($place, format!($($cause)+)))
    };
}
pub(crate) use invalid;
