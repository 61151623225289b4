//! PDB, and PQR, which has a charge and a radius in place of the last two numbers.

use super::frames;
use super::record::{self, Record};
use super::sites::{Site, Sites};
use crate::error::{Result, invalid};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::{Lines, split_lines};
use crate::text::{is_one_of, quote};
use crate::{Format, Note, Shape, number};

/// The longest line of one atom: the standard's 80 columns, and what long fields can add.
const ATOM_BYTES: usize = 100;

/// The other records that may hold three numbers in a row.
const KNOWN: &str =
    "REMARK SIGATM TITLE COMPND SOURCE JRNL CAVEAT USER CRYST ORIGX SCALE MTRIX TVECT";

/// The word that starts a line, such as `END` or PDBQT's `END_RES`. A number may touch it.
fn record_name(line: &[u8]) -> &[u8] {
    &line[..line.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'_').count()]
}

/// The format of a text that starts with `sample`, if it is one of these two.
pub(crate) fn recognise(sample: &[u8]) -> Option<Format> {
    let mut lines = split_lines(sample).map(<[u8]>::trim_ascii_start);
    let is_upper = |line: &&[u8]| line.starts_with(b"ATOM") || line.starts_with(b"HETATM");
    let Some(atom) = lines.clone().filter(is_upper).find(|line| record::keyword(line).is_some())
    else {
        // The remarks of an entry in the archive can fill the sample.
        let has_remarks = lines.clone().any(|line| line.starts_with(b"REMARK   "));
        return (lines.next()?.starts_with(b"HEADER ") && has_remarks).then_some(Format::Pdb);
    };
    // An occupancy and a temperature factor have two decimals each.
    let has_two_decimals = |number: &&[u8]| matches!(number, [.., b'.', _, _]);
    match record::pqr(atom) {
        Some(atom) if !atom.numbers[3..].iter().all(has_two_decimals) => Some(Format::Pqr),
        _ => record::pdb(atom).map(|_| Format::Pdb),
    }
}

pub(crate) fn read(mut lines: Lines<'_>, format: Format, request: &Request) -> Result<Shape> {
    let names = match format {
        Format::Pqr => ["x", "y", "z", "charge", "radius", "element"],
        _ => ["x", "y", "z", "occupancy", "temperature_factor", "element"],
    };
    let offer = Offer { element: Some(5), ..Offer::numbers(names.len(), &names) };
    let mut sites = Sites::new(Points::new(&offer, request)?, request);

    // MODEL, ENDMDL and END each end a frame, and programs write any of them alone.
    let (mut frames, mut in_frame, mut awaits_end) = (0, false, false);
    let mut shortest = usize::MAX;
    while lines.advance()? {
        let (place, line) = (lines.place(), lines.text().trim_ascii());
        if record::keyword(line).is_none() {
            let name = record_name(line);
            in_frame &= !is_one_of(name, "MODEL ENDMDL END");
            awaits_end =
                is_one_of(name, "HEADER MODEL") || (awaits_end && !is_one_of(name, "ENDMDL END"));
            check_other(line, &lines)?;
            continue;
        }
        frames += usize::from(!std::mem::replace(&mut in_frame, true));
        if request.frames.end_before(frames) {
            awaits_end = false;
            break;
        }
        let Record { site, numbers } = parse(line, format, &lines)?;
        if lines.is_last()
            && record::is_aligned(line, 3)
            && line.len() < shortest
            && shortest < usize::MAX
        {
            invalid!(place, "the file ends in the middle of an atom's line");
        }
        shortest = shortest.min(line.len());
        if request.frames.include(frames) {
            sites.push(Site { frame: frames, ..site }, place, |column| {
                number::real(numbers.get(column.position - 1).unwrap_or(&site.element), place)
            })?;
        }
    }
    if frames == 0 {
        invalid!(lines.place(), "the file has no ATOM or HETATM line");
    }
    let note = frames::check(frames, request)?;
    let mut shape = sites.finish(format, lines.place())?;
    shape.notes.extend(note.into_iter().chain(awaits_end.then_some(Note::NoEnd)));
    Ok(shape)
}

fn parse<'a>(line: &'a [u8], format: Format, lines: &Lines<'_>) -> Result<Record<'a>> {
    let place = lines.place();
    let holds = |word: &[u8]| memchr::memmem::find(&line[1..], word).is_some();
    if line.len() > ATOM_BYTES && (holds(b"ATOM") || holds(b"HETATM")) {
        invalid!(place, "the line holds two atoms");
    }
    let (record, expected) = match format {
        Format::Pqr => (record::pqr(line), "a residue number, x, y, z, a charge and a radius"),
        _ => (record::pdb(line), "x, y and z in columns 31 to 54, or after the residue's number"),
    };
    let Some(record) = record else { invalid!(place, "the atom does not have {expected}") };
    Ok(record)
}

/// Refuses a line that was an atom's before it was damaged. Any other says nothing of the shape.
fn check_other(line: &[u8], lines: &Lines<'_>) -> Result<()> {
    let first_word = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
    let is_cut = lines.is_last() && is_one_of(line, "A AT ATO H HE HET HETA HETAT");
    // A character less in the keyword moves the coordinates.
    let is_aligned = || (0..3).any(|lost| record::is_aligned(&[&b"  "[..lost], line].concat(), 3));
    let has_words = || record::pdb(&[b"ATOM ", &line[first_word..]].concat()).is_some();
    let is_known = is_one_of(record_name(line), KNOWN) || line.starts_with(b"#");
    if is_cut || (!is_known && line.len() < ATOM_BYTES && (is_aligned() || has_words())) {
        invalid!(lines.place(), "expected ATOM or HETATM, found {}", quote(line));
    }
    Ok(())
}
