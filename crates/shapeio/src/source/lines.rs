//! Lines of text with their numbers. LF, CRLF and CR each end a line.

use super::Input;
use crate::error::{Fault, Place, Result, invalid};
use crate::limits::{self, MAX_DIMENSION, MAX_LINE_BYTES};
use crate::text;

/// The mark that DOS programs put at the end of a text.
const END_OF_TEXT: &[u8] = b"\x1A";

pub(crate) struct Lines<'a> {
    input: Input<'a>,
    number: u64,
    /// The length of the current line without its ending, and with it.
    len: usize,
    full_len: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(mut input: Input<'a>) -> Result<Self> {
        input.decode_text()?;
        Ok(Self { input, number: 0, len: 0, full_len: 0 })
    }

    /// Refuses binary data at the start of what should be text throughout.
    pub(crate) fn require_text(&mut self) -> Result<()> {
        let head = self.input.head(1024)?;
        if let Some(zero) = memchr::memchr(0, head) {
            let line = 1 + memchr::memchr_iter(b'\n', &head[..zero]).count() as u64;
            invalid!(
                Place::Line(line),
                "a zero byte: this is neither text nor a known binary format"
            );
        }
        Ok(())
    }

    /// The bytes that follow the current line.
    pub(crate) fn into_input(self) -> Input<'a> {
        self.input
    }

    /// The first `len` bytes of the text, before any line is read.
    pub(crate) fn head(&mut self, len: usize) -> Result<&[u8]> {
        self.input.head(len)
    }

    /// All of the text from the start of the current line, which stays the current one.
    pub(crate) fn rest(&mut self) -> Result<&[u8]> {
        self.input.rest_from(self.full_len)
    }

    /// Whether the text ends within the current line, before any line ending.
    pub(crate) fn is_last(&self) -> bool {
        self.full_len == self.len
    }

    /// Checks a dimension that is declared at `place`.
    pub(crate) fn declared_dimension(&self, dimension: u64, place: Place) -> Result<usize> {
        let checked = limits::check(dimension, MAX_DIMENSION, "coordinates of a point", place)?;
        if dimension == 0 {
            invalid!(place, "the dimension is 0");
        }
        if self.input.size().is_some_and(|size| size < dimension) {
            invalid!(place, "the file is too short for a point of dimension {dimension}");
        }
        Ok(checked)
    }

    /// Whole lines from the start of the text, unconsumed: enough to tell what it is.
    pub(crate) fn sample(&mut self) -> Result<&[u8]> {
        let mut len = 1 << 16;
        let end = loop {
            let head = self.input.head(len)?;
            if head.len() < len {
                break head.len();
            }
            let end = memchr::memrchr2(b'\n', b'\r', head).unwrap_or(0);
            let mut filled = split_lines(&head[..end]).filter(|l| !text::uncommented(l).is_empty());
            if filled.nth(3).is_some() || len > MAX_LINE_BYTES {
                break end;
            }
            len *= 4;
        };
        self.input.head(end)
    }

    /// Moves to the next line, if there is one.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool> {
        let mut len = 0;
        let ending = loop {
            let bytes = self.input.peek(len + 1)?;
            if bytes.len() == len {
                break 0;
            }
            let found = memchr::memchr2(b'\n', b'\r', &bytes[len..]);
            len = found.map_or(bytes.len(), |found| len + found);
            if len > MAX_LINE_BYTES {
                return Err(Self::too_long(Place::Line(self.number + 1)));
            }
            if found.is_some() {
                let crlf =
                    bytes[len] == b'\r' && self.input.peek(len + 2)?.get(len + 1) == Some(&b'\n');
                break 1 + usize::from(crlf);
            }
        };
        (self.len, self.full_len) = (len, len + ending);
        self.input.consume(self.full_len);
        if ending == 0 && self.text() == END_OF_TEXT {
            self.len = 0;
        }
        self.number += u64::from(self.full_len > 0);
        Ok(self.full_len > 0)
    }

    /// Moves to the next line that holds more than a `#` comment, if there is one.
    #[inline]
    pub(crate) fn advance_to_content(&mut self) -> Result<bool> {
        while self.advance()? {
            if !matches!(self.text().trim_ascii_start(), [] | [b'#', ..] | [b'`', b'`', b'`', ..]) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves to the line of item `index` among the `count` `things` that the header declares.
    #[inline]
    pub(crate) fn advance_to_item(
        &mut self,
        index: usize,
        count: usize,
        things: &str,
    ) -> Result<()> {
        if !self.advance_to_content()? {
            invalid!(self.place(), "the file ends after {index} of the {count} {things} declared");
        }
        Ok(())
    }

    /// Checks that nothing follows what the header declares.
    pub(crate) fn require_end(&mut self) -> Result<()> {
        if self.advance_to_content()? {
            let found = text::quote(self.content());
            invalid!(self.place(), "more data than the header's counts declare: {found}");
        }
        Ok(())
    }

    /// The current line.
    #[inline]
    pub(crate) fn text(&self) -> &[u8] {
        &self.input.consumed(self.full_len)[..self.len]
    }

    /// The current line, trimmed and without its `#` comment.
    #[inline]
    pub(crate) fn content(&self) -> &[u8] {
        text::uncommented(self.text())
    }

    pub(crate) fn number(&self) -> u64 {
        self.number.max(1)
    }

    pub(crate) fn place(&self) -> Place {
        Place::Line(self.number())
    }

    /// Appends the current line to a statement that runs over several.
    pub(crate) fn append_to(&self, statement: &mut Vec<u8>) -> Result<()> {
        if statement.len() + self.len > MAX_LINE_BYTES {
            return Err(Self::too_long(self.place()));
        }
        crate::memory::extend(statement, self.text(), self.place())
    }

    fn too_long(place: Place) -> Fault {
        let limit = MAX_LINE_BYTES >> 20;
        Fault::too_large(place, format!("the line is longer than the limit of {limit} MiB"))
    }
}

/// The lines of a text in memory.
pub(crate) fn split_lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
        text = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default();
        Some(line)
    })
}
