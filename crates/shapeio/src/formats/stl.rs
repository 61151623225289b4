//! STL, text and binary.

use crate::columns::Request;
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::source::{ByteOrder, Input, Lines, Primitive, utf16_byte_order};
use crate::text::{is_one_of, quote, words};
use crate::weld::Welder;
use crate::{Format, Shape, number};

/// 80 bytes of any text, which may start with `solid`, then the number of triangles.
const HEADER_BYTES: usize = 84;
/// A normal, three corners and two spare bytes.
const TRIANGLE_BYTES: usize = 50;

/// The number of triangles, if the file is binary.
fn declared_count(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(80..)?.first_chunk()?).into())
}

fn size_for(count: u64) -> u64 {
    HEADER_BYTES as u64 + TRIANGLE_BYTES as u64 * count
}

/// Whether an STL file is text. A binary one has a zero in its count, if nowhere else.
pub(super) fn is_text(input: &mut Input<'_>) -> Result<bool> {
    let size = input.size();
    let head = input.head(512)?;
    let size_fits = size.is_some() && declared_count(head).map(size_for) == size;
    Ok(!size_fits && (!head.contains(&0) || utf16_byte_order(head).is_some()))
}

/// Whether a file of unknown format is a binary STL, whole or cut short.
pub(super) fn is_binary(input: &mut Input<'_>) -> Result<bool> {
    if is_text(input)? {
        return Ok(false);
    }
    let size = input.size();
    let head = input.head(HEADER_BYTES)?;
    Ok(declared_count(head).is_some_and(|count| {
        // A header may hold a colour in binary. Only a pipe has no size to tell that from junk.
        let plausible = (1..1 << 24).contains(&count) && (size.is_none() || head[..80].is_ascii());
        size == Some(size_for(count)) || (plausible && !head.starts_with(b"ply"))
    }))
}

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let starts = |line: &[u8], list| words(line).next().is_some_and(|word| is_one_of(word, list));
    matches!(head, [first, second, ..] if starts(first, "solid") && starts(second, "facet endsolid"))
}

pub(super) fn read_binary(mut input: Input<'_>, request: &Request) -> Result<Shape> {
    let Some(count) = input.take(HEADER_BYTES)?.and_then(declared_count) else {
        let end = Place::Byte(input.peek(HEADER_BYTES)?.len() as u64);
        invalid!(end, "the file ends within the {HEADER_BYTES} bytes of a binary STL header");
    };
    if let Some(size) = input.size().filter(|&size| size < size_for(count)) {
        let room = size.saturating_sub(size_for(0)) / TRIANGLE_BYTES as u64;
        invalid!(Place::Byte(size), "the file ends after {room} of the {count} triangles declared");
    }
    let mut mesh = Welder::new(request)?;
    for index in 0..limits::check(count, MAX_COUNT, "triangles", Place::Byte(80))? {
        let place = Place::Byte(input.offset());
        let Some(triangle) = input.take(TRIANGLE_BYTES)? else {
            invalid!(place, "the file ends after {index} of the {count} triangles declared");
        };
        for corner in triangle[12..48].chunks_exact(12) {
            let coordinate = |at: usize| Primitive::F32.decode(&corner[at..], ByteOrder::Little);
            mesh.corner([0, 4, 8].map(coordinate), place)?;
        }
        mesh.close(place)?;
    }
    // Less than a triangle's worth is padding.
    let end = Place::Byte(input.offset());
    if input.take(TRIANGLE_BYTES)?.is_some() {
        invalid!(end, "more data than the {count} triangles declared");
    }
    mesh.finish(Format::Stl, end)
}

#[derive(Clone, Copy)]
enum Within {
    File,
    Solid,
    /// A facet that has so many corners so far.
    Facet(usize),
}

pub(super) fn read_text(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let mut mesh = Welder::new(request)?;
    let mut within = Within::File;
    while lines.advance_to_content()? {
        let (place, mut words) = (lines.place(), words(lines.text()));
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            within = match within {
                Within::Facet(corners) if is("vertex") => {
                    let mut corner = [0.0; 3];
                    for x in &mut corner {
                        let Some(word) = words.next() else {
                            invalid!(place, "the vertex has fewer than 3 coordinates");
                        };
                        *x = number::real(word, place)?;
                    }
                    mesh.corner(corner, place)?;
                    Within::Facet(corners + 1)
                }
                Within::Facet(_) if is("outer") || is("loop") || is("endloop") => within,
                // Normals are often missing or not numbers, and the corners imply them.
                Within::Facet(0) if is("normal") => {
                    words.by_ref().take(3).find(|word| word.eq_ignore_ascii_case(b"outer"));
                    within
                }
                Within::Facet(corners) if is("endfacet") => {
                    if corners < 3 {
                        invalid!(place, "the facet has {corners} of its 3 vertices");
                    }
                    mesh.close(place)?;
                    Within::Solid
                }
                Within::Solid if is("facet") => Within::Facet(0),
                // The rest of these lines is a name or a colour.
                Within::File if is("solid") => {
                    within = Within::Solid;
                    break;
                }
                Within::Solid if is("endsolid") || is("end") => {
                    within = Within::File;
                    break;
                }
                _ if is("color") || word[0] == b'#' => break,
                _ => invalid!(place, "expected {}, found {}", within.expected(), quote(word)),
            };
        }
    }
    if !matches!(within, Within::File) {
        invalid!(lines.place(), "the file ends where {} should follow", within.expected());
    }
    mesh.finish(Format::Stl, lines.place())
}

impl Within {
    fn expected(self) -> &'static str {
        match self {
            Self::File => "\"solid\"",
            Self::Solid => "\"facet\" or \"endsolid\"",
            Self::Facet(_) => "\"vertex\" or \"endfacet\"",
        }
    }
}
