//! The arguments and help of `haarseq quality`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use rotgrid::Euler;

use crate::SpaceName;
use crate::cli::region::RegionArgs;
use crate::cli::symmetry::Group;
use crate::cli::values::{AXES, SPACES, at_least};

/// Report how evenly the points in a file cover a space
///
/// It gives the kernel discrepancy beside that of random points, the least
/// distance between two points, and in up to four dimensions the covering
/// radius, which is exact for so:3, sphere:3 and grassmann:3,1. Every pair of
/// points is compared, so the time grows as the square of their number. With
/// --around or --tilt, the covering radius is that of the region, and there is
/// no discrepancy.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    after_help = "\
Examples:
  haarseq quality so:3 rotations.npy
  haarseq quality so:3 cubic.csv --euler ZXZ --symmetry 432
  haarseq quality so:3 particles.star --symmetry D2
  haarseq quality so:3 local.npy --around 0,0,0,1 --within 10
  haarseq quality sphere:3 lebedev.txt --spherical
  haarseq quality sphere:3 directions.csv --json --plot evenness.svg"
)]
pub(crate) struct Quality {
    /// cube:D, sphere:N, csphere:N, o:N, so:N, u:N, su:N, stiefel:N,K or grassmann:N,K
    #[arg(long_help = SPACES)]
    pub(crate) space: SpaceName,

    /// CSV, .npy or .cry, as `sample` or `grid` writes it, or a RELION or VPSC file; one more
    /// column is a weight
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Print JSON in place of the table
    #[arg(long)]
    pub(crate) json: bool,

    /// Measure at most the first COUNT points [default: all, up to about a minute's work]
    #[arg(short = 'n', long, value_parser = at_least::<1>)]
    pub(crate) count: Option<u64>,

    #[command(flatten)]
    pub(crate) group: Group,

    #[command(flatten)]
    pub(crate) region: RegionArgs,

    /// Read so:3 as Euler angles in degrees, such as ZYZ (intrinsic) or zyz (extrinsic)
    #[arg(long, value_name = "AXES", long_help = AXES)]
    pub(crate) euler: Option<Euler>,

    /// Read sphere:3 or grassmann:3,1 as the azimuth and then the angle from z, in degrees
    #[arg(long)]
    pub(crate) spherical: bool,

    /// The angles of --euler or --spherical are in radians
    #[arg(long)]
    pub(crate) radians: bool,

    /// Read so:3 as quaternions w, x, y, z
    #[arg(long, conflicts_with = "euler")]
    pub(crate) scalar_first: bool,

    /// The point's columns and then any weight, by name or by position from 1 [default: the
    /// angles that the header names, or else all]
    #[arg(long, value_name = "C,...", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,

    /// Draw the discrepancy of the first N points against N
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["around", "tilt"])]
    pub(crate) plot: Option<PathBuf>,
}
