//! One reader for each format, and the choice among them.

mod ext;
mod molecule;
pub(crate) mod npy;
mod obj;
mod off;
mod ply;
mod qhull;
mod stl;

use crate::columns::Request;
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION};
use crate::source::{Input, Lines, split_lines};
use crate::{Format, Shape, table, text};

/// Reads `input` as `format`, or as what its content suggests.
pub(crate) fn read(
    mut input: Input<'_>,
    format: Option<Format>,
    request: &Request,
) -> Result<Shape> {
    match format {
        Some(Format::Npy) => return npy::read(input, request),
        None if npy::is_npy(&mut input)? => return npy::read(input, request),
        Some(Format::Stl) if !stl::is_text(&mut input)? => return stl::read_binary(input, request),
        None if stl::is_binary(&mut input)? => return stl::read_binary(input, request),
        _ => {}
    }
    let mut lines = Lines::new(input)?;
    let format = match format {
        Some(format) => format,
        None => recognise(lines.sample()?),
    };
    if !matches!(format, Format::Ply | Format::Off) {
        lines.require_text()?;
    }
    match format {
        Format::Molecule => molecule::read(lines, request),
        Format::Off => off::read(lines, request),
        Format::Obj => obj::read(lines, request),
        Format::Stl => stl::read_text(lines, request),
        Format::Ply => ply::read(lines, request),
        Format::Qhull => qhull::read(lines, request),
        Format::Ext => ext::read(lines, request),
        Format::Table | Format::Npy => Ok(table::read(lines, request)?.0),
    }
}

/// The format of a text that starts with `sample`.
fn recognise(sample: &[u8]) -> Format {
    let content = split_lines(sample).map(text::uncommented).filter(|line| !line.is_empty());
    let head: Vec<&[u8]> = content.filter(|line| !line.starts_with(b"```")).take(64).collect();
    match head[..] {
        [first, ..] if first.eq_ignore_ascii_case(b"ply") => Format::Ply,
        [first, ..] if off::is_keyword_line(first) => Format::Off,
        _ if stl::resembles(&head) => Format::Stl,
        _ if ext::resembles(&head) => Format::Ext,
        _ if obj::resembles(&head) => Format::Obj,
        _ if molecule::resembles(sample) => Format::Molecule,
        _ if qhull::resembles(&head) => Format::Qhull,
        _ => Format::Table,
    }
}

/// Checks a dimension that is declared at `place`.
fn declared_dimension(dimension: u64, lines: &Lines<'_>, place: Place) -> Result<usize> {
    let checked = limits::check(dimension, MAX_DIMENSION, "coordinates of a point", place)?;
    if dimension == 0 {
        invalid!(place, "the dimension is 0");
    }
    if !lines.could_hold(dimension) {
        invalid!(place, "the file is too short for a point of dimension {dimension}");
    }
    Ok(checked)
}
