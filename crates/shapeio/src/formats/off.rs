//! OFF: Geomview's `[ST][C][N][4][n]OFF`, the `4OFF`, `5OFF`, … of Stella and Miratope, and
//! Qhull's output with the dimension in place of the keyword.

use crate::columns::{Offer, Request};
use crate::error::{Result, invalid};
use crate::faces::Faces;
use crate::limits::{self, MAX_COUNT, MAX_DIMENSION};
use crate::points::Points;
use crate::source::Lines;
use crate::text::{counted, is_one_of, quote, words};
use crate::{Format, Note, Shape, memory, number};

/// The most numbers that follow a vertex: a normal, a colour and texture coordinates.
const ATTRIBUTES: usize = 9;

#[derive(Clone, Copy, Default)]
struct Keyword {
    /// Whether vertices are declared to have normals, colours or texture coordinates.
    attributes: bool,
    /// The digits before `OFF` or `nOFF`.
    digits: Option<u64>,
    /// Whether the dimension comes before the counts.
    dimension_follows: bool,
}

/// Splits the keyword from a line, on which the counts may follow even without a space.
fn keyword(line: &[u8]) -> Option<(Keyword, &[u8])> {
    let at = line.windows(3).take(16).position(|word| word.eq_ignore_ascii_case(b"OFF"))?;
    let (prefix, dimension_follows) = match &line[..at] {
        [prefix @ .., b'n'] => (prefix, true),
        prefix => (prefix, false),
    };
    let letters = prefix.iter().take_while(|byte| b"STCNstc".contains(byte)).count();
    let digits = match &prefix[letters..] {
        [] => None,
        digits => Some(number::whole(digits)?),
    };
    Some((Keyword { attributes: letters > 0, digits, dimension_follows }, &line[at + 3..]))
}

pub(super) fn is_keyword_line(line: &[u8]) -> bool {
    let fits = |word| number::whole(word).is_some() || is_one_of(word, "BINARY");
    keyword(line).is_some_and(|(_, rest)| words(rest).all(fits))
}

struct Header {
    dimension: usize,
    /// Whether a last coordinate divides the others.
    homogeneous: bool,
    attributes: bool,
    vertices: usize,
    faces: usize,
    /// The elements of dimension 3 and more, which follow the faces.
    cells: usize,
    note: Option<Note>,
}

fn read_header(lines: &mut Lines<'_>) -> Result<Header> {
    if !lines.advance_to_content()? {
        invalid!(lines.place(), "the file ends before the OFF header");
    }
    let first = lines.content();
    let (keyword, rest) = match keyword(first) {
        Some(found) => found,
        None if words(first).all(|word| number::whole(word).is_some()) => {
            let dimension_follows = number::whole(first).is_some();
            (Keyword { dimension_follows, ..Keyword::default() }, first)
        }
        None => invalid!(lines.place(), "expected the keyword OFF, found {}", quote(first)),
    };
    if is_one_of(rest.trim_ascii(), "BINARY") {
        invalid!(lines.place(), "binary OFF is not read; save the file as text");
    }
    let mut numbers = Vec::new();
    let mut skip = first.len() - rest.len();
    loop {
        for word in words(&lines.content()[skip..]).take(MAX_DIMENSION) {
            let count = number::count(Some(word), "a count", lines.place())?;
            memory::push(&mut numbers, count, lines.place())?;
        }
        if numbers.len() >= 2 + usize::from(keyword.dimension_follows) {
            break;
        }
        if !lines.advance_to_content()? {
            invalid!(lines.place(), "the file ends before the numbers of vertices and faces");
        }
        skip = 0;
    }
    let (dimension, counts) = match keyword.dimension_follows {
        true => (numbers[0], &numbers[1..]),
        false => (keyword.digits.unwrap_or(3), &numbers[..]),
    };
    let place = lines.place();
    if counts.len() as u64 > dimension.max(3) {
        invalid!(place, "{} counts are too many for dimension {dimension}", counts.len());
    }
    let cells = counts.iter().skip(3).fold(0u64, |sum, &count| sum.saturating_add(count));
    let geomview_4 = keyword.digits == Some(4) && !keyword.dimension_follows && counts.len() < 4;
    Ok(Header {
        dimension: super::declared_dimension(dimension, lines, place)?,
        homogeneous: keyword.dimension_follows && keyword.digits == Some(4),
        attributes: keyword.attributes,
        vertices: limits::check(counts[0], MAX_COUNT, "vertices", place)?,
        faces: limits::check(counts[1], MAX_COUNT, "faces", place)?,
        cells: limits::check(cells, MAX_COUNT, "cells", place)?,
        note: geomview_4.then_some(Note::FourCoordinates),
    })
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let header = read_header(&mut lines)?;
    let points = read_vertices(&mut lines, &header, request)?;

    let mut faces = Faces::default();
    for index in 0..header.faces {
        lines.advance_to_item(index, header.faces, "faces")?;
        let (place, mut words) = (lines.place(), words(lines.content()));
        for _ in 0..number::count(words.next(), "the number of a face's corners", place)? {
            let corner = number::count(words.next(), "a face index", place)?;
            faces.corner(corner, header.vertices, place)?;
        }
        faces.close(place)?;
        if words.nth(4).is_some() {
            invalid!(place, "the face has more numbers than its corners and a colour account for");
        }
    }
    for index in 0..header.cells {
        lines.advance_to_item(index, header.cells, "cells")?;
    }
    lines.require_end()?;

    let mut shape = points.finish(Format::Off, lines.place())?;
    shape.notes.extend(header.note.filter(|_| request.keys.is_empty() && !request.balls));
    faces.attach(shape)
}

fn read_vertices(lines: &mut Lines<'_>, header: &Header, request: &Request) -> Result<Points> {
    let &Header { dimension, vertices: count, .. } = header;
    let mut points = match dimension {
        3 => Points::in_space(request)?,
        _ => Points::new(&Offer::numbers(dimension, &[]), request)?,
    };
    let needed = dimension + usize::from(header.homogeneous);
    let (mut row, mut width) = (Vec::new(), needed);
    for index in 0..count {
        lines.advance_to_item(index, count, "vertices")?;
        let place = lines.place();
        number::row(words(lines.content()), needed + ATTRIBUTES, &mut row, place)?;
        let fits = (needed..=needed + ATTRIBUTES).contains(&row.len());
        // Some programs write colours without declaring them, but then on every vertex.
        if fits && (header.attributes || (index == 0 && row.len() >= needed + 3)) {
            width = row.len();
        }
        if row.len() != width {
            let found = counted(words(lines.content()).count(), "number");
            invalid!(place, "vertex {} of {count} has {found}, but should have {width}", index + 1);
        }
        if header.homogeneous {
            let weight = row[dimension];
            row.iter_mut().for_each(|x| *x /= weight);
        }
        points.push(&row, place)?;
    }
    Ok(points)
}
