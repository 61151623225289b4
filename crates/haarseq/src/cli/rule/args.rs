//! The arguments and help of `haarseq rule`.

use clap::{ArgGroup, Args};

use crate::ProductName;
use crate::cli::symmetry::Group;
use crate::cli::values::{at_least, products, thread_count, whole_number};
use crate::cli::writer::Destination;

/// Write a quadrature rule for an average, as CSV or .npy
///
/// Each row is a point and then its weight. The weights are positive and sum
/// to 1. On a smooth integrand a rule is far more accurate than any points
/// with equal weights, and on a rough one about as accurate. Use the whole
/// rule, and never drop the weights. Standard error gets the count and the
/// degree.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    group = ArgGroup::new("size").required(true),
    after_help = "\
Examples:
  haarseq rule sphere:3 -n 500
  haarseq rule so:3 --degree 20 --euler ZYZ -o angles.csv
  haarseq rule sphere:3 -n 2000 -o powder.cry
  haarseq rule sphere:3 --degree 29 --symmetry m-3m
  haarseq rule so:3+sphere:3 -n 1e5 -o pairs.npy"
)]
pub(crate) struct Rule {
    /// cube:D, sphere:N, csphere:N, o:N, so:N, u:N, su:N, stiefel:N,K, grassmann:N,K, or a distribution
    #[arg(long_help = products())]
    pub(crate) space: ProductName,

    /// At most this many points, such as 4000 or 1e6
    #[arg(short = 'n', long, group = "size", value_parser = at_least::<1>)]
    pub(crate) count: Option<u64>,

    /// Exact for polynomials up to this degree in a point's entries, or a subspace's projector
    #[arg(long, value_name = "T", group = "size")]
    pub(crate) degree: Option<u32>,

    /// Different seeds rotate the rule independently. That is not possible on a cube, for a
    /// distribution, or on directions with a symmetry
    #[arg(long, value_name = "S", default_value = "0", value_parser = whole_number)]
    pub(crate) seed: u64,

    /// The number of threads, which does not change the output [default: all cores]
    #[arg(long, value_name = "T", value_parser = thread_count)]
    pub(crate) threads: Option<usize>,

    #[command(flatten)]
    pub(crate) group: Group,

    #[command(flatten)]
    pub(crate) destination: Destination,
}
