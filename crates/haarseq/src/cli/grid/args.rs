//! The arguments and help of `haarseq grid`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueHint};

use crate::SpaceName;
use crate::cli::region::RegionArgs;
use crate::cli::symmetry::Group;
use crate::cli::values::whole_number;
use crate::cli::writer::Destination;

/// Write a search grid: the fewest points that reach a resolution
///
/// Every rotation, direction or line is within the resolution of a point of
/// the grid, or of its image under the symmetry. The points lie in one
/// fundamental zone. Standard error gets their number and their exact covering
/// radius. A grid may also cover only a region, or combine viewing directions
/// with in-plane rotations. The radius given is then an upper bound.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    group = ArgGroup::new("size").required(true),
    after_help = "\
Examples:
  haarseq grid so:3 --resolution 10 -o rotations.npy
  haarseq grid so:3 --resolution 5 --symmetry 432 --euler ZXZ -o cubic.csv
  haarseq grid so:3 --resolution 1 --around 30,45,60 --within 10 --euler ZYZ
  haarseq grid so:3 --resolution 7.5 --in-plane --euler zyz
  haarseq grid sphere:3 -n 500 --weights --plot directions.svg
  haarseq grid grassmann:3,1 --resolution 4 -o powder.cry"
)]
pub(crate) struct Grid {
    /// so:3 for rotations, sphere:3 for directions, or grassmann:3,1 for lines
    pub(crate) space: SpaceName,

    /// Leave nothing farther than this from the grid, with as few points as can be found
    #[arg(long, value_name = "DEGREES", group = "size")]
    pub(crate) resolution: Option<f64>,

    /// Use at most this many points, and reach the finest resolution that can be found
    #[arg(short = 'n', long, value_parser = whole_number, group = "size")]
    #[arg(conflicts_with_all = ["around", "tilt", "in_plane"])]
    pub(crate) count: Option<u64>,

    #[command(flatten)]
    pub(crate) group: Group,

    #[command(flatten)]
    pub(crate) region: RegionArgs,

    /// Combine viewing directions (a matrix's last row) with equally spaced in-plane rotations
    #[arg(long, conflicts_with_all = ["around", "tilt"])]
    pub(crate) in_plane: bool,

    /// End each row with the point's share of the space
    #[arg(long)]
    pub(crate) weights: bool,

    #[command(flatten)]
    pub(crate) destination: Destination,

    /// Draw the points in their zone
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["around", "tilt", "in_plane"])]
    pub(crate) plot: Option<PathBuf>,
}
