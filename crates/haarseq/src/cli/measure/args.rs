//! The arguments and help of `haarseq measure`.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use lowdisc::Method;
use shapeio::Radii;

use crate::cli::values::{at_least, methods, positive, thread_count, whole_number};
use crate::measure::Key;

/// Measure a point cloud, polytope, mesh, molecule or union of balls
///
/// It gives the volume, surface area, mean width, mean shadow (the mean
/// projected area) and intrinsic volumes of the convex hull, and for a mesh
/// or balls also measures the body itself. A value is a closed form, or an
/// estimate with the half-width of its 95% interval.
#[derive(Debug, Args)]
#[command(
    allow_negative_numbers = true,
    verbatim_doc_comment,
    after_help = "\
Examples:
  haarseq measure part.stl
  haarseq measure part.stl --extents
  haarseq measure scan.csv --columns east,north,height --json
  haarseq measure atoms.csv --balls --tolerance 1e-4
  haarseq measure protein.pdb --balls --probe 1.0 --without-water --only mean-shadow
  haarseq measure polytope.ext --estimate --orders 1,2 --plot estimates.svg"
)]
pub(crate) struct Measure {
    /// A table (CSV, TSV, .xyz), or an OFF, OBJ, STL, PLY, PCD, Qhull, .ext, .npy, XYZ, PDB,
    /// PQR, mmCIF or Tinker file
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    /// Print JSON in place of the table
    #[arg(long)]
    pub(crate) json: bool,

    /// Sample V_1 to V_(n-1) even where a closed form exists
    #[arg(long)]
    pub(crate) estimate: bool,

    /// Add the least and greatest width (the Feret diameters) and the bounding box of least volume
    #[arg(long)]
    pub(crate) extents: bool,

    /// Compute only these measures, and skip the work of the others [default: all but the extents]
    #[arg(long, value_name = "KEY,...", value_delimiter = ',', value_parser = keys())]
    pub(crate) only: Option<Vec<Key>>,

    /// Compute only these intrinsic volumes V_J [default: all, or none with --only]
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

    /// How the directions and subspaces are spread [default: rules or sobol, as suits the shape]
    #[arg(long, value_name = "M", value_parser = methods())]
    pub(crate) method: Option<Method>,

    /// Different seeds give independent estimates
    #[arg(long, value_name = "S", default_value = "0", value_parser = whole_number)]
    pub(crate) seed: u64,

    /// The number of threads [default: all cores]
    #[arg(long, value_name = "T", value_parser = thread_count)]
    pub(crate) threads: Option<usize>,

    /// The coordinates, by name or by position from 1 [default: by the header, or else all numeric]
    #[arg(long, value_name = "C,...", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,

    /// Read a union of balls, with the file's radii or else van der Waals radii by element
    #[arg(long)]
    pub(crate) balls: bool,

    /// Radii by element, such as C=1.7,H=1.1, or vdw for the published ones; implies --balls
    #[arg(long, value_name = "vdw|ELEMENT=R,...")]
    pub(crate) radii: Option<Radii>,

    /// Add R to every radius, for a gas atom or a solvent; implies --balls
    #[arg(long, value_name = "R", value_parser = length)]
    pub(crate) probe: Option<f64>,

    /// The frame or model of a molecule, counted from 1, or all the models of an assembly
    /// together [default: the first, with a warning]
    #[arg(long, value_name = "I|all", value_parser = frame)]
    pub(crate) frame: Option<Frame>,

    /// Leave out a molecule's water
    #[arg(long)]
    pub(crate) without_water: bool,

    /// Draw the estimates and their intervals against the number of points
    #[arg(long, value_name = "FILE.svg", value_hint = ValueHint::FilePath)]
    pub(crate) plot: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Frame {
    One(NonZero<usize>),
    All,
}

fn keys() -> impl TypedValueParser<Value = Key> {
    PossibleValuesParser::new(Key::ALL.iter().chain(Key::EXTENTS).map(|key| key.name()))
        .try_map(|name| name.parse::<Key>())
}

fn length(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| x.is_finite() && *x >= 0.0);
    number.ok_or("it must be a finite number, at least 0")
}

fn frame(text: &str) -> Result<Frame, &'static str> {
    if text == "all" {
        return Ok(Frame::All);
    }
    let number = whole_number(text).ok().and_then(|number| usize::try_from(number).ok());
    let frame = number.and_then(NonZero::new).map(Frame::One);
    frame.ok_or("it must be all, or a whole number: frames are counted from 1")
}

/// Capped at some 30 years, so that a deadline cannot overflow the clock.
fn seconds(text: &str) -> Result<Duration, &'static str> {
    positive(text).map(|seconds| Duration::from_secs_f64(seconds.min(1e9)))
}
