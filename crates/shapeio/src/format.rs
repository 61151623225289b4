//! The formats, and their extensions.

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

/// A file format. Displays as a short lower-case name, such as `table` or `ply`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One point a row, with commas, semicolons, tabs, bars or spaces between the fields.
    Table,
    /// The chemists' `.xyz`: an atom count, a comment line, then a symbol and x, y, z for each atom.
    /// In extended XYZ, the comment lays out the columns.
    Molecule,
    /// The object file format, in any dimension.
    Off,
    /// Wavefront OBJ.
    Obj,
    /// STL, text or binary.
    Stl,
    /// PLY, text or binary in either byte order.
    Ply,
    /// Qhull's input: the dimension, the count, then the coordinates.
    Qhull,
    /// The V-representation of cdd and lrs.
    Ext,
    /// A NumPy array.
    Npy,
    /// The Protein Data Bank's format of fixed columns.
    Pdb,
    /// PDB with a charge and a radius for each atom.
    Pqr,
    /// PDBx/mmCIF.
    Mmcif,
    /// Tinker's `.xyz` and `.arc`.
    Tinker,
    /// The Point Cloud Library's format: text, binary or compressed.
    Pcd,
    /// RELION's STAR, whose Euler angles are read as an [`Array`](crate::Array).
    Star,
    /// A texture file of VPSC, whose Euler angles and weights are read as an
    /// [`Array`](crate::Array).
    Vpsc,
}

impl Format {
    /// The format that the extension of `path` stands for, in any case. A last `.gz` is passed over.
    ///
    /// `None` for extensions that leave it to the content, as `.txt` and `.xyz` do.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match extension(path.as_ref())?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" | "tsv" => Some(Self::Table),
            "off" => Some(Self::Off),
            "obj" => Some(Self::Obj),
            "stl" => Some(Self::Stl),
            "ply" => Some(Self::Ply),
            "ext" => Some(Self::Ext),
            "npy" => Some(Self::Npy),
            "ent" | "pdbqt" => Some(Self::Pdb),
            // The PDB numbers the assemblies of an entry: `.pdb1`, `.pdb2` and so on.
            other if other.trim_end_matches(|c: char| c.is_ascii_digit()) == "pdb" => {
                Some(Self::Pdb)
            }
            "pqr" => Some(Self::Pqr),
            "cif" | "mmcif" => Some(Self::Mmcif),
            "txyz" => Some(Self::Tinker),
            "pcd" => Some(Self::Pcd),
            _ => None,
        }
    }

    pub(crate) const fn is_molecule(self) -> bool {
        matches!(self, Self::Molecule | Self::Pdb | Self::Pqr | Self::Mmcif | Self::Tinker)
    }
}

/// The extension of `path`, or the one before it if that is `.gz`.
pub fn extension(path: &Path) -> Option<&OsStr> {
    match path.extension()? {
        last if last.eq_ignore_ascii_case("gz") => Path::new(path.file_stem()?).extension(),
        last => Some(last),
    }
}

/// Whether the extension of `path` says that a table in it is a scan.
pub(crate) fn is_scan(path: &Path) -> bool {
    const SCANS: &str = "xyz pts xyzi xyzn xyzrgb";
    extension(path).is_some_and(|found| crate::text::is_one_of(found.as_encoded_bytes(), SCANS))
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Table => "table",
            Self::Molecule => "molecule",
            Self::Off => "off",
            Self::Obj => "obj",
            Self::Stl => "stl",
            Self::Ply => "ply",
            Self::Qhull => "qhull",
            Self::Ext => "ext",
            Self::Npy => "npy",
            Self::Pdb => "pdb",
            Self::Pqr => "pqr",
            Self::Mmcif => "mmcif",
            Self::Tinker => "tinker",
            Self::Pcd => "pcd",
            Self::Star => "star",
            Self::Vpsc => "vpsc",
        })
    }
}
