//! How a file writes its points, from its format, its shape and the flags.

use anyhow::{Result, anyhow, bail};
use rotgrid::{Domain, Euler, Side};
use shapeio::{Array, Format, Scalar};

use super::args::Quality;
use super::file;
use crate::cli::table::tuple;
use crate::{Layout, SpaceName, orientation};

/// How a point is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// A row of the space's own layout, of this length.
    Plain(usize),
    /// A unit vector with one coordinate on each line, as in Sloane's tables of designs.
    Column,
    Quaternion,
    Euler(Euler),
    /// The azimuth and the polar angle of a unit vector.
    Polar,
}

impl Form {
    /// The number of columns that it takes. One more is a weight.
    pub(super) const fn len(self) -> usize {
        match self {
            Self::Plain(len) => len,
            Self::Column => 1,
            Self::Quaternion => 4,
            Self::Euler(_) => 3,
            Self::Polar => 2,
        }
    }
}

/// The kind of angles in the file, if its format or a flag says that it has angles.
pub(super) fn of_angles(
    array: &Array,
    args: &Quality,
    warnings: &mut Vec<String>,
) -> Result<Option<Form>> {
    let (name, domain, is_crystal) =
        (args.space, orientation::domain(args.space), file::is_crystal(&args.file));
    let (kind, axes) = match array.format {
        Format::Star => ("a STAR file", "ZYZ"),
        Format::Vpsc => ("a VPSC file", "ZXZ"),
        _ if is_crystal => ("a crystal file", "ZYZ"),
        _ => return Ok(args.euler.map(Form::Euler).or(args.spherical.then_some(Form::Polar))),
    };
    if (args.radians && !is_crystal) || args.scalar_first {
        let flag = if args.radians { "--radians" } else { "--scalar-first" };
        bail!("{kind} holds angles in degrees, so it cannot have {flag}");
    }
    let own: Euler = axes.parse()?;
    if let Some(given) = args.euler.filter(|&given| given != own && !is_crystal) {
        warnings
            .push(format!("the angles of {kind} are {own}, but --euler has them read as {given}"));
    }
    Ok(Some(match (domain, array.format) {
        (Some(Domain::Rotations), Format::Star) if array.shape[1] < 3 => {
            bail!("there is no _rlnAnglePsi; for the directions of view alone, use sphere:3")
        }
        (Some(Domain::Rotations), _) => Form::Euler(args.euler.unwrap_or(own)),
        (Some(_), Format::Star | Format::Table) => Form::Polar,
        _ => bail!("{kind} holds no points of {name}"),
    }))
}

/// The side of a symmetry, unless one is given. The matrices of RELION and SIMPSON are the inverses
/// of ZYZ's, which puts the particle or the crystal on the left.
pub(super) fn usual_side(array: &Array, args: &Quality) -> Side {
    let is_left = match args.euler {
        None => array.format == Format::Star || file::is_crystal(&args.file),
        Some(axes) => array.format == Format::Star && axes == Euler::ZYZ,
    };
    if is_left { Side::Left } else { Side::Right }
}

/// The form that fits `width` columns. It is that of the `angles`, if the file has angles.
pub(super) fn fit(
    array: &Array,
    width: usize,
    angles: Option<Form>,
    args: &Quality,
) -> Result<Form> {
    let (name, layout) = (args.space, Layout::of(args.space));
    if file::is_crystal(&args.file) {
        return angles.filter(|form| width == form.len() + 1).ok_or_else(|| {
            anyhow!(
                "a crystal file has 4 columns for so:3, or 3 for sphere:3 and grassmann:3,1, and \
                 this has {width} for {name}"
            )
        });
    }
    let (is_complex, is_flat) = (array.scalar == Scalar::Complex, array.shape.len() <= 2);
    let fits =
        |form: &Form| is_flat && !is_complex && (form.len()..=form.len() + 1).contains(&width);
    let (plain, is_rotation) =
        (Form::Plain(layout.len()), orientation::domain(name) == Some(Domain::Rotations));
    let is_vector = matches!(name, SpaceName::Sphere(_) | SpaceName::Grassmann(_, 1));
    let is_in_layout = is_complex == layout.is_complex()
        && (array.shape[1..] == layout.axes() || (is_flat && width == layout.len()));
    let asked = angles.or(args.scalar_first.then_some(Form::Quaternion));
    match asked {
        Some(form) if fits(&form) => Ok(form),
        None if is_in_layout || (layout.len() > 0 && fits(&plain)) => Ok(plain),
        None if is_rotation && fits(&Form::Quaternion) => Ok(Form::Quaternion),
        None if is_vector && array.data.len() == array.count() => Ok(Form::Column),
        _ => Err(misfit(array, width, asked, args)),
    }
}

/// The error for `width` columns that do not fit the form that was `asked` for, or any other.
fn misfit(array: &Array, width: usize, asked: Option<Form>, args: &Quality) -> anyhow::Error {
    let (layout, domain) = (Layout::of(args.space), orientation::domain(args.space));
    let (who, needed) = match asked {
        Some(Form::Euler(_)) => ("--euler".to_owned(), Layout::Vector(3)),
        Some(Form::Polar) => ("--spherical".to_owned(), Layout::Vector(2)),
        Some(_) => ("--scalar-first".to_owned(), Layout::Quaternion),
        None => (args.space.to_string(), layout),
    };
    let takes_quaternions = asked.is_none() && domain == Some(Domain::Rotations);
    let is_table = array.format != Format::Npy || !args.columns.is_empty();
    let hint = match (asked, domain) {
        (Some(_), _) if is_table && width > needed.len() => "; --columns chooses among them",
        (None, Some(Domain::Rotations)) if width >= 3 => {
            "; for angles, give their axes with --euler"
        }
        (None, Some(Domain::Directions | Domain::Lines)) => "; for angles, use --spherical",
        _ => "",
    };
    if is_table {
        let other = if takes_quaternions { ", or 4 for quaternions" } else { "" };
        return anyhow!(
            "the number of numeric columns is {width}, and {who} needs {}{other}, or one more \
             with a weight{hint}",
            needed.len()
        );
    }
    let kind = |is_complex| if is_complex { "complex" } else { "real" };
    anyhow!(
        "the array is {} with shape {}, and {who} needs a {} one with shape {}{}{hint}",
        kind(array.scalar == Scalar::Complex),
        tuple(array.count(), &array.shape[1..]),
        kind(needed.is_complex()),
        tuple("COUNT", &needed.axes()),
        if takes_quaternions { ", or (COUNT, 4) for quaternions" } else { "" },
    )
}
