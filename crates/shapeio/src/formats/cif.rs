//! The syntax of STAR, which CIF shares: tokens, and the rows of tables.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION, MAX_LINE_BYTES};
use crate::memory;
use crate::source::Lines;
use crate::text::is_one_of;

/// The longest name of an item that is kept. The standard allows 75 bytes.
const ITEM_BYTES: usize = 256;

pub(super) struct Row {
    /// The name of each column.
    pub(super) items: Vec<Vec<u8>>,
    /// Whether it starts a table, so that `items` are new.
    pub(super) is_first: bool,
    /// Where its first value is. A row may run over several lines.
    pub(super) place: Place,
    /// The values one after another, and the end of each.
    text: Vec<u8>,
    ends: Vec<usize>,
}

impl Row {
    fn new() -> Self {
        Self { items: vec![], is_first: true, place: Place::File, text: vec![], ends: vec![] }
    }

    pub(super) fn value(&self, index: usize) -> &[u8] {
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    fn push(&mut self, value: &[u8], place: Place) -> Result<()> {
        if self.ends.len() == self.items.len() {
            invalid!(place, "there are more values than tags");
        }
        if self.ends.is_empty() {
            self.place = place;
        }
        let len = (self.text.len() + value.len()) as u64;
        limits::check(len, MAX_LINE_BYTES, "bytes in a row", place)?;
        memory::extend(&mut self.text, value, place)?;
        memory::push(&mut self.ends, self.text.len(), place)
    }

    /// Hands over the row, if it has begun, and empties it.
    fn flush(&mut self, visit: &mut impl FnMut(&Row) -> Result<()>) -> Result<()> {
        let (found, width) = (self.ends.len(), self.items.len());
        if found == 0 {
            return Ok(());
        }
        if found < width {
            invalid!(self.place, "the last row of the table has {found} of its {width} values");
        }
        visit(self)?;
        self.text.clear();
        self.ends.clear();
        self.is_first = false;
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    /// Pairs of a tag and a value, which is how a table of one row is written.
    Pairs,
    LoopTags,
    LoopValues,
}

/// Calls `visit` with each row of the category for whose tags `item` gives a name.
pub(super) fn rows(
    lines: &mut Lines<'_>,
    item: fn(&[u8]) -> Option<&[u8]>,
    mut visit: impl FnMut(&Row) -> Result<()>,
) -> Result<()> {
    let (mut row, mut within) = (Row::new(), Within::Pairs);
    tokens(lines, |token, place| {
        let ends_table = match token {
            Token::Value(_) => false,
            Token::Tag(tag) => {
                within == Within::LoopValues || (within == Within::Pairs && item(tag).is_none())
            }
            Token::Loop | Token::Break => true,
        };
        if ends_table {
            row.flush(&mut visit)?;
            row = Row::new();
            within = if matches!(token, Token::Loop) { Within::LoopTags } else { Within::Pairs };
        }
        match token {
            // A tag of another category amid ours still has its column.
            Token::Tag(tag) if item(tag).is_some() || !row.items.is_empty() => {
                limits::check(row.items.len() as u64 + 1, MAX_DIMENSION, "columns", place)?;
                let name = item(tag).unwrap_or(tag);
                memory::push(&mut row.items, name[..name.len().min(ITEM_BYTES)].to_vec(), place)?;
            }
            Token::Value(value) => {
                if within == Within::LoopTags {
                    within = Within::LoopValues;
                }
                if !row.items.is_empty() {
                    row.push(value, place)?;
                }
                if within == Within::LoopValues && row.ends.len() == row.items.len() {
                    row.flush(&mut visit)?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    row.flush(&mut visit)
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// The name of an item, such as `_atom_site.Cartn_x`.
    Tag(&'a [u8]),
    /// Without its quotes. Empty for `.` and `?`, which say that there is none, and for text
    /// of several lines.
    Value(&'a [u8]),
    /// `loop_`: the tags of a table follow, and then its values row by row.
    Loop,
    /// The start of a data block, or the end of a table.
    Break,
}

/// Calls `visit` with each token and its place.
fn tokens(
    lines: &mut Lines<'_>,
    mut visit: impl FnMut(Token<'_>, Place) -> Result<()>,
) -> Result<()> {
    while lines.advance()? {
        let is_text = lines.text().starts_with(b";");
        if is_text {
            let start = lines.place();
            loop {
                if !lines.advance()? {
                    invalid!(start, "a semicolon opens a text, and the file ends within it");
                }
                if lines.text().starts_with(b";") {
                    break visit(Token::Value(&[]), start)?;
                }
            }
        }
        let mut rest = &lines.text()[usize::from(is_text)..];
        let mut starts_line = true;
        while let Some(token) = next(&mut rest, std::mem::take(&mut starts_line)) {
            visit(token, lines.place())?;
        }
    }
    Ok(())
}

/// Splits the next token from the rest of a line.
fn next<'a>(rest: &mut &'a [u8], starts_line: bool) -> Option<Token<'a>> {
    let text = rest.trim_ascii_start();
    let first = *text.first().filter(|&&first| first != b'#')?;
    if first == b'\'' || first == b'"' {
        // Only a quote before white space closes, so 'O5'' is O5'. Unclosed, it takes the line.
        let closes =
            |&at: &usize| text[at] == first && text.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        let end = (1..text.len()).find(closes).unwrap_or(text.len());
        *rest = text.get(end + 1..).unwrap_or_default();
        return Some(Token::Value(&text[1..end]));
    }
    let word;
    (word, *rest) =
        text.split_at(text.iter().position(u8::is_ascii_whitespace).unwrap_or(text.len()));
    let starts =
        |keyword: &[u8]| word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(keyword));
    // RELION does not quote a path such as `data_2/a.mrcs`. So a word with `data_` is the heading
    // of a block only if it starts its line and no value follows it.
    let is_heading = || {
        let after = rest.trim_ascii_start();
        starts_line
            && (matches!(after, [] | [b'_' | b'#', ..])
                || after.get(..5).is_some_and(|start| is_one_of(start, "loop_")))
    };
    Some(match word {
        [b'_', ..] => Token::Tag(word),
        b"." | b"?" => Token::Value(&[]),
        _ if starts(b"loop_") && word.len() == 5 => Token::Loop,
        [_, _, _, _, b'_'] if is_one_of(word, "data_ save_ stop_") => Token::Break,
        _ if (starts(b"data_") || starts(b"save_")) && is_heading() => Token::Break,
        _ => Token::Value(word),
    })
}

/// Whether a text whose first lines of content are `head` starts as these formats do.
pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let [first, second, ..] = head else { return false };
    let is_loop = |line| is_one_of(line, "loop_");
    (first.starts_with(b"data_") || is_loop(first)) && (second.starts_with(b"_") || is_loop(second))
}
