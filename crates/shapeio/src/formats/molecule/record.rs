//! The `ATOM` and `HETATM` lines of PDB and PQR files.
//!
//! The standard fixes the columns, and fields may touch. Many programs let long fields push the
//! rest along, or only put spaces between them. So a line is read by its columns where they hold
//! three numbers, and otherwise by its words.

use std::ops::Range;

use super::sites::Site;
use crate::atoms::element::{self, Style};
use crate::number;
use crate::text::words;

/// The standard's columns, counted from 0.
const NAME: Range<usize> = 12..16;
const LOCATION: Range<usize> = 16..17;
/// Three letters and the space after them, which CHARMM uses for a fourth.
const RESIDUE: Range<usize> = 17..21;
/// The chain, the residue's number and its insertion code.
const RESIDUE_ID: Range<usize> = 21..27;
/// x, y, z, the occupancy and the temperature factor.
const NUMBERS: [Range<usize>; 5] = [30..38, 38..46, 46..54, 54..60, 60..66];
const ELEMENT: Range<usize> = 76..78;

/// Where a line's decimal points are, if its coordinates have the standard's three decimals.
const POINTS: [usize; 3] = [34, 42, 50];

pub(super) struct Record<'a> {
    pub(super) site: Site<'a>,
    /// x, y, z, then the occupancy and the temperature factor, or the charge and the radius.
    pub(super) numbers: [&'a [u8]; 5],
}

/// The length of the keyword, if this is the line of an atom. The serial number may touch it.
pub(super) fn keyword(line: &[u8]) -> Option<usize> {
    let len = line.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let starts = |word: &[u8]| line.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word));
    if starts(b"HETATM") { Some(6) } else { (len == 4 && starts(b"ATOM")).then_some(4) }
}

/// Whether the first `count` coordinates of a line lie where the standard has them.
pub(super) fn is_aligned(line: &[u8], count: usize) -> bool {
    POINTS[..count].iter().all(|&at| line.get(at) == Some(&b'.'))
}

fn field(line: &[u8], columns: Range<usize>) -> &[u8] {
    line[columns.start.min(line.len())..columns.end.min(line.len())].trim_ascii()
}

pub(super) fn pdb(line: &[u8]) -> Option<Record<'_>> {
    let is_hetero = keyword(line)? == 6;
    // A serial number past 99,999 may push the whole line along.
    let excess = line.iter().skip(11).take(3).take_while(|byte| byte.is_ascii_digit()).count();
    let mut shifted = [0, excess].into_iter().map(|shift| &line[shift..]);
    if let Some(line) = shifted.find(|line| has_fixed_coordinates(line)) {
        let site = Site { element: fixed_element(line), ..fixed_site(line, is_hetero) };
        return Some(Record { site, numbers: NUMBERS.map(|columns| field(line, columns)) });
    }
    if is_aligned(line, 2) && line.len() < NUMBERS[2].end {
        return None;
    }
    let words = split(line)?;
    let x = words.iter().position(|word| word.contains(&b'.') && is_number(word))?;
    // After two whole numbers, the second could as well be x.
    let is_doubtful = x > 3 && words[x - 2..x].iter().all(|word| is_number(word));
    let has_three = words.get(x..x + 3)?.iter().all(|word| is_number(word));
    // In the standard's columns, two decimals after twice three are the occupancy: one is lost.
    let decimals = |word: &&[u8]| word.iter().rev().position(|&byte| byte == b'.');
    let is_short = words[x..x + 3].iter().map(decimals).eq([3, 3, 2].map(Some))
        && POINTS.iter().any(|&at| line.get(at) == Some(&b'.'));
    if is_doubtful || is_short || !has_three {
        return None;
    }
    loose_record(line, &words, x)
}

/// In PQR the last five numbers are x, y, z, the charge and the radius. An element may follow.
pub(super) fn pqr(line: &[u8]) -> Option<Record<'_>> {
    let words = split(line)?;
    let x = words.iter().rposition(|word| is_number(word))?.checked_sub(4)?;
    words[x..x + 5].iter().all(|word| is_number(word)).then(|| loose_record(line, &words, x))?
}

fn has_fixed_coordinates(line: &[u8]) -> bool {
    let [x, _, z, ..] = NUMBERS;
    if line.len() < z.end || line[..x.start].contains(&b'\t') {
        return false;
    }
    let is_filled = |columns: &Range<usize>| {
        line[columns.end - 1] != b' ' && is_number(field(line, columns.clone()))
    };
    // With other than three decimals, a number must not run on past its field.
    let is_bounded = line[x.start - 1] == b' '
        && !line[RESIDUE_ID.start..x.start].contains(&b'.')
        && !line.get(z.end).is_some_and(u8::is_ascii_digit);
    NUMBERS[..3].iter().all(is_filled) && (is_aligned(line, 3) || is_bounded)
}

fn fixed_site(line: &[u8], is_hetero: bool) -> Site<'_> {
    let name = field(line, NAME);
    Site {
        frame: 0,
        name,
        location: field(line, LOCATION),
        residue: field(line, RESIDUE),
        residue_id: [&line[RESIDUE_ID], &[], &[], &[], &[]],
        element: &[],
        // A symbol of one letter starts in the second column, unless the name has four characters.
        name_is_symbol: is_hetero && line[NAME.start].is_ascii_alphabetic() && name.len() < 4,
    }
}

/// The element's columns, unless they hold something else.
fn fixed_element(line: &[u8]) -> &[u8] {
    let element = field(line, ELEMENT);
    let is_letter = |at: usize| line.get(at).is_some_and(u8::is_ascii_alphabetic);
    // Old entries have a line number there, and AutoDock `A` for an aromatic carbon.
    let is_other = !element.iter().all(u8::is_ascii_alphabetic) || element == b"A";
    // A word that starts a column late or early is cut.
    let is_cut = is_letter(ELEMENT.end)
        || (is_letter(ELEMENT.start - 1)
            && is_letter(ELEMENT.start)
            && !is_letter(ELEMENT.end - 1));
    if is_other || is_cut { &[] } else { element }
}

/// The record of a line whose `words` have the coordinates from index `x`.
fn loose_record<'a>(line: &'a [u8], words: &[&'a [u8]], x: usize) -> Option<Record<'a>> {
    let number = words[..x].last().filter(|_| x > 2)?;
    let is_fixed = line.len() > NUMBERS[0].start
        && line[RESIDUE_ID.end - 2].is_ascii_alphanumeric()
        && line[NAME.start - 2].is_ascii_alphanumeric()
        && line[RESIDUE_ID.end..NUMBERS[0].start].trim_ascii().is_empty()
        && (field(line, RESIDUE_ID).ends_with(number) || number.ends_with(field(line, RESIDUE_ID)));
    // Past 9,999 residues, programs write four characters in hybrid-36 or hexadecimal, perhaps
    // with the chain and an insertion code. A name such as TIP3 looks the same, but what follows
    // that is the residue's number, which has no decimal point.
    let is_encoded = words[x].contains(&b'.')
        && number.len() >= 4
        && number.iter().all(u8::is_ascii_alphanumeric)
        && (is_fixed || number.iter().any(u8::is_ascii_digit));
    // If the residue's number is not just before x, then a number is lost or damaged.
    if !(is_residue_number(number) || is_encoded) {
        return None;
    }
    let mut site = if is_fixed {
        fixed_site(line, false)
    } else {
        Site { name: words[1], residue: words[2], ..Site::default() }
    };
    let last = words[x + 3..].last().filter(|last| element::symbol(last).is_some());
    // A word there may also be an AutoDock type, which follows a third number, or a segment's name.
    // That is usually one letter, and stands at most six spaces after the temperature factor.
    let is_autodock = words[x + 3..].iter().filter(|word| is_number(word)).count() > 2;
    let name = element::letters(site.name).to_ascii_uppercase();
    let is_element = |last: &&&[u8]| {
        let is_far = line[..line.len() - last.len()].ends_with(&[b' '; 8]);
        name.starts_with(&last.to_ascii_uppercase())
            || element::read(&name, Style::Names).is_none()
            || (!is_autodock && (last.len() == 2 || is_far))
    };
    site.element = last.filter(is_element).map_or(&[], |last| last);
    let numbers = std::array::from_fn(|i| words.get(x + i).copied().unwrap_or_default());
    Some(Record { site, numbers })
}

fn is_number(word: &[u8]) -> bool {
    number::with_point(word).is_some()
}

/// Whether a word is like `12`, `-3`, `52A` with an insertion code, or `A1000` with the chain.
fn is_residue_number(word: &[u8]) -> bool {
    let is_letter = |byte: Option<&u8>| usize::from(byte.is_some_and(u8::is_ascii_alphabetic));
    let word = &word[is_letter(word.first())..];
    let word = &word[..word.len() - is_letter(word.last())];
    number::whole(word.strip_prefix(b"-").unwrap_or(word)).is_some()
}

/// The words after the keyword, with numbers that touch set apart. `None` if they are too many.
fn split(line: &[u8]) -> Option<Vec<&[u8]>> {
    const MOST_WORDS: usize = 32;
    let mut parts = Vec::new();
    for mut word in words(&line[keyword(line)?..]) {
        let is_run = word.iter().all(|byte| b"0123456789.-".contains(byte));
        while let Some(point) = memchr::memchr(b'.', word).filter(|_| is_run) {
            // The next number starts at its sign, or else after this one's three decimals.
            let end = match word[point + 1..].iter().position(|byte| !byte.is_ascii_digit()) {
                Some(decimals) if word[point + 1 + decimals] == b'-' => point + 1 + decimals,
                Some(7..) => point + 4,
                _ => break,
            };
            parts.push(&word[..end]);
            word = &word[end..];
            if parts.len() > MOST_WORDS {
                return None;
            }
        }
        parts.push(word);
        if parts.len() > MOST_WORDS {
            return None;
        }
    }
    Some(parts)
}
