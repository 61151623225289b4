//! Parsers and help for the values that several commands take.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lowdisc::Method;
use rotgrid::Domain;

use crate::cli::message::usage;
use crate::{ProductName, orientation};

pub(super) const SPACES: &str = "\
The space, with its size:

  cube:D          the unit cube in D dimensions, or a torus with its angles in
                  turns (0 to 1), not radians
  sphere:N        unit vectors with N coordinates
  csphere:N       unit vectors with N complex coordinates
  o:N, so:N       orthogonal matrices, and rotations
  u:N, su:N       unitary matrices, and those of determinant 1
  stiefel:N,K     N x K matrices with orthonormal columns
  grassmann:N,K   K-dimensional subspaces, each as such a matrix";

pub(super) fn products() -> String {
    format!(
        "{SPACES}\n\nOr a distribution, with its density:\n\n  \
         vmf:KAPPA,X,Y,...    unit vectors, exp(KAPPA m.x) for the unit m along X,Y,...\n  \
         fisher:F11,...,F33   rotations, exp(trace F'R) for the matrix F row by row\n\n\
         Join spaces with + for their product, such as so:3+sphere:3. A row then has\n\
         the parts' rows side by side."
    )
}

pub(super) const AXES: &str = "\
Euler angles in degrees for so:3, with AXES as in SciPy's Rotation.from_euler:

  ZYZ, ZXZ, XYZ, ...   intrinsic: ZYZ is the matrix Rz(a) Ry(b) Rz(c)
  zyz, zxz, xyz, ...   extrinsic: zyz is the matrix Rz(c) Ry(b) Rz(a)

Where there is a symmetry, use ZXZ for Bunge's angles, and ZYZ with --side left
for those of RELION and SIMPSON, which rotate the frame and not the object.";

/// Refuses a flag for a notation that the space does not have. `for_rotations` has the name of each
/// flag that needs `so:3`, and whether it was given.
pub(super) fn check_form(
    space: &ProductName,
    for_rotations: &[(&str, bool)],
    is_spherical: bool,
) -> anyhow::Result<()> {
    let domain = space.single().and_then(orientation::domain);
    match for_rotations.iter().find(|flag| flag.1) {
        Some((flag, _)) if domain != Some(Domain::Rotations) => {
            Err(usage(format_args!("{flag} is for so:3, not {space}")))
        }
        _ if is_spherical && !matches!(domain, Some(Domain::Directions | Domain::Lines)) => {
            Err(usage(format_args!("--spherical is for sphere:3 and grassmann:3,1, not {space}")))
        }
        _ => Ok(()),
    }
}

/// The error for `--radians` where nothing is an angle.
pub(super) const NO_ANGLES: &str = "--radians is for the angles of --euler or --spherical";

pub(super) fn methods() -> impl TypedValueParser<Value = Method> {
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
pub(super) fn whole_number(text: &str) -> Result<u64, String> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let power = exponent.parse().ok().and_then(|exponent| 10u64.checked_pow(exponent));
    let number = power.and_then(|power| digits.parse::<u64>().ok()?.checked_mul(power));
    number.ok_or_else(|| format!("it must be a whole number, at most {}", u64::MAX))
}

pub(super) fn at_least<const LEAST: u64>(text: &str) -> Result<u64, String> {
    let number = Some(whole_number(text)?).filter(|&number| number >= LEAST);
    number.ok_or_else(|| format!("it must be at least {LEAST}"))
}

pub(super) fn thread_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| (1..=1024).contains(count)).ok_or("it must be from 1 to 1024")
}

pub(super) fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0);
    number.ok_or("it must be a positive, finite number")
}
