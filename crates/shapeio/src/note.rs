//! Remarks on a file that was read.

use std::fmt;

use crate::Column;

/// Something about a file that its user may want to know. Displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// Lines above a table, other than its header and comments, were passed over.
    #[non_exhaustive]
    Preamble {
        /// The first such line.
        line: u64,
        /// How many there are.
        count: usize,
    },
    /// A comment would also make a row whose label starts with the comment sign.
    #[non_exhaustive]
    CommentedRow {
        /// The first such line.
        line: u64,
    },
    /// A column has no values, only empty cells or signs such as `NA`, and is no coordinate.
    #[non_exhaustive]
    BlankColumn {
        /// The last such column.
        column: Column,
    },
    /// Columns that look like colours or normals were taken as coordinates, as no header says
    /// otherwise.
    PointAttributes,
    /// A `4OFF` file with Geomview's three counts was read as four Euclidean coordinates.
    FourCoordinates,
    /// Faces of one or two corners have no area, and give no triangle.
    #[non_exhaustive]
    ShortFaces {
        /// How many there are.
        count: usize,
    },
    /// Polygons cross themselves, so that their triangles overlap.
    #[non_exhaustive]
    CrossingFaces {
        /// How many were noticed.
        count: usize,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Preamble { line, count: 1 } => write!(f, "line {line} is not read as data"),
            Self::Preamble { line, count } => {
                write!(f, "{count} lines above the table, from line {line}, are not read as data")
            }
            Self::CommentedRow { line } => write!(
                f,
                "line {line} is read as a comment; if it is a row, put its label in quotes"
            ),
            Self::BlankColumn { column } => {
                write!(f, "column {column} has no values and is left out")
            }
            Self::PointAttributes => f.write_str(
                "the columns after the third look like colours or normals, but are read as \
                 coordinates; for x, y and z alone choose the columns 1,2,3",
            ),
            Self::FourCoordinates => f.write_str(
                "4OFF is read as four Euclidean coordinates; if the fourth is a homogeneous 1, \
                 choose the columns 1,2,3",
            ),
            Self::ShortFaces { count } => {
                write!(f, "faces with fewer than three corners are left out: {count}")
            }
            Self::CrossingFaces { count } => {
                write!(f, "polygons that cross themselves have no definite area: {count}")
            }
        }
    }
}
