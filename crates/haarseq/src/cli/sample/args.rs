//! The arguments and help of `haarseq sample`.

use clap::Args;
use lowdisc::Method;

use crate::ProductName;
use crate::cli::symmetry::Group;
use crate::cli::values::{methods, products, thread_count, whole_number};
use crate::cli::writer::Destination;

/// Write evenly spread points of a space, as CSV or .npy
///
/// Use them in place of random points: an average over them converges
/// sooner. The space, method, seed and index fix every bit of a point.
/// Output streams in constant memory, and a file appears only once it is
/// complete.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    after_help = "\
Examples:
  haarseq sample sphere:3 -n 5
  haarseq sample o:8 -n 1e6 -o matrices.npy
  haarseq sample so:3 -n 4000 --method lattice --euler ZYZ -o angles.csv
  haarseq sample vmf:50,0,0,1 -n 1024 -o aligned.csv
  haarseq sample u:4 -n 1000 --skip 3000 -o part3.npy"
)]
pub(crate) struct Sample {
    /// cube:D, sphere:N, csphere:N, o:N, so:N, u:N, su:N, stiefel:N,K, grassmann:N,K, or a distribution
    #[arg(long_help = products())]
    pub(crate) space: ProductName,

    /// The number of points, such as 4096 or 1e6
    #[arg(short = 'n', long, value_parser = whole_number)]
    pub(crate) count: u64,

    /// How the points are spread
    #[arg(long, value_name = "M", default_value = "sobol", value_parser = methods())]
    pub(crate) method: Method,

    /// Different seeds give independent randomisations
    #[arg(long, value_name = "S", default_value = "0", value_parser = whole_number)]
    pub(crate) seed: u64,

    /// Start at index K, to continue a run or to split it over machines
    #[arg(long, value_name = "K", value_parser = whole_number)]
    pub(crate) skip: Option<u64>,

    /// The number of threads, which does not change the output [default: all cores]
    #[arg(long, value_name = "T", value_parser = thread_count)]
    pub(crate) threads: Option<usize>,

    #[command(flatten)]
    pub(crate) group: Group,

    #[command(flatten)]
    pub(crate) destination: Destination,
}
