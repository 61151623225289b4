//! The arguments and help of `haarseq quality`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::SpaceName;
use crate::cli::values::{SPACES, at_least};

/// Report how evenly the points in a file cover a space
///
/// It gives the kernel discrepancy beside that of random points, the least
/// distance between two points, and in up to four dimensions the covering
/// radius. Every pair of points is compared, so the time grows as the square
/// of their number.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    after_help = "\
Examples:
  haarseq quality so:3 rotations.npy
  haarseq quality sphere:3 directions.csv --json --plot evenness.svg"
)]
pub(crate) struct Quality {
    /// cube:D, sphere:N, o:N, so:N, u:N, su:N, stiefel:N,K or grassmann:N,K
    #[arg(long_help = SPACES)]
    pub(crate) space: SpaceName,

    /// CSV or .npy, laid out as `sample` writes it; so:3 may be quaternions
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Print JSON in place of the table
    #[arg(long)]
    pub(crate) json: bool,

    /// Measure at most the first COUNT points [default: all, up to about a minute's work]
    #[arg(short = 'n', long, value_parser = at_least::<1>)]
    pub(crate) count: Option<u64>,

    /// Draw the discrepancy of the first N points against N
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
}
