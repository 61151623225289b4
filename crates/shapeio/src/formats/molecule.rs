//! The chemists' `.xyz`: a count, a comment line, then an element and x, y, z for each atom.

use crate::columns::{Offer, Request};
use crate::error::{Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_DIMENSION};
use crate::points::Points;
use crate::source::{Lines, split_lines};
use crate::text::{self, counted, words};
use crate::{Format, Shape, memory, number};

pub(super) fn resembles(sample: &[u8]) -> bool {
    let mut lines = split_lines(sample).map(text::uncommented).skip_while(|line| line.is_empty());
    let (Some(count), Some(comment)) = (lines.next().and_then(number::whole), lines.next()) else {
        return false;
    };
    let atom = lines.find(|line| !line.is_empty()).unwrap_or_default();
    let numbers = |line| words(line).take(5).filter_map(number::parse).count();
    let Some(element) = words(atom).next().filter(|_| words(atom).nth(3).is_some()) else {
        return false;
    };
    // An atomic number may stand for the symbol, if the comment is not a point or Qhull's count.
    let atomic_number = number::whole(element).is_some_and(|z| (1..=118).contains(&z))
        && numbers(atom) == 4
        && numbers(comment) < 4
        && !(count == 4 && number::whole(comment).is_some_and(|count| count != 4));
    let symbol = element[0].is_ascii_alphabetic() && number::parse(element).is_none();
    (symbol && numbers(atom) > 0) || atomic_number
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    lines.advance_to_content()?;
    let count = number::count(Some(lines.content()), "the number of atoms", lines.place())?;
    let count = limits::check(count, MAX_COUNT, "atoms", lines.place())?;
    if count == 0 {
        invalid!(lines.place(), "the molecule has no atoms");
    }
    lines.advance()?;
    lines.advance_to_item(0, count, "atoms")?;

    let fields = words(lines.content()).take(MAX_DIMENSION);
    let mut offer = Offer::numbers(0, &["element", "x", "y", "z"]);
    offer.numeric = fields.map(|field| number::parse(field).is_some()).collect();
    offer.numeric.resize(offer.numeric.len().max(4), true);
    let width = offer.numeric.len();
    let mut points = Points::new(&offer, request)?;

    for index in 0..count {
        if index > 0 {
            lines.advance_to_item(index, count, "atoms")?;
        }
        let place = lines.place();
        let mut fields = Vec::new();
        for field in words(lines.content()).take(width + 1) {
            memory::push(&mut fields, field, place)?;
        }
        if fields.len() != width {
            let found = counted(words(lines.content()).count(), "field");
            invalid!(place, "atom {} of {count} has {found}, but should have {width}", index + 1);
        }
        points.push_with(place, |column| number::real(fields[column.position - 1], place))?;
    }
    match lines.require_end() {
        Err(_) if number::whole(lines.content()).is_some() => {
            invalid!(lines.place(), "a second frame begins here; keep one frame in the file")
        }
        end => end?,
    }
    points.finish(Format::Molecule, lines.place())
}
