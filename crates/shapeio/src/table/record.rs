//! Rows of a table, split into fields.

use super::cell::{self, Cell};
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION};
use crate::source::Lines;
use crate::{memory, number};

/// The most lines that a quoted field may run over.
const QUOTED_LINES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Byte(u8),
    /// Any run of white space.
    Space,
}

impl Separator {
    #[inline]
    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(separator) => byte == separator,
            Self::Space => byte.is_ascii_whitespace(),
        }
    }

    /// The length of the white space that starts `text` and is no empty field.
    #[inline]
    fn padding(self, text: &[u8]) -> usize {
        text.iter().take_while(|&&b| b.is_ascii_whitespace() && self != Self::Byte(b)).count()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quotes {
    Sound,
    /// A quoted field is still open at the end of the text.
    Open,
    /// Text follows a closing quote, so the field was taken as it stands.
    Stray,
}

/// The text of a comment line after its sign.
pub(super) fn comment(line: &[u8]) -> Option<&[u8]> {
    match line.trim_ascii_start() {
        line if cell::is_error_value(line) => None,
        [b'#' | b'%', rest @ ..] | [b'/', b'/', rest @ ..] | [b'`', b'`', b'`', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

#[derive(Default)]
pub(super) struct Record {
    pub(super) line: u64,
    pub(super) text: Vec<u8>,
    /// Each field's range in `text`, without padding and quotes.
    fields: Vec<(u32, u32)>,
}

impl Record {
    pub(super) fn new(text: &[u8], separator: Separator, line: u64) -> Result<Self> {
        let mut record = Self { line, ..Self::default() };
        memory::extend(&mut record.text, text, Place::Line(line))?;
        record.split(separator)?;
        Ok(record)
    }

    /// This row with `width` fields, if taking its `#` the other way gives that: as text where it
    /// ended the row, or as the start of a remark where it did not.
    pub(super) fn refit(&self, separator: Separator, width: usize) -> Result<Option<Self>> {
        let Some(hash) = memchr::memmem::find(&self.text, b" #") else { return Ok(None) };
        let mut other = Self::new(&self.text[..hash], separator, self.line)?;
        if self.len() < width && separator != Separator::Space {
            let masked = self.text.iter().map(|&byte| if byte == b'#' { b'_' } else { byte });
            other = Self::new(&memory::collect(masked, self.place())?, separator, self.line)?;
            other.text.copy_from_slice(&self.text);
        }
        Ok(other.fits(width).then_some(other))
    }

    pub(super) fn place(&self) -> Place {
        Place::Line(self.line)
    }

    pub(super) fn len(&self) -> usize {
        self.fields.len()
    }

    /// The number of fields up to the last that is not empty.
    #[inline]
    pub(super) fn filled_len(&self) -> usize {
        self.fields.iter().rposition(|(start, end)| start < end).map_or(0, |last| last + 1)
    }

    /// Whether this is a row of `width` fields, perhaps with trailing separators.
    #[inline]
    pub(super) fn fits(&self, width: usize) -> bool {
        self.len() >= width && self.filled_len() <= width
    }

    /// The field at `index`, which is empty past the end.
    #[inline]
    pub(super) fn field(&self, index: usize) -> &[u8] {
        self.fields.get(index).map_or(&[], |&(start, end)| &self.text[start as usize..end as usize])
    }

    pub(super) fn fields(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        (0..self.len()).map(|index| self.field(index))
    }

    pub(super) fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + Clone {
        self.fields().map(Cell::of)
    }

    /// Joins each field in brackets to the one before, as in the header `x (mm) y (mm)`.
    pub(super) fn join_units(&mut self) {
        let text = &self.text;
        self.fields.dedup_by(|unit, name| {
            let joins = matches!(text.get(unit.0 as usize), Some(b'(' | b'['))
                && !matches!(text.get(name.0 as usize), Some(b'(' | b'['));
            name.1 = if joins { unit.1 } else { name.1 };
            joins
        });
    }

    fn split(&mut self, separator: Separator) -> Result<Quotes> {
        let (text, place) = (&self.text[..], self.place());
        self.fields.clear();
        let (mut at, mut quotes) = (0, Quotes::Sound);
        loop {
            at += separator.padding(&text[at..]);
            let rest = &text[at..];
            let remark = || rest[0] == b'#' && !cell::is_error_value(rest);
            if separator == Separator::Space && (rest.is_empty() || remark()) {
                return Ok(quotes);
            }
            let quoted = match rest.first() {
                Some(b'"') => quoted_field(rest, separator).map_err(|fault| quotes = fault).ok(),
                _ => None,
            };
            let (inner, len) = quoted.unwrap_or_else(|| plain_field(rest, separator));
            memory::push(&mut self.fields, ((at + inner.0) as u32, (at + inner.1) as u32), place)?;
            limits::check(self.fields.len() as u64, MAX_DIMENSION, "columns", place)?;
            at += len + 1;
            if at > text.len() || quotes == Quotes::Open {
                return Ok(quotes);
            }
        }
    }
}

/// The range of a field's content, and the length up to its separator.
type Field = ((usize, usize), usize);

#[inline]
fn plain_field(text: &[u8], separator: Separator) -> Field {
    let len = match separator {
        Separator::Byte(byte) => memchr::memchr2(byte, b'#', text),
        Separator::Space => text.iter().position(u8::is_ascii_whitespace),
    };
    let mut len = len.unwrap_or(text.len());
    if text.get(len) == Some(&b'#') {
        // "3 # remark" ends the row, while "sample #3" and "#ff0000" are labels.
        let before = text[..len].trim_ascii_end();
        let spaced = text.get(len + 1).is_none_or(u8::is_ascii_whitespace);
        // Numbers further on show that "lot # 2" is a label too.
        let mut later = text[len..].split(|&byte| separator.matches(byte)).skip(1).take(8);
        let is_remark = number::parse(before).is_some()
            || (spaced && !later.any(|field| number::parse(field.trim_ascii()).is_some()));
        if before.len() < len && is_remark {
            return ((0, before.len()), text.len());
        }
        len = text.iter().position(|&byte| separator.matches(byte)).unwrap_or(text.len());
    }
    ((0, text[..len].trim_ascii_end().len()), len)
}

fn quoted_field(text: &[u8], separator: Separator) -> std::result::Result<Field, Quotes> {
    let mut close = 1;
    loop {
        close += memchr::memchr(b'"', &text[close..]).ok_or(Quotes::Open)?;
        if text.get(close + 1) != Some(&b'"') {
            break;
        }
        close += 2;
    }
    let inner = text[1..close].trim_ascii_start();
    let start = close - inner.len();
    let range = (start, start + inner.trim_ascii_end().len());
    let len = match separator {
        Separator::Space => close + 1,
        Separator::Byte(_) => close + 1 + separator.padding(&text[close + 1..]),
    };
    match text.get(len) {
        Some(b'#') => Ok((range, text.len())),
        Some(&byte) if !separator.matches(byte) => Err(Quotes::Stray),
        _ => Ok((range, len)),
    }
}

pub(super) enum Found {
    Row,
    Comment,
    End,
}

/// Reads the next line that is not empty into `record`. A comment is left unsplit.
pub(super) fn next(
    lines: &mut Lines<'_>,
    separator: Separator,
    record: &mut Record,
) -> Result<Found> {
    while lines.advance()? {
        record.line = lines.number();
        record.text.clear();
        lines.append_to(&mut record.text)?;
        if comment(&record.text).is_some() {
            return Ok(Found::Comment);
        }
        let mut quotes = record.split(separator)?;
        let mut joined = 0;
        while quotes == Quotes::Open || (quotes == Quotes::Stray && joined > 0) {
            if quotes == Quotes::Stray || joined == QUOTED_LINES || !lines.advance()? {
                invalid!(record.place(), "a quotation mark opens a field and is not closed");
            }
            memory::push(&mut record.text, b'\n', lines.place())?;
            lines.append_to(&mut record.text)?;
            joined += 1;
            if lines.text().contains(&b'"') {
                quotes = record.split(separator)?;
            }
        }
        if record.filled_len() > 0 {
            return Ok(Found::Row);
        }
    }
    Ok(Found::End)
}
