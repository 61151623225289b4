//! The keyword and the counts of an OFF file.

use crate::error::{Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_DIMENSION};
use crate::source::Lines;
use crate::text::{is_one_of, quote, words};
use crate::{Note, memory, number};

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

pub(crate) fn is_keyword_line(line: &[u8]) -> bool {
    let fits = |word| number::whole(word).is_some() || is_one_of(word, "BINARY");
    keyword(line).is_some_and(|(_, rest)| words(rest).all(fits))
}

pub(super) struct Header {
    pub(super) dimension: usize,
    /// Whether a last coordinate divides the others.
    pub(super) homogeneous: bool,
    pub(super) attributes: bool,
    pub(super) vertices: usize,
    pub(super) faces: usize,
    /// The elements of dimension 3 and more, which follow the faces.
    pub(super) cells: usize,
    pub(super) note: Option<Note>,
}

pub(super) fn read(lines: &mut Lines<'_>) -> Result<Header> {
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
        dimension: lines.declared_dimension(dimension, place)?,
        homogeneous: keyword.dimension_follows && keyword.digits == Some(4),
        attributes: keyword.attributes,
        vertices: limits::check(counts[0], MAX_COUNT, "vertices", place)?,
        faces: limits::check(counts[1], MAX_COUNT, "faces", place)?,
        cells: limits::check(cells, MAX_COUNT, "cells", place)?,
        note: geomview_4.then_some(Note::FourCoordinates),
    })
}
