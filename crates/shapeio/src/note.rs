//! Remarks on a file that was read.

use std::fmt;

use crate::Column;
use crate::text::quote;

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
    /// Points that have NaN for a coordinate, as scanners mark a missing return, were left out.
    #[non_exhaustive]
    MissingPoints {
        /// How many there are.
        count: usize,
    },
    /// The file has several frames or models. None was chosen, so the first was read.
    #[non_exhaustive]
    Frames {
        /// How many there are.
        count: usize,
    },
    /// Atoms have alternate locations, and only the first of each was read.
    #[non_exhaustive]
    AlternateLocations {
        /// How many locations were left out.
        count: usize,
    },
    /// A radius rests on an element that was guessed from an atom's label.
    #[non_exhaustive]
    GuessedElement {
        /// The letters of the first such label.
        label: String,
        /// The symbol of the element that it was taken for.
        element: &'static str,
    },
    /// A radius was given for a label that is no element, and that no atom has.
    #[non_exhaustive]
    UnusedRadius {
        /// The first such label.
        label: String,
    },
    /// A PDB file opens an entry or a model and does not close it, so it may be cut short.
    NoEnd,
    /// A binary STL file has a placeholder for its count, and was read to its end.
    #[non_exhaustive]
    NoCount {
        /// The number of triangles found.
        count: usize,
    },
    /// The first column of a scan is 1, 2, 3, …, but was taken as x, as no header says otherwise.
    CountingColumn,
    /// A short column, or one of whole numbers, starts with two that would fit as Qhull's dimension and count.
    PossibleQhullHeader,
    /// Qhull's points end in the middle of lines, and the lines differ in length.
    #[non_exhaustive]
    UnevenRows {
        /// The first line that is not whole points.
        line: u64,
    },
    /// Massless sites of a force field, such as MW and LP, were given the radius 0 and no probe.
    #[non_exhaustive]
    MasslessSites {
        /// How many there are.
        count: usize,
    },
    /// Residues have the name of a water model and other elements than water's, and were kept.
    #[non_exhaustive]
    NotWater {
        /// The name of the first.
        residue: String,
        /// How many there are.
        count: usize,
    },
    /// A comment above an array names angles, but not each column, so it is not the header.
    #[non_exhaustive]
    UnfitHeader {
        /// Its line.
        line: u64,
    },
    /// A VPSC file holds several textures, and the first was read.
    #[non_exhaustive]
    Textures {
        /// How many there are.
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
            Self::MissingPoints { count } => {
                write!(f, "points that have NaN for a coordinate are left out: {count}")
            }
            Self::Frames { count } => {
                write!(f, "the file has {count} frames or models, and only the first is read")
            }
            Self::AlternateLocations { count } => {
                write!(f, "alternate locations of atoms, after the first, are left out: {count}")
            }
            Self::GuessedElement { label, element } => write!(
                f,
                "elements are guessed from the atoms' labels, such as {element} from {}; check \
                 the radii that were used",
                quote(label)
            ),
            Self::UnusedRadius { label } => {
                write!(
                    f,
                    "{} is given a radius, but is no element and no atom's label",
                    quote(label)
                )
            }
            Self::NoEnd => {
                f.write_str("there is no final END or ENDMDL, so the file may be cut short")
            }
            Self::NoCount { count } => {
                write!(
                    f,
                    "the header does not count the triangles; all {count} in the file are read"
                )
            }
            Self::CountingColumn => f.write_str(
                "the first column counts up, but is read as x; if it numbers the rows, choose the \
                 columns 2,3,4",
            ),
            Self::PossibleQhullHeader => f.write_str(
                "the first two numbers are read as points; if they are Qhull's dimension and \
                 count, write rbox after the first",
            ),
            Self::UnevenRows { line } => {
                write!(f, "line {line} is not whole points, so numbers run on from line to line")
            }
            Self::MasslessSites { count } => {
                write!(f, "massless sites, such as MW and LP, are given no size: {count}")
            }
            Self::NotWater { residue, count } => write!(
                f,
                "residues that are named as water but have other elements, such as {}, are kept: \
                 {count}",
                quote(residue)
            ),
            Self::UnfitHeader { line } => write!(
                f,
                "line {line} names angles but does not have one name for each column, so the \
                 columns are read in the file's order"
            ),
            Self::Textures { count } => {
                write!(f, "the file has {count} textures, and only the first is read")
            }
        }
    }
}
