//! The chemists' `.xyz`: a count, a comment line, then an element and x, y, z for each atom.
//!
//! In extended XYZ the comment lays out the columns, as in `Properties=species:S:1:pos:R:3`.

use super::frames::Counted;
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::{Lines, split_lines};
use crate::text::{self, counted, is_one_of, quote, words};
use crate::{Format, Shape, memory, number};

pub(crate) fn resembles(sample: &[u8]) -> bool {
    let mut lines = split_lines(sample).skip_while(|line| text::uncommented(line).is_empty());
    let count = lines.next().map(text::uncommented).and_then(number::whole);
    let (Some(count), Some(comment)) = (count, lines.next()) else { return false };
    if properties(comment).is_some() {
        return true;
    }
    let comment = text::uncommented(comment);
    let mut atoms = lines.map(text::uncommented).filter(|line| !line.is_empty());
    let atom = atoms.next().unwrap_or_default();
    let numbers = |line| words(line).take(5).filter_map(number::parse).count();
    let Some(element) = words(atom).next().filter(|_| words(atom).nth(3).is_some()) else {
        return false;
    };
    // An atomic number may stand for the symbol, if the comment is not a point or Qhull's count.
    let has_atomic_number = |line| {
        let first = words(line).next().and_then(number::whole);
        first.is_some_and(|z| (1..=118).contains(&z)) && numbers(line) == 4
    };
    let atomic_numbers = has_atomic_number(atom)
        && atoms.take(count.clamp(1, 16) as usize - 1).all(has_atomic_number)
        && numbers(comment) < 4
        && !(count == 4 && number::whole(comment).is_some_and(|count| count != 4));
    let symbol = element[0].is_ascii_alphabetic() && number::parse(element).is_none();
    (symbol && numbers(atom) > 0) || atomic_numbers
}

pub(crate) fn read(lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let count = |line: &[u8]| number::count(Some(line), "", Place::File).ok();
    Counted { format: Format::Molecule, count, frame }.read(lines, request)
}

fn frame(lines: &mut Lines<'_>, count: usize, request: Option<&Request>) -> Result<Option<Points>> {
    lines.advance()?;
    let Some(request) = request else {
        return (0..count)
            .try_for_each(|i| lines.advance_to_item(i, count, "atoms"))
            .map(|()| None);
    };
    let (layout, declared) = (properties(lines.text()).map(<[u8]>::to_vec), lines.place());
    // LAMMPS writes its own types of particle where the elements should be.
    let is_lammps = lines.text().trim_ascii_start().starts_with(b"Atoms. Timestep");
    lines.advance_to_item(0, count, "atoms")?;
    let offer = match layout {
        Some(layout) => extended_offer(&layout, declared, lines)?,
        None => plain_offer(lines.content()),
    };
    let (width, mut points) = (offer.numeric.len(), Points::new(&offer, request)?);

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
        if let (Some(labels), Some(element)) = (points.labels(), offer.element) {
            labels.numbers_are_types = is_lammps;
            labels.push(fields[element], place)?;
        }
    }
    Ok(Some(points))
}

fn plain_offer(atom: &[u8]) -> Offer {
    let mut offer = Offer::numbers(0, &["element", "x", "y", "z"]);
    offer.element = Some(0);
    offer.numeric = words(atom).take(MAX_DIMENSION).map(|x| number::parse(x).is_some()).collect();
    offer.numeric.resize(offer.numeric.len().max(4), true);
    // Three more numbers are a force, a velocity or a vibration, and none of them is a radius.
    if offer.numeric[4..].iter().filter(|&&numeric| numeric).count() >= 3 {
        offer.numeric[4..].fill(false);
    }
    offer
}

/// The value of the key `Properties` in a comment line.
fn properties(comment: &[u8]) -> Option<&[u8]> {
    const KEY: &[u8] = b"properties";
    let starts = (0..comment.len()).filter(|&at| at == 0 || b" \t\"".contains(&comment[at - 1]));
    starts.map(|at| &comment[at..]).find_map(|rest| {
        let (_, rest) =
            rest.split_at_checked(KEY.len()).filter(|(k, _)| k.eq_ignore_ascii_case(KEY))?;
        let rest =
            rest.strip_prefix(b"\"").unwrap_or(rest).trim_ascii_start().strip_prefix(b"=")?;
        let mut parts = rest.split(|byte| b" \t\"'".contains(byte));
        parts.find(|part| !part.is_empty()).filter(|value| value.contains(&b':'))
    })
}

/// The columns of a `layout` of triples `name:type:count`, which stands at `place`. `lines` is at
/// the first atom.
fn extended_offer(layout: &[u8], place: Place, lines: &Lines<'_>) -> Result<Offer> {
    let width = words(lines.content()).count() as u64;
    let width = limits::check(width, MAX_DIMENSION, "columns", lines.place())?;
    let (mut offer, mut atomic_number) = (Offer::numbers(0, &[]), None);
    let mut parts = layout.strip_suffix(b":").unwrap_or(layout).split(|&byte| byte == b':');
    while let Some(name) = parts.next() {
        let kind = parts.next().filter(|kind| is_one_of(kind, "S R I L"));
        let (Some(kind), Some(len @ 1..)) = (kind, parts.next().and_then(number::whole)) else {
            invalid!(place, "the property {} lacks a type S, R, I or L and a count", quote(name));
        };
        let first = offer.numeric.len();
        if len > (width - first) as u64 {
            let found = counted(width, "field");
            invalid!(lines.place(), "the atom has {found}, fewer than Properties declares");
        }
        let is_position = len == 3 && is_one_of(name, "pos positions") && offer.position.is_none();
        if is_position {
            offer.position = Some([first, first + 1, first + 2]);
        } else if len == 1 && is_one_of(name, "species element symbols") {
            offer.element.get_or_insert(first);
        } else if len == 1 && is_one_of(name, "Z numbers") {
            atomic_number.get_or_insert(first);
        }
        for index in 0..len as usize {
            let name = match len {
                _ if is_position => ["x", "y", "z"][index].to_owned(),
                1 => text::name(name),
                _ => format!("{}:{index}", text::name(name)),
            };
            memory::push(&mut offer.names, name, place)?;
            offer.numeric.push(len == 1 && is_one_of(kind, "R I"));
        }
    }
    if offer.position.is_none() {
        invalid!(place, "Properties declares no positions, pos:R:3");
    }
    offer.element = offer.element.or(atomic_number);
    Ok(offer)
}
