//! The rows of a table, and what its comments tell.

use super::cell::Cell;
use super::layout::lists_angles;
use super::record::{self, Found, Record, Separator};
use crate::error::{Result, invalid};
use crate::memory;
use crate::source::Lines;

/// The most rows that the layout is taken from, and the most bytes once there are a few.
const HEAD_ROWS: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

/// A longer comment is not kept to see whether it could be a row.
const COMMENTED_BYTES: usize = 1 << 14;

pub(super) struct Source<'a> {
    pub(super) lines: Lines<'a>,
    separator: Separator,
    /// The comments before any number that may name the columns: the last of all, and the last
    /// that lists angles if that is an earlier one.
    pub(super) remarks: [Option<Record>; 2],
    past_head: bool,
    /// Comments with numbers in them, split as if each were a row with a label like `#3`.
    pub(super) commented: Vec<Record>,
}

impl<'a> Source<'a> {
    pub(super) fn new(lines: Lines<'a>, separator: Separator) -> Self {
        Self { lines, separator, remarks: [None, None], past_head: false, commented: Vec::new() }
    }

    pub(super) fn head(&mut self) -> Result<Vec<Record>> {
        let (mut head, mut bytes) = (Vec::new(), 0);
        let mut row = Record::default();
        while head.len() < HEAD_ROWS
            && (head.len() < 4 || bytes < HEAD_BYTES)
            && self.next(&mut row)?
        {
            self.past_head = self.past_head || row.cells().any(Cell::is_numeric);
            bytes += row.text.len();
            // Excel's "sep=;" repeats what the rows show.
            if !(head.is_empty() && row.text.len() == 5 && row.text.starts_with(b"sep=")) {
                head.push(std::mem::take(&mut row));
            }
        }
        if head.is_empty() {
            invalid!(self.lines.place(), "the file holds no points, only comments or empty rows");
        }
        Ok(head)
    }

    pub(super) fn next(&mut self, row: &mut Record) -> Result<bool> {
        loop {
            match record::next(&mut self.lines, self.separator, row)? {
                Found::Row => return Ok(true),
                Found::End => return Ok(false),
                Found::Comment => self.comment(row)?,
            }
        }
    }

    fn comment(&mut self, line: &mut Record) -> Result<()> {
        let text = record::comment(&line.text).unwrap_or_default();
        if self.commented.len() < HEAD_ROWS && text.len() < COMMENTED_BYTES {
            let row = Record::new(&[b"_", text].concat(), self.separator, line.line)?;
            if row.cells().any(Cell::is_numeric) {
                memory::push(&mut self.commented, row, line.place())?;
            }
        }
        if !self.past_head && (text.iter().any(u8::is_ascii_alphabetic) || lists_angles(text)) {
            let earlier = self.remarks[0].replace(std::mem::take(line));
            if earlier.as_ref().is_some_and(|earlier| lists_angles(&earlier.text)) {
                self.remarks[1] = earlier;
            }
        }
        Ok(())
    }
}
