//! The command line's grammar and help.
//!
//! `cargo xtask dist` compiles this file too, for the completions and the man
//! pages, so it uses nothing else of this crate.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};
use lowdisc::Method;

const SPACES: &str = "\
The space, with its size:

  cube:D          the unit cube in D dimensions
  sphere:N        unit vectors with N coordinates
  o:N, so:N       orthogonal matrices, and rotations
  u:N, su:N       unitary matrices, and those of determinant 1
  stiefel:N,K     N x K matrices with orthonormal columns
  grassmann:N,K   K-dimensional subspaces, each as such a matrix";

/// Evenly spread rotations, frames and subspaces, and the measures of shapes
/// that they compute
#[derive(Debug, Parser)]
#[command(name = "haarseq", version, propagate_version = true, disable_help_subcommand = true)]
#[command(after_help = "\
Examples:
  haarseq sample so:3 -n 1000 -o rotations.npy
  haarseq quality so:3 rotations.npy
  haarseq measure part.stl

`haarseq COMMAND --help` explains a command.
The exit status is 0 on success, 2 for wrong usage, and 1 for any other error.")]
pub(crate) enum Command {
    /// Write evenly spread points of a space, as CSV or .npy
    ///
    /// Use them in place of random points: an average over them converges
    /// sooner. The space, method, seed and index fix every bit of a point.
    /// Output streams in constant memory, and a file appears only once it is
    /// complete.
    #[command(
        verbatim_doc_comment,
        after_help = "\
Examples:
  haarseq sample sphere:3 -n 5
  haarseq sample o:8 -n 1e6 -o matrices.npy
  haarseq sample so:3 -n 4000 --method lattice --quaternions -o grid.csv
  haarseq sample u:4 -n 1000 --skip 3000 -o part3.npy"
    )]
    Sample(Sample),

    /// Measure a point cloud, polytope, mesh or union of balls
    ///
    /// It gives the volume, surface area, mean width, mean shadow (the mean
    /// projected area) and intrinsic volumes of the convex hull, and for a mesh
    /// or balls also measures the body itself. A value is a closed form, or an
    /// estimate with the half-width of its 95% interval.
    #[command(
        verbatim_doc_comment,
        after_help = "\
Examples:
  haarseq measure part.stl
  haarseq measure scan.csv --columns east,north,height --json
  haarseq measure atoms.csv --balls --tolerance 1e-4
  haarseq measure polytope.ext --estimate --orders 1,2 --plot estimates.svg"
    )]
    Measure(Measure),

    /// Report how evenly the points in a file cover a space
    ///
    /// It gives the kernel discrepancy beside that of random points, the least
    /// distance between two points, and in up to four dimensions the covering
    /// radius. Every pair of points is compared, so the time grows as the square
    /// of their number.
    #[command(
        verbatim_doc_comment,
        after_help = "\
Examples:
  haarseq quality so:3 rotations.npy
  haarseq quality sphere:3 directions.csv --json --plot evenness.svg"
    )]
    Quality(Quality),
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Sample {
    /// cube:D, sphere:N, o:N, so:N, u:N, su:N, stiefel:N,K or grassmann:N,K
    #[arg(long_help = SPACES)]
    pub(crate) space: SpaceName,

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

    /// Write so:3 as quaternions x, y, z, w: scalar last, as SciPy reads them
    #[arg(long)]
    pub(crate) quaternions: bool,

    /// The file format [default: npy if FILE ends in .npy, and otherwise csv]
    #[arg(long)]
    pub(crate) format: Option<Format>,

    /// Write to a file [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Measure {
    /// A table (CSV, TSV, .xyz), or an OFF, OBJ, STL, PLY, Qhull, .ext or .npy file
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Print JSON in place of the table
    #[arg(long)]
    pub(crate) json: bool,

    /// Sample V_1 to V_(n-1) even where a closed form exists
    #[arg(long)]
    pub(crate) estimate: bool,

    /// Compute only these intrinsic volumes V_J [default: all]
    #[arg(long, value_name = "J,...", value_delimiter = ',')]
    pub(crate) orders: Option<Vec<usize>>,

    /// Stop when each error is this fraction of its value
    #[arg(long, value_name = "REL", default_value = "1e-3", value_parser = positive)]
    pub(crate) tolerance: f64,

    /// Use this many points for each estimate, whatever the error
    #[arg(short = 'n', long, conflicts_with = "tolerance", value_parser = at_least::<2>)]
    pub(crate) count: Option<u64>,

    /// The time for everything; when it ends, the error reached is reported
    #[arg(long, value_name = "S", default_value = "30", value_parser = seconds)]
    pub(crate) max_seconds: Duration,

    /// How the directions and subspaces are spread
    #[arg(long, value_name = "M", default_value = "sobol", value_parser = methods())]
    pub(crate) method: Method,

    /// Different seeds give independent estimates
    #[arg(long, value_name = "S", default_value = "0", value_parser = whole_number)]
    pub(crate) seed: u64,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", value_parser = thread_count)]
    pub(crate) threads: Option<usize>,

    /// The coordinates, by name or by position from 1 [default: x, y and z, or else all numeric]
    #[arg(long, value_name = "C,...", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,

    /// Read a union of balls: the last column is the radius
    #[arg(long)]
    pub(crate) balls: bool,

    /// Draw the estimates and their intervals against the number of points
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// A header line, then one point a line, matrices row by row
    Csv,
    /// A NumPy array of float64 or complex128, in C order
    Npy,
}

/// A space as the user names it. Its sizes are not yet checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SpaceName {
    Cube(usize),
    Sphere(usize),
    Orthogonal(usize),
    SpecialOrthogonal(usize),
    Unitary(usize),
    SpecialUnitary(usize),
    Stiefel(usize, usize),
    Grassmann(usize, usize),
}

impl FromStr for SpaceName {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORMS: &str = "write cube:D, sphere:N, o:N, so:N, u:N, su:N, stiefel:N,K or \
                             grassmann:N,K with whole numbers, such as so:3";
        let (family, sizes) = text.split_once(':').ok_or(FORMS)?;
        let sizes: Result<Vec<usize>, _> = sizes.split(',').map(|n| n.trim().parse()).collect();
        Ok(match (family.to_ascii_lowercase().as_str(), &sizes.or(Err(FORMS))?[..]) {
            ("cube", &[d]) => Self::Cube(d),
            ("sphere", &[n]) => Self::Sphere(n),
            ("o", &[n]) => Self::Orthogonal(n),
            ("so", &[n]) => Self::SpecialOrthogonal(n),
            ("u", &[n]) => Self::Unitary(n),
            ("su", &[n]) => Self::SpecialUnitary(n),
            ("stiefel", &[n, k]) => Self::Stiefel(n, k),
            ("grassmann", &[n, k]) => Self::Grassmann(n, k),
            _ => return Err(FORMS),
        })
    }
}

impl fmt::Display for SpaceName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cube(d) => write!(f, "cube:{d}"),
            Self::Sphere(n) => write!(f, "sphere:{n}"),
            Self::Orthogonal(n) => write!(f, "o:{n}"),
            Self::SpecialOrthogonal(n) => write!(f, "so:{n}"),
            Self::Unitary(n) => write!(f, "u:{n}"),
            Self::SpecialUnitary(n) => write!(f, "su:{n}"),
            Self::Stiefel(n, k) => write!(f, "stiefel:{n},{k}"),
            Self::Grassmann(n, k) => write!(f, "grassmann:{n},{k}"),
        }
    }
}

fn methods() -> impl TypedValueParser<Value = Method> {
    let described = Method::ALL.iter().map(|&method| {
        PossibleValue::new(method.name()).help(match method {
            Method::Sobol => "Scrambled Sobol points; best when COUNT is a power of 2",
            Method::Halton => "Scrambled Halton points",
            Method::Lattice => "The most even set of exactly COUNT points; cannot be extended",
            Method::Random => "Pseudo-random points, as a baseline",
            Method::Veech => "Pausinger's three steps; converges like random points",
            Method::Convolution => "Pausinger's first two steps; converges more slowly",
            Method::ThueMorse => "Digit products, after Drmota and Morgenbesser",
            _ => "",
        })
    });
    PossibleValuesParser::new(described).try_map(|name| name.parse::<Method>())
}

/// Digits, or digits and a power of ten.
fn whole_number(text: &str) -> Result<u64, String> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let power = exponent.parse().ok().and_then(|exponent| 10u64.checked_pow(exponent));
    let number = power.and_then(|power| digits.parse::<u64>().ok()?.checked_mul(power));
    number.ok_or_else(|| format!("it must be a whole number, at most {}", u64::MAX))
}

fn at_least<const LEAST: u64>(text: &str) -> Result<u64, String> {
    let number = Some(whole_number(text)?).filter(|&number| number >= LEAST);
    number.ok_or_else(|| format!("it must be at least {LEAST}"))
}

fn thread_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| (1..=1024).contains(count)).ok_or("it must be from 1 to 1024")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0);
    number.ok_or("it must be a positive, finite number")
}

/// Capped at some 30 years, so that a deadline cannot overflow the clock.
fn seconds(text: &str) -> Result<Duration, &'static str> {
    positive(text).map(|seconds| Duration::from_secs_f64(seconds.min(1e9)))
}
