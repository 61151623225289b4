//! STL, text and binary.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::request::Request;
use crate::source::{ByteOrder, Input, Lines, Primitive, utf16_byte_order};
use crate::text::{is_one_of, quote, words};
use crate::weld::Welder;
use crate::{Format, Note, Shape, number};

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

/// Whether a count stands for "unknown". A program that streams its output may never fill it in.
fn is_placeholder(count: u64) -> bool {
    count == 0 || count == u64::from(u32::MAX)
}

/// Whether the file has exactly the size that a binary STL with its header would have.
pub(super) fn has_declared_size(input: &mut Input<'_>) -> Result<bool> {
    let size = input.size();
    Ok(size.is_some() && declared_count(input.head(HEADER_BYTES)?).map(size_for) == size)
}

/// Whether an STL file is text. A binary one has a zero in its count, if nowhere else.
pub(super) fn is_text(input: &mut Input<'_>) -> Result<bool> {
    let size_fits = has_declared_size(input)?;
    let head = input.head(512)?;
    Ok(!size_fits && (!head.contains(&0) || utf16_byte_order(head).is_some()))
}

/// Whether a file of unknown format that is not text is a binary STL, whole or cut short.
pub(super) fn is_binary(input: &mut Input<'_>) -> Result<bool> {
    let size = input.size();
    let head = input.head(HEADER_BYTES)?;
    Ok(declared_count(head).is_some_and(|count| {
        let is_whole =
            |size: u64| size % TRIANGLE_BYTES as u64 == size_for(0) % TRIANGLE_BYTES as u64;
        let has_count =
            (1..1 << 24).contains(&count) || (is_placeholder(count) && size.is_none_or(is_whole));
        // A header may hold a colour in binary. Only a pipe has no size to tell that from junk.
        let plausible = has_count && (size.is_none() || head[..80].is_ascii());
        let is_other =
            [&b"ply"[..], b"# .PCD", b"VERSION", b"FIELDS"].iter().any(|s| head.starts_with(s));
        size == Some(size_for(count)) || (plausible && !is_other)
    }))
}

/// Whether `word` starts with `keyword` in any case, as when a name follows without a space.
fn starts_with(word: &[u8], keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
}

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let names = head.iter().take_while(|line| starts_with(line, "solid")).count();
    let next = head.get(names).and_then(|line| words(line).next());
    names > 0 && next.is_some_and(|word| is_one_of(word, "facet facetnormal endsolid"))
}

pub(super) fn read_binary(mut input: Input<'_>, request: &Request) -> Result<Shape> {
    let Some(count) = input.take(HEADER_BYTES)?.and_then(declared_count) else {
        let end = Place::Byte(input.peek(HEADER_BYTES)?.len() as u64);
        invalid!(end, "the file ends within the {HEADER_BYTES} bytes of a binary STL header");
    };
    let declared = Some(count).filter(|&count| !is_placeholder(count));
    if let Some(size) = input.size().filter(|&size| size < size_for(declared.unwrap_or(0))) {
        let room = size.saturating_sub(size_for(0)) / TRIANGLE_BYTES as u64;
        invalid!(Place::Byte(size), "the file ends after {room} of the {count} triangles declared");
    }
    limits::check(declared.unwrap_or(0), MAX_COUNT, "triangles", Place::Byte(80))?;
    let (mut mesh, mut found) = (Welder::new(request)?, 0);
    let end = loop {
        let place = Place::Byte(input.offset());
        // Less than a triangle's worth is padding.
        let Some(triangle) = input.take(TRIANGLE_BYTES)? else { break place };
        if declared == Some(found) {
            invalid!(place, "more data than the {count} triangles declared");
        }
        for corner in triangle[12..48].chunks_exact(12) {
            let coordinate = |at: usize| Primitive::F32.decode(&corner[at..], ByteOrder::Little);
            mesh.corner([0, 4, 8].map(coordinate), place)?;
        }
        mesh.close(place)?;
        found += 1;
    };
    if declared.is_some_and(|count| found < count) {
        invalid!(end, "the file ends after {found} of the {count} triangles declared");
    }
    if declared.is_none() && !input.peek(1)?.trim_ascii().is_empty() {
        invalid!(end, "the file ends within triangle {}", found + 1);
    }
    let mut shape = mesh.finish(Format::Stl, end)?;
    shape.notes.extend(declared.is_none().then_some(Note::NoCount { count: found as usize }));
    Ok(shape)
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
            // Programs both split keywords and join them: "end loop", "outerloop".
            let is_split = word.eq_ignore_ascii_case(b"end") && matches!(within, Within::Facet(_));
            let second = if is_split { words.next().unwrap_or_default() } else { &[] };
            let is = |keyword: &str| {
                keyword.len() == word.len() + second.len()
                    && starts_with(word, &keyword[..word.len()])
                    && starts_with(second, &keyword[word.len()..])
            };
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
                Within::Facet(_)
                    if is("outer") || is("loop") || is("outerloop") || is("endloop") =>
                {
                    within
                }
                // Normals are often missing or not numbers, and the corners imply them.
                Within::Facet(0) if is("normal") => {
                    skip_normal(&mut words);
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
                Within::Solid if is("facetnormal") => {
                    skip_normal(&mut words);
                    Within::Facet(0)
                }
                // The rest of these lines is a name or a colour. They need not pair up.
                Within::File | Within::Solid if starts_with(word, "solid") => {
                    within = Within::Solid;
                    break;
                }
                Within::File | Within::Solid if starts_with(word, "endsolid") || is("end") => {
                    within = Within::File;
                    break;
                }
                Within::File if word.iter().all(|&byte| byte == 0) => break,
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

fn skip_normal<'a>(words: &mut impl Iterator<Item = &'a [u8]>) {
    words.take(3).find(|word| starts_with(word, "outer"));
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
