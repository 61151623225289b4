//! The arguments of every command that writes points.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use rotgrid::{Euler, Side};

use crate::cli::values::AXES;

#[derive(Debug, Args)]
pub(crate) struct Destination {
    /// Write so:3 as quaternions x, y, z, w: scalar last, as SciPy reads them
    #[arg(long)]
    pub(crate) quaternions: bool,

    /// Write so:3 as quaternions w, x, y, z
    #[arg(long, conflicts_with = "euler")]
    pub(crate) scalar_first: bool,

    /// Write so:3 as Euler angles in degrees, such as ZYZ (intrinsic) or zyz (extrinsic)
    #[arg(long, value_name = "AXES", conflicts_with = "quaternions", long_help = AXES)]
    pub(crate) euler: Option<Euler>,

    /// Write sphere:3 or grassmann:3,1 as the azimuth and then the angle from z, in degrees
    #[arg(long)]
    pub(crate) spherical: bool,

    /// Write the angles of --euler or --spherical in radians
    #[arg(long)]
    pub(crate) radians: bool,

    /// The file format [default: npy or cry if FILE ends so, and otherwise csv]
    #[arg(long)]
    pub(crate) format: Option<Format>,

    /// Write to a file [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// A header line, then one point a line, matrices row by row
    Csv,
    /// A NumPy array of float64 or complex128, in C order
    Npy,
    /// SIMPSON's crystal file: a count, then angles and a weight on each line
    Cry,
}

impl Destination {
    pub(crate) fn format(&self) -> Format {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        let named = extension.and_then(|extension| Format::from_str(extension, true).ok());
        self.format.or(named).unwrap_or(Format::Csv)
    }

    /// The side of a symmetry, unless one is given. SIMPSON's angles are those of ZYZ, with the
    /// crystal on the side of the first.
    pub(crate) fn usual_side(&self) -> Side {
        if self.format() == Format::Cry && self.euler.is_none() { Side::Left } else { Side::Right }
    }
}
