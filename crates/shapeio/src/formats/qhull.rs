//! Qhull's input: the dimension, the count, then the coordinates with line breaks anywhere.
//!
//! The count may come first if it is the larger, and each point has a line of its own.
//! Text after the dimension or the count, such as the `rbox` command, is a comment.

use crate::columns::{Offer, Request};
use crate::error::{Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::points::Points;
use crate::source::Lines;
use crate::text::{counted, words};
use crate::{Format, Shape, memory, number};

/// The words of a header line that come before its comment.
fn leading(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    words(line).take_while(|word| number::parse(word).is_some())
}

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let line = |i: usize| head.get(i).copied().unwrap_or_default();
    let counts = |i| leading(line(i)).take(3).map(number::whole).collect::<Option<Vec<u64>>>();
    let width = |i| leading(line(i)).count() as u64;
    match (counts(0).as_deref(), counts(1).as_deref()) {
        // A column of whole numbers starts in the same way, but goes on in one column.
        (Some([_]), Some([_])) => width(2) > 1 || words(line(0)).any(|word| word == b"rbox"),
        // In the plane, "2 5" could as well be a point.
        (Some(&[first, second]), _) => {
            width(1) > 2 && (width(1) == first || (width(1) == second && first > second))
        }
        _ => false,
    }
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let mut header = Vec::new();
    while header.len() < 2 {
        if !lines.advance_to_content()? {
            invalid!(lines.place(), "the file ends before the dimension and the number of points");
        }
        for word in leading(lines.content()).take(3) {
            let what = if header.is_empty() { "the dimension" } else { "the number of points" };
            header.push(number::count(Some(word), what, lines.place())?);
        }
    }
    let [mut dimension, mut count] = header[..] else {
        invalid!(lines.place(), "the header has more than the dimension and the number of points");
    };
    let declared = lines.place();
    if !lines.advance_to_content()? {
        invalid!(lines.place(), "the file ends before the first point");
    }
    if dimension > count && words(lines.content()).count() as u64 == count {
        (dimension, count) = (count, dimension);
    }
    let dimension = super::declared_dimension(dimension, &lines, declared)?;
    let count = limits::check(count, MAX_COUNT, "points", declared)?;
    let mut points = Points::new(&Offer::numbers(dimension, &[]), request)?;

    let mut row = Vec::new();
    // A point may run over several lines, but may not end in the middle of one.
    let mut start = lines.place();
    loop {
        let (place, carried) = (lines.place(), row.len());
        if carried == 0 {
            start = place;
        }
        let len = words(lines.content()).count();
        if carried + len > dimension && (carried > 0 || !len.is_multiple_of(dimension)) {
            let found = counted(if carried > 0 { carried } else { len }, "number");
            invalid!(start, "the row has {found}, but the dimension is {dimension}");
        }
        for word in words(lines.content()) {
            memory::push(&mut row, number::real(word, place)?, place)?;
            if row.len() == dimension {
                points.push(&row, place)?;
                row.clear();
            }
        }
        if points.count() >= count {
            break;
        }
        lines.advance_to_item(points.count(), count, "points")?;
    }
    if points.count() > count || !row.is_empty() {
        invalid!(lines.place(), "more points than the {count} declared");
    }
    lines.require_end()?;
    points.finish(Format::Qhull, lines.place())
}
