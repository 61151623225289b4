//! What a cell of a table holds.

use crate::number;
use crate::text::{self, is_one_of};

const UNITS: &str = "m mm cm dm km um µm μm nm pm Å A angstrom au in inch inches ft mi px pixel \
    pixels metre metres meter meters deg ° rad s ms g kg % - € $ £";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Empty,
    /// A number with either decimal mark, or NaN or an infinity.
    Number,
    /// A number with something added: a unit, a currency, brackets, a denominator or marks
    /// between thousands.
    Decorated,
    /// A sign that a value is missing, such as `NA` or `#DIV/0!`.
    Missing,
    Text,
}

impl Cell {
    pub(super) fn of(field: &[u8]) -> Self {
        match field {
            [] => Self::Empty,
            b"NA" | b"?" | b"-" | b"--" | b"." => Self::Missing,
            // The common case of a label needs no closer look.
            [b'a'..=b'z' | b'A'..=b'Z', ..] if !b"nNiI".contains(&field[0]) => Self::Text,
            _ if number::parse(field).is_some() => Self::Number,
            _ if is_one_of(field, "n/a null none") || is_error_value(field) => Self::Missing,
            _ if is_decorated(field) => Self::Decorated,
            _ => Self::Text,
        }
    }

    /// Whether the cell was meant as a number.
    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Self::Number | Self::Decorated)
    }
}

/// Whether `text` starts with what a spreadsheet shows for a failed formula or too narrow a cell.
pub(super) fn is_error_value(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"#") else { return false };
    let len = rest.iter().take_while(|&&b| b.is_ascii_uppercase() || b"/0".contains(&b)).count();
    let (word, after) = rest.split_at(len);
    let overflow = rest.iter().take_while(|&&byte| byte == b'#').count();
    matches!(word, b"N/A" | b"NV")
        || (len > 2
            && matches!(after, [b'!' | b'?'] | [b'!' | b'?', b',' | b';' | b'\t' | b' ', ..]))
        || (overflow > 2 && matches!(rest[overflow..], [b',' | b';', ..]))
}

/// Whether a cell below a column's name gives its unit.
pub(super) fn is_unit(field: &[u8]) -> bool {
    match field {
        [b'(' | b'[', inner @ .., b')' | b']'] => number::parse(inner).is_none(),
        // A dash says that there is none, and a row of them may rule off the header.
        [_, ..] if field.iter().all(|byte| b"-=:".contains(byte)) => true,
        _ => is_one_of(text::name(field).as_bytes(), UNITS),
    }
}

fn is_decorated(field: &[u8]) -> bool {
    if field.len() > 64 {
        return false;
    }
    let text = text::decode(field);
    let signed = text.trim_start_matches(['$', '€', '£', '(', '[', '\'', '+', '-', '−', ' ']);
    let in_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,'’".contains(c);
    let (digits, suffix) = signed.split_at(signed.find(|c| !in_number(c)).unwrap_or(signed.len()));
    let groups = || digits.trim().split(['.', ',']);
    // 01.02.2024 is a date, and 1.2.3 a version.
    let dotted = groups().count() > 2 && groups().nth(1).is_some_and(|group| group.len() < 3);
    // 1a and 2g are labels.
    let label =
        digits.bytes().all(|byte| byte.is_ascii_digit()) && is_one_of(suffix.as_bytes(), "a g s");
    let fraction =
        suffix.strip_prefix('/').is_some_and(|below| number::whole(below.as_bytes()).is_some())
            && !digits.starts_with('0');
    let suffix_fits = fraction
        || matches!(suffix, "" | ")" | "]")
        || (is_one_of(suffix.as_bytes(), UNITS) && !label)
        || (groups().count() == 2 && !suffix.contains(|c: char| c.is_ascii_digit()));
    digits.starts_with(|c: char| c.is_ascii_digit()) && !dotted && suffix_fits
}

/// The cells of one column that speak for and against its being numeric.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    numbers: u64,
    texts: u64,
}

impl Tally {
    pub(super) fn add(&mut self, cell: Cell) {
        self.numbers += u64::from(cell.is_numeric());
        self.texts += u64::from(cell == Cell::Text);
    }

    pub(super) fn is_blank(self) -> bool {
        self.numbers == 0 && self.texts == 0
    }

    /// A few numbers among many words are labels. Otherwise the words are faults, and reading
    /// the column reports them.
    pub(super) fn is_numeric(self) -> bool {
        self.numbers > 0 && 9 * self.numbers >= self.texts
    }
}
