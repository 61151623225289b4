//! One reader for each format, and the choice among them.

mod cif;
mod ext;
pub(crate) mod foreign;
mod molecule;
pub(crate) mod npy;
mod obj;
mod off;
mod pcd;
mod ply;
mod qhull;
pub(crate) mod star;
mod stl;
pub(crate) mod vpsc;

use self::molecule::{mmcif, pdb, tinker, xyz};
use crate::error::{Fault, Place, Result, invalid};
use crate::request::{Frames, Request};
use crate::source::{Input, Lines, split_lines};
use crate::{Format, Shape, table, text};

/// Reads `input` as `format`, or as what its content suggests.
pub(crate) fn read(input: Input<'_>, format: Option<Format>, request: &Request) -> Result<Shape> {
    if !(request.probe.is_finite() && request.probe >= 0.0) {
        return Err(Fault::options("the probe must be finite and at least 0".into()));
    }
    let shape = parse(input, format, request)?;
    if !shape.format.is_molecule() {
        let lacks = |what| Fault::options(format!("the file is no molecule, so it has no {what}"));
        if matches!(request.frames, Frames::One(frame) if frame.get() > 1) {
            return Err(lacks("other frames"));
        }
        if request.without_water {
            return Err(lacks("water to leave out"));
        }
    }
    Ok(shape)
}

fn parse(mut input: Input<'_>, given: Option<Format>, request: &Request) -> Result<Shape> {
    match given {
        Some(Format::Npy) => return npy::read(input, request),
        None if npy::is_npy(&mut input)? => return npy::read(input, request),
        Some(Format::Stl) | None => {
            // The header of a binary STL may hold anything, but its size leaves no doubt.
            if !stl::has_declared_size(&mut input)? {
                foreign::refuse_content(input.head(foreign::HEAD_BYTES)?)?;
            }
            if !stl::is_text(&mut input)? && (given.is_some() || stl::is_binary(&mut input)?) {
                return stl::read_binary(input, request);
            }
        }
        _ => {}
    }
    let mut lines = text(input)?;
    let format = match given {
        Some(format) => format,
        None => recognise(lines.sample()?),
    };
    if !matches!(format, Format::Ply | Format::Off | Format::Pcd) {
        lines.require_text()?;
    }
    match format {
        Format::Molecule => xyz::read(lines, request),
        Format::Tinker => tinker::read(lines, request),
        Format::Pdb | Format::Pqr => pdb::read(lines, format, request),
        Format::Mmcif => mmcif::read(lines, request),
        Format::Off => off::read(lines, request),
        Format::Obj => obj::read(lines, request),
        Format::Stl => stl::read_text(lines, request),
        Format::Ply => ply::read(lines, request),
        Format::Pcd => pcd::read(lines, request),
        Format::Qhull => qhull::read(lines, request),
        Format::Ext => ext::read(lines, request),
        Format::Star | Format::Vpsc => {
            Err(Fault::options(format!("a {format} file holds orientations, and no shape")))
        }
        Format::Table | Format::Npy => {
            let (shape, _) = table::read(lines, request)?;
            let is_open = given.is_none() && request.keys.is_empty() && !request.balls;
            Ok(if is_open { qhull::settle_column(shape) } else { shape })
        }
    }
}

/// The lines of a file that starts with text, unless it is in a format that is not read.
pub(crate) fn text(input: Input<'_>) -> Result<Lines<'_>> {
    let mut lines = Lines::new(input)?;
    let head = lines.head(foreign::HEAD_BYTES)?;
    if head.starts_with(b"\x93NUMPY") {
        invalid!(Place::File, "this is a NumPy array; give it the extension .npy");
    }
    foreign::refuse_content(head)?;
    Ok(lines)
}

/// The first lines of `sample` that hold more than a comment, without their comments.
fn first_lines(sample: &[u8]) -> Vec<&[u8]> {
    let content = split_lines(sample).map(text::uncommented).filter(|line| !line.is_empty());
    content.filter(|line| !line.starts_with(b"```")).take(64).collect()
}

/// The format of a text that starts with `sample`.
fn recognise(sample: &[u8]) -> Format {
    let head = first_lines(sample);
    match head[..] {
        [first, ..] if first.eq_ignore_ascii_case(b"ply") => Format::Ply,
        [first, ..] if off::is_keyword_line(first) => Format::Off,
        _ if pcd::resembles(&head) => Format::Pcd,
        _ if cif::resembles(&head) => Format::Mmcif,
        _ if stl::resembles(&head) => Format::Stl,
        _ if ext::resembles(&head) => Format::Ext,
        _ if obj::resembles(&head) => Format::Obj,
        _ if xyz::resembles(sample) => Format::Molecule,
        _ if tinker::resembles(&head) => Format::Tinker,
        _ if let Some(format) = pdb::recognise(sample) => format,
        _ if qhull::resembles(&head) => Format::Qhull,
        _ => Format::Table,
    }
}
