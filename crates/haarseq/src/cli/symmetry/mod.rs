//! `--symmetry` and `--side`, which `sample`, `rule`, `grid` and `quality` share.

mod file;

use std::path::Path;

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pointgroup::{Side, Symmetry};

use crate::cli::message::{self, usage};
use crate::{AnyProduct, Invariance, ProductName, SpaceName};

const GROUPS: &str = "\
The object's own symmetry, for so:3, sphere:3 or grassmann:3,1:

  Cn, Dn, T, O, I           rotations, with the axes of SciPy's create_group
  C2v, S4, D6h, Td, Oh, ... Schoenflies names with reflections
  222, mmm, -3m, m-3m, ...  Hermann-Mauguin names, with x along a and z along c
  211, 121, 321, 312, ...   their other settings
  I1, I2, I3, I4, Tz3       RELION's icosahedral groups, and its T
  FILE                      every element of a group, as matrices or quaternions

On directions a group acts with its reflections, and on so:3 without them.
`sample` and `rule` also take `phase`, for u:N, su:N and csphere:N, and for a
product one group for each part, such as 432+C1.";

const SIDES: &str = "\
The side on which the group multiplies a rotation g of so:3:

  right   g and g * k are equivalent for each k in the group. Use this if g
          rotates the object, as in SciPy and with Bunge's ZXZ angles
  left    g and k * g are equivalent. Use this for orix's matrices, and for the
          ZYZ angles of RELION and SIMPSON

The default is right. For a crystal file or a STAR file it is left, which is what
those formats mean, unless --euler gives their angles another meaning.";

#[derive(Debug, Args)]
pub(crate) struct Group {
    /// The object's own symmetry: a name such as C3, O, 622 or m-3m, or a file of matrices
    #[arg(long, value_name = "GROUP", allow_hyphen_values = true, long_help = GROUPS)]
    symmetry: Option<String>,

    /// Whether a rotation g is equivalent to g * k or to k * g [default: right]
    #[arg(long, long_help = SIDES, hide_possible_values = true, value_parser = sides())]
    side: Option<Side>,
}

fn sides() -> impl TypedValueParser<Value = Side> {
    PossibleValuesParser::new(["left", "right"]).try_map(|name| name.parse::<Side>())
}

impl Group {
    /// The side that was given, or else the `usual` one of the file's format.
    pub(crate) fn side(&self, usual: Side) -> Side {
        self.side.unwrap_or(usual)
    }

    /// The quotient of a product by the symmetry, and a line that describes each part's group.
    pub(crate) fn quotient(
        &self,
        space: &ProductName,
        usual: Side,
    ) -> Result<(AnyProduct, Vec<String>)> {
        let (parts, side) = (space.parts(), self.side(usual));
        let each: Vec<_> = match &self.symmetry {
            None => vec![Invariance::NONE; parts.len()],
            Some(text) if parts.len() == 1 => vec![read(text, side)?],
            Some(text) => text.split('+').map(|own| read(own, side)).collect::<Result<_>>()?,
        };
        if each.len() != parts.len() {
            return Err(usage(format_args!(
                "--symmetry needs a group for each part of {space}, joined by +; write C1 for a \
                 part without one"
            )));
        }
        let lines = parts.iter().zip(&each).filter_map(|(&part, own)| describe(part, own.group()?));
        let product = AnyProduct::with_symmetries(space.clone(), &each).map_err(|error| {
            if space.is_uniform() {
                usage(error)
            } else {
                usage(format_args!("{space}: {}", error.cause))
            }
        })?;
        Ok((product, lines.collect()))
    }

    /// The point group of a single space, which is trivial if none was given.
    pub(crate) fn point_group(&self, usual: Side) -> Result<Symmetry> {
        match read(self.symmetry.as_deref().unwrap_or("C1"), self.side(usual))? {
            Invariance::Point(group) => Ok(group),
            Invariance::Phase => Err(usage("--symmetry phase is for `sample` and `rule`")),
        }
    }
}

/// The symmetry that a name stands for, or else that a file holds.
fn read(text: &str, side: Side) -> Result<Invariance> {
    let path = Path::new(text);
    let symmetry = match text.parse() {
        Ok(named) => named,
        Err(_) if path.exists() || path.extension().is_some() => {
            Invariance::Point(file::read(path).with_context(|| message::name(path))?)
        }
        Err(error) => return Err(usage(format_args!("{error}; nor is it a file of matrices"))),
    };
    Ok(symmetry.with_side(side))
}

/// A line with the group's axes and side, if it does anything on the space.
pub(crate) fn describe(space: SpaceName, group: Symmetry) -> Option<String> {
    let (group, side) = match (space, group.side()) {
        (SpaceName::SpecialOrthogonal(_), Side::Left) => {
            (group.rotations(), "; on the left, so g and k·g are equivalent")
        }
        (SpaceName::SpecialOrthogonal(_), Side::Right) => {
            (group.rotations(), "; on the right, so g and g·k are equivalent")
        }
        _ => (group, ""),
    };
    (group.order() > 1).then(|| format!("symmetry {group}: {}{side}", group.axes()))
}
