//! The texture files of VPSC, the viscoplastic self-consistent code.
//!
//! A texture has three lines of any text, then a letter for its convention and the number of
//! grains, and then three Euler angles in degrees and a weight for each grain. More numbers may
//! follow on a line. The program's output has one texture for each step of the deformation.

use crate::array::RowStarts;
use crate::error::{Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::{Lines, split_lines};
use crate::text::{self, quote};
use crate::{Format, Note, Shape, number};

const NAMES: [&str; 4] = ["phi1", "Phi", "phi2", "weight"];

/// The lines above a texture's grains. Fewer are accepted, as an editor may drop empty ones.
const HEADER_LINES: usize = 4;

#[derive(Clone, Copy)]
enum Convention {
    Bunge,
    Kocks,
    Roe,
}

impl Convention {
    /// Bunge's angles of the same orientation.
    fn to_bunge(self, [a, b, c]: [f64; 3]) -> [f64; 3] {
        match self {
            Self::Bunge => [a, b, c],
            Self::Kocks => [a + 90.0, b, 90.0 - c],
            Self::Roe => [a + 90.0, b, c - 90.0],
        }
    }
}

/// The fields of a line, which Fortran separates by spaces or commas.
fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    text::words(line).flat_map(|word| word.split(|&byte| byte == b',')).filter(|f| !f.is_empty())
}

/// The convention and the number of grains, if this is the line that gives them.
fn declaration(line: &[u8]) -> Option<(Convention, u64)> {
    let mut fields = fields(line);
    let convention = match fields.next()? {
        [letter] | [b'\'' | b'"', letter, b'\'' | b'"'] => match letter.to_ascii_uppercase() {
            b'B' => Convention::Bunge,
            b'K' => Convention::Kocks,
            b'R' => Convention::Roe,
            _ => return None,
        },
        _ => return None,
    };
    Some((convention, number::whole(fields.next()?)?))
}

fn is_grain(line: &[u8]) -> bool {
    fields(line).map_while(number::with_point).nth(NAMES.len() - 1).is_some()
}

pub(crate) fn resembles(sample: &[u8]) -> bool {
    let lines: Vec<_> = split_lines(sample).take(HEADER_LINES + 1).collect();
    // In a table whose rows are labelled with letters, the next row has a label too.
    lines.array_windows().any(|[line, next]| declaration(line).is_some() && is_grain(next))
}

pub(crate) fn read(mut lines: Lines<'_>, request: &Request) -> Result<(Shape, RowStarts)> {
    let mut grains = Points::new(&Offer::numbers(NAMES.len(), &NAMES), request)?;
    let (mut starts, mut textures) = (RowStarts::default(), 0);
    while let Some((convention, count)) = next_texture(&mut lines)? {
        let count = limits::check(count, MAX_COUNT, "grains", lines.place())?;
        textures += 1;
        for index in 0..count {
            lines.advance_to_item(index, count, "grains")?;
            let (place, mut fields) = (lines.place(), fields(lines.content()));
            let mut next = || match fields.next() {
                Some(field) => number::real(field, place),
                None => invalid!(place, "a grain must have three angles and a weight"),
            };
            let ([a, b, c], weight) = (convention.to_bunge([next()?, next()?, next()?]), next()?);
            if textures == 1 {
                starts.push(index, place)?;
                grains.push(&[a, b, c, weight], place)?;
            }
        }
    }
    let mut shape = grains.finish(Format::Vpsc, lines.place())?;
    shape.notes.extend((textures > 1).then_some(Note::Textures { count: textures }));
    Ok((shape, starts))
}

/// Moves past the header of the next texture, if there is one, and returns what it declares.
fn next_texture(lines: &mut Lines<'_>) -> Result<Option<(Convention, u64)>> {
    let (mut first, mut passed) = (None, 0);
    while passed < HEADER_LINES && lines.advance_to_content()? {
        if let Some(declared) = declaration(lines.content()) {
            return Ok(Some(declared));
        }
        first.get_or_insert_with(|| (lines.place(), quote(lines.content())));
        passed += 1;
    }
    match first {
        Some((place, line)) => {
            invalid!(place, "more data than the count of grains declares: {line}")
        }
        None => Ok(None),
    }
}
