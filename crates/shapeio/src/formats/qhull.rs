//! Qhull's input: the dimension, the count, then the coordinates with line breaks anywhere.
//!
//! The count may come first if it is the larger, and each point has a line of its own.
//! A word starts a comment that runs to the end of its line, such as the `rbox` command.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{counted, words};
use crate::{Format, Note, Shape, memory, number};

/// The words of a line that come before its comment. A damaged number starts none.
fn leading(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let is_meant = |word: &[u8]| word[0].is_ascii_digit() || number::parse(word).is_some();
    words(line).take_while(move |word| is_meant(word))
}

/// The same for a line of the header, whose comment may start with a digit, as `3D points` does.
fn counts(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    words(line).take_while(|word| number::parse(word).is_some())
}

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let head: Vec<&[u8]> =
        head.iter().copied().filter(|line| counts(line).next().is_some()).collect();
    let line = |i: usize| head.get(i).copied().unwrap_or_default();
    let whole = |i| counts(line(i)).take(3).map(number::whole).collect::<Option<Vec<u64>>>();
    let width = |i| counts(line(i)).count() as u64;
    match (whole(0).as_deref(), whole(1).as_deref()) {
        // A column of whole numbers starts in the same way, but goes on in one column.
        (Some([_]), Some([_])) => width(2) > 1 || words(line(0)).any(|word| word == b"rbox"),
        // In the plane, "2 5" could as well be a point.
        (Some(&[first, second]), _) => {
            width(1) > 2 && (width(1) == first || (width(1) == second && first > second))
        }
        _ => false,
    }
}

/// Settles whether a table of one column is Qhull's points, which only its length can show.
pub(super) fn settle_column(mut shape: Shape) -> Shape {
    let is_whole = |x: &f64| *x >= 0.0 && x.fract() == 0.0;
    let &[dimension, count, ref rest @ ..] = &shape.coordinates[..] else { return shape };
    let is_bare =
        shape.dimension == 1 && shape.columns[0].position == 1 && shape.columns[0].name.is_none();
    let is_declared =
        is_whole(&dimension) && is_whole(&count) && dimension * count == rest.len() as f64;
    if !is_bare || !is_declared || rest.is_empty() {
        return shape;
    }
    // Among whole numbers, or very few, the first two could fit by chance.
    if rest.len() < 4 || rest.iter().all(is_whole) {
        shape.notes.push(Note::PossibleQhullHeader);
        return shape;
    }
    let dimension = dimension as usize;
    let offer = Offer::numbers(dimension, &[]);
    shape.columns = (0..dimension).map(|index| offer.column(index)).collect();
    shape.coordinates.drain(..2);
    Shape { format: Format::Qhull, dimension, ..shape }
}

/// Moves to the next line that has a number before any comment, if there is one.
fn advance(lines: &mut Lines<'_>) -> Result<bool> {
    while lines.advance_to_content()? {
        if leading(lines.content()).next().is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Reads the dimension and the count, and moves to the first point.
fn read_header(lines: &mut Lines<'_>) -> Result<(usize, usize)> {
    let mut header = Vec::new();
    while header.len() < 2 {
        if !lines.advance_to_content()? {
            invalid!(lines.place(), "the file ends before the dimension and the number of points");
        }
        for word in counts(lines.content()).take(3) {
            let what = if header.is_empty() { "the dimension" } else { "the number of points" };
            header.push(number::count(Some(word), what, lines.place())?);
        }
    }
    let [mut dimension, mut count] = header[..] else {
        invalid!(lines.place(), "the header has more than the dimension and the number of points");
    };
    let declared = lines.place();
    if !advance(lines)? {
        invalid!(lines.place(), "the file ends before the first point");
    }
    if dimension > count && leading(lines.content()).count() as u64 == count {
        (dimension, count) = (count, dimension);
    }
    let dimension = lines.declared_dimension(dimension, declared)?;
    Ok((dimension, limits::check(count, MAX_COUNT, "points", declared)?))
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let (dimension, count) = read_header(&mut lines)?;
    let mut points = Points::new(&Offer::numbers(dimension, &[]), request)?;

    let (mut row, mut start) = (Vec::new(), lines.number());
    // The first row that leaves a point to end in the middle of a line, and its length.
    let mut odd_row = None;
    // Lines of one length, but for the last, were wrapped by a program and not damaged.
    let first_len = leading(lines.content()).count();
    let (mut is_even, mut last_len) = (true, first_len);
    let mut excess = None;
    loop {
        let (place, carried, len) = (lines.place(), row.len(), leading(lines.content()).count());
        if carried == 0 {
            start = lines.number();
        }
        if carried + len > dimension && (carried > 0 || !len.is_multiple_of(dimension)) {
            odd_row.get_or_insert((start, if carried > 0 { carried } else { len }));
        }
        is_even &= std::mem::replace(&mut last_len, len) == first_len && len <= first_len;
        for word in leading(lines.content()) {
            if points.count() == count {
                excess = Some(place);
                break;
            }
            memory::push(&mut row, number::real(word, place)?, place)?;
            if row.len() == dimension {
                points.push(&row, place)?;
                row.clear();
            }
        }
        if excess.is_some() || !advance(&mut lines)? {
            break;
        }
    }

    let (found, odd_row) = (points.count(), odd_row.filter(|_| !is_even));
    match (odd_row, excess) {
        (_, None) if found == count => {}
        (Some((line, len)), _) => {
            let numbers = counted(len, "number");
            invalid!(Place::Line(line), "the row has {numbers}, but the dimension is {dimension}")
        }
        (None, Some(place)) => invalid!(place, "more data than the {count} points declared"),
        (None, None) => {
            invalid!(lines.place(), "the file ends after {found} of the {count} points declared")
        }
    }
    let mut shape = points.finish(Format::Qhull, lines.place())?;
    shape.notes.extend(odd_row.map(|(line, _)| Note::UnevenRows { line }));
    Ok(shape)
}
