//! Tinker's `.xyz` and `.arc`: a count and a title, perhaps the periodic box, then for each atom its
//! number, its name, x, y, z, its type in the force field, and the atoms that it is bonded to.

use super::frames::{Atoms, Counted};
use crate::error::{Result, invalid};
use crate::offer::Offer;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{quote, words};
use crate::{Format, Shape, number};

const NAMES: [&str; 6] = ["number", "name", "x", "y", "z", "type"];

/// The first six words of a line. Those that it lacks are empty.
fn fields(line: &[u8]) -> [&[u8]; 6] {
    let mut words = words(line);
    std::array::from_fn(|_| words.next().unwrap_or_default())
}

fn is_atom(line: &[u8]) -> bool {
    let [serial, name, _, _, z, _] = fields(line);
    number::whole(serial).is_some()
        && number::parse(name).is_none()
        && !z.is_empty()
        && words(line).skip(5).all(|word| number::whole(word).is_some())
}

/// Three lengths and three angles.
fn is_box(line: &[u8]) -> bool {
    fields(line).iter().all(|word| number::parse(word).is_some()) && words(line).nth(6).is_none()
}

fn has_position(line: &[u8]) -> bool {
    fields(line)[2..5].iter().all(|word| number::parse(word).is_some())
}

fn count(line: &[u8]) -> Option<u64> {
    let is_numbered_atom = is_atom(line) && has_position(line);
    number::whole(words(line).next()?).filter(|_| !is_numbered_atom)
}

pub(crate) fn resembles(head: &[&[u8]]) -> bool {
    let Some((first, rest)) = head.split_first() else { return false };
    let atom = rest.get(usize::from(rest.first().is_some_and(|line| is_box(line))));
    count(first).is_some()
        && atom.is_some_and(|atom| is_atom(atom) && has_position(atom) && fields(atom)[0] == b"1")
}

pub(crate) fn read(lines: Lines<'_>, request: &Request) -> Result<Shape> {
    Counted { format: Format::Tinker, count, is_trailer: |_| false, frame }.read(lines, request)
}

fn frame(lines: &mut Lines<'_>, count: usize, atoms: Option<&mut Atoms<'_>>) -> Result<()> {
    let offer = Offer { element: Some(1), ..Offer::numbers(NAMES.len(), &NAMES) };
    let mut points = atoms.map(|atoms| atoms.begin(&offer, lines.place())).transpose()?;
    let mut has_types = false;
    for index in 0..count {
        lines.advance_to_item(index, count, "atoms")?;
        if index == 0 && is_box(lines.content()) {
            lines.advance_to_item(index, count, "atoms")?;
        }
        let (place, fields) = (lines.place(), fields(lines.content()));
        has_types |= !fields[5].is_empty();
        if !is_atom(lines.content()) || (has_types && fields[5].is_empty()) {
            invalid!(
                place,
                "atom {} of {count} should have a number, a name, x, y, z and a type, but is {}",
                index + 1,
                quote(lines.content())
            );
        }
        let Some(points) = &mut points else { continue };
        points.push_with(place, |column| number::real(fields[column.position - 1], place))?;
        points.labels().map_or(Ok(()), |labels| labels.push(fields[1], place))?;
    }
    Ok(())
}
