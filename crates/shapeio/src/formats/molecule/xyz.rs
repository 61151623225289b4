//! The chemists' `.xyz`: a count, a comment line, then an element and x, y, z for each atom.
//!
//! In extended XYZ the comment lays out the columns, as in `Properties=species:S:1:pos:R:3`.

use super::frames::{Atoms, Counted};
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION};
use crate::offer::Offer;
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
    Counted { format: Format::Molecule, count, is_trailer: is_cell_vector, frame }
        .read(lines, request)
}

/// Whether a line gives an edge of the periodic cell, as ASE writes `VEC1` and Gaussian `Tv`.
/// Some programs count such lines among the atoms.
fn is_cell_vector(line: &[u8]) -> bool {
    words(line).next().is_some_and(|label| is_one_of(label, "VEC1 VEC2 VEC3 Tv"))
}

fn frame(lines: &mut Lines<'_>, count: usize, atoms: Option<&mut Atoms<'_>>) -> Result<()> {
    lines.advance()?;
    let (layout, declared) = (properties(lines.text()).map(<[u8]>::to_vec), lines.place());
    let declared_width = layout.as_deref().map(|layout| {
        let lengths = layout.split(|&byte| byte == b':').skip(2).step_by(3);
        lengths.filter_map(number::whole).fold(0, u64::saturating_add)
    });
    let Some(atoms) = atoms else {
        return (0..count).try_for_each(|i| advance_to_atom(lines, declared_width, i, count));
    };
    // LAMMPS writes its own types of particle where the elements should be.
    let is_lammps = lines.text().trim_ascii_start().starts_with(b"Atoms. Timestep");
    advance_to_atom(lines, declared_width, 0, count)?;
    let offer = match layout {
        Some(layout) => {
            extended_offer(&layout, declared, atom(lines, declared_width), lines.place())?
        }
        None => plain_offer(lines.content()),
    };
    let (width, points) = (offer.numeric.len(), atoms.begin(&offer, declared)?);

    for index in 0..count {
        if index > 0 {
            advance_to_atom(lines, declared_width, index, count)?;
        }
        let (place, atom) = (lines.place(), atom(lines, declared_width));
        if is_cell_vector(atom) {
            continue;
        }
        let mut fields = Vec::new();
        for field in words(atom).take(width + 1) {
            memory::push(&mut fields, field, place)?;
        }
        if fields.len() != width {
            let found = counted(words(atom).count(), "field");
            invalid!(place, "atom {} of {count} has {found}, but should have {width}", index + 1);
        }
        points.push_with(place, |column| number::real(fields[column.position - 1], place))?;
        if let (Some(labels), Some(element)) = (points.labels(), offer.element) {
            labels.numbers_are_types = is_lammps;
            labels.push(fields[element], place)?;
        }
    }
    Ok(())
}

/// The current line without its comment. In extended XYZ a string may hold a `#`, so a comment
/// starts only after the `width` fields that are declared.
fn atom<'a>(lines: &'a Lines<'_>, width: Option<u64>) -> &'a [u8] {
    let (text, content) = (lines.text().trim_ascii(), lines.content());
    let Some(width) = width.filter(|_| content.len() < text.len()) else { return content };
    if words(content).count() as u64 == width {
        return content;
    }
    let mut rest = text;
    for _ in 0..width {
        let Some(field) = words(rest).next() else { return content };
        rest = rest[field.len()..].trim_ascii_start();
    }
    let fields = &text[..text.len() - rest.len()];
    // A line of comment may have `width` words by chance, but it will not hold three numbers.
    let has_position = words(fields).filter_map(number::parse).nth(2).is_some();
    if has_position && matches!(rest, [] | [b'#', ..]) { fields } else { content }
}

fn advance_to_atom(
    lines: &mut Lines<'_>,
    width: Option<u64>,
    index: usize,
    count: usize,
) -> Result<()> {
    while width.is_some() && lines.advance()? {
        if !atom(lines, width).is_empty() {
            return Ok(());
        }
    }
    lines.advance_to_item(index, count, "atoms")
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

/// The columns of a `layout` of triples `name:type:count`, which stands at `place`, above this
/// first `atom`.
fn extended_offer(layout: &[u8], place: Place, atom: &[u8], atom_place: Place) -> Result<Offer> {
    let width = limits::check(words(atom).count() as u64, MAX_DIMENSION, "columns", atom_place)?;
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
            invalid!(atom_place, "the atom has {found}, fewer than Properties declares");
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
            // Every property was named on purpose, so none is a radius unless its name says so.
            offer.numeric.push(is_one_of(kind, "R I") && is_one_of(name.as_bytes(), "size pscale"));
            memory::push(&mut offer.names, name, place)?;
        }
    }
    if offer.position.is_none() {
        invalid!(place, "Properties declares no positions, pos:R:3");
    }
    offer.element = offer.element.or(atomic_number);
    Ok(offer)
}
