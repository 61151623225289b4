//! The V-representation of cdd and lrs: between `begin` and `end`, a size and then rows of
//! `1 x₁ … xₙ`.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{self, counted, is_one_of, quote, words};
use crate::{Format, Shape, memory, number};

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    head.iter().any(|line| is_one_of(line, "V-representation H-representation"))
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    loop {
        if !advance(&mut lines)? {
            invalid!(lines.place(), "the file ends without the line \"begin\"");
        }
        if is_one_of(lines.content(), "begin") {
            break;
        }
        refuse_unless_polytope(&lines)?;
    }
    let (count, dimension) = read_size(&mut lines)?;
    let mut points = Points::new(&Offer::numbers(dimension, &[]), request)?;

    let (mut row, mut start) = (Vec::new(), lines.place());
    loop {
        if !advance(&mut lines)? {
            let rows = counted(points.count(), "row");
            invalid!(lines.place(), "the file ends after {rows}, without the line \"end\"");
        }
        let (place, carried) = (lines.place(), row.len());
        if carried == 0 {
            start = place;
        }
        let ended = is_one_of(lines.content(), "end");
        let len = words(lines.content()).count();
        // A long row may run over several lines, but ends with one.
        if (ended && carried > 0) || carried + len > dimension + 1 {
            let found = counted(if carried > 0 { carried } else { len }, "number");
            invalid!(start, "the row has {found}, but {} are declared", dimension + 1);
        }
        if ended {
            break;
        }
        for word in words(lines.content()) {
            memory::push(&mut row, rational(word, place)?, place)?;
        }
        if row.len() > dimension {
            match row[0] {
                1.0 => points.push(&row[1..], start)?,
                0.0 => invalid!(start, "this row is a ray, so the polyhedron is unbounded"),
                other => invalid!(start, "a vertex starts with 1, not with {other:?}"),
            }
            row.clear();
        }
    }
    if let Some(count) = count.filter(|&count| count != points.count()) {
        let rows = counted(points.count(), "row");
        invalid!(lines.place(), "found {rows}, but the header declares {count}");
    }
    while advance(&mut lines)? {
        refuse_unless_polytope(&lines)?;
        if is_one_of(lines.content(), "begin") {
            invalid!(lines.place(), "a second polyhedron begins here; keep one in the file");
        }
    }
    points.finish(Format::Ext, lines.place())
}

/// Moves to the next line that is not a comment. The `*****` of lrs is a count, not a comment.
fn advance(lines: &mut Lines<'_>) -> Result<bool> {
    while lines.advance_to_content()? {
        let content = lines.content();
        let is_size = words(content).nth(2).is_some_and(|w| is_one_of(w, "integer rational real"));
        if !content.starts_with(b"*") || (content.starts_with(b"***") && is_size) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn refuse_unless_polytope(lines: &Lines<'_>) -> Result<()> {
    let mut words = words(lines.content());
    let keyword = words.next().unwrap_or_default();
    if is_one_of(keyword, "H-representation") {
        invalid!(
            lines.place(),
            "an H-representation lists inequalities; convert it to vertices with cdd or lrs"
        );
    }
    if is_one_of(keyword, "linearity") && words.next().and_then(number::whole) != Some(0) {
        invalid!(lines.place(), "a linearity is a whole line, so the polyhedron is unbounded");
    }
    Ok(())
}

/// The number of rows, which lrs leaves open, and the dimension.
fn read_size(lines: &mut Lines<'_>) -> Result<(Option<usize>, usize)> {
    advance(lines)?;
    let place = lines.place();
    let mut words = words(lines.content());
    let count = match words.next() {
        Some([b'*', ..]) => None,
        word => Some(number::count(word, "the number of rows", place)?),
    };
    let count = count.map(|count| limits::check(count, MAX_COUNT, "rows", place)).transpose()?;
    let width = number::count(words.next(), "the number of columns", place)?;
    if let Some(word) = words.find(|word| !is_one_of(word, "integer rational real")) {
        invalid!(place, "expected integer, rational or real, found {}", quote(word));
    }
    Ok((count, lines.declared_dimension(width.saturating_sub(1), place)?))
}

/// A decimal number, or a fraction of integers of any length to within two units of the last place.
fn rational(word: &[u8], place: Place) -> Result<f64> {
    let Some(slash) = memchr::memchr(b'/', word) else { return number::real(word, place) };
    let (numerator, denominator) = (&word[..slash], &word[slash + 1..]);
    // Both parts are scaled alike, so that neither overflows where the fraction does not.
    let shift = denominator.len().saturating_sub(100);
    let part = |digits: &[u8]| match shift {
        0 => number::with_point(digits),
        _ => format!("{}e-{shift}", text::decode(digits)).parse().ok(),
    };
    match (part(numerator), part(denominator)) {
        (Some(_), Some(0.0)) => invalid!(place, "{} divides by zero", quote(word)),
        (Some(numerator), Some(denominator)) if denominator.is_finite() => {
            Ok(numerator / denominator)
        }
        _ => invalid!(place, "{} is not a number", quote(word)),
    }
}
