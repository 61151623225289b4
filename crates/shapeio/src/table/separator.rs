//! Finds what separates the fields of a table.

use super::cell::Cell;
use super::record::{self, Record, Separator};
use crate::source::split_lines;

/// The most lines and bytes that are tried, from the end of the sample, where no title is.
const TRIED_LINES: usize = 32;
const TRIED_BYTES: usize = 1 << 16;

/// The separator under which the lines of `sample` give the most numbers.
pub(super) fn detect(sample: &[u8]) -> Separator {
    let lines = last_lines(sample);
    let split = |separator| -> Vec<Record> {
        // Lines with too many fields are reported when they are read.
        lines.iter().filter_map(|line| Record::new(line, separator, 0).ok()).collect()
    };
    let spaced = split(Separator::Space);
    let by_spaces = spaced.iter().filter(|row| row.len() > 1 && all_numbers(row)).count();

    let mut best = (0, Separator::Space);
    for byte in [b'\t', b';', b'|', b','] {
        let rows = split(Separator::Byte(byte));
        let scores = || rows.iter().map(numeric_bytes).filter(|&score| score > 0);
        let odd = |cell| cell == Cell::Text || (cell == Cell::Decorated && byte == b',');
        let clean = rows.iter().filter(|row| row.len() > 1 && !row.cells().any(odd));
        // "1,5 2,5" has decimal commas, and "1<tab>2 3" mixes tabs with spaces.
        let beaten = by_spaces > clean.count() && by_spaces >= scores().count();
        if beaten || (byte == b'\t' && tabs_only_align(&rows, &spaced)) {
            continue;
        }
        // A title with a comma in it does not speak for a table of labels and numbers.
        let score = scores().sum();
        let labelled = spaced.iter().filter(|row| numeric_bytes(row) > 0).count();
        if score > best.0 && 2 * scores().count() > labelled {
            best = (score, Separator::Byte(byte));
        }
    }
    best.1
}

fn last_lines(sample: &[u8]) -> Vec<&[u8]> {
    let mut lines = std::collections::VecDeque::new();
    let mut bytes = 0;
    let has_digit = |line: &&[u8]| line.iter().any(u8::is_ascii_digit);
    for line in split_lines(sample).filter(has_digit).filter(|line| record::comment(line).is_none())
    {
        // The start of a very long line tells enough.
        let line = &line[..line.len().min(TRIED_BYTES / 4)];
        lines.push_back(line);
        bytes += line.len();
        while lines.len() > TRIED_LINES || bytes > TRIED_BYTES {
            bytes -= lines.pop_front().map_or(0, <[u8]>::len);
        }
    }
    lines.into()
}

fn all_numbers(row: &Record) -> bool {
    row.cells().all(|cell| cell == Cell::Number)
}

/// The bytes in numeric fields, if the line splits at all.
fn numeric_bytes(row: &Record) -> usize {
    let numeric = row.fields().filter(|field| Cell::of(field).is_numeric());
    if row.len() > 1 { numeric.map(<[u8]>::len).sum() } else { 0 }
}

/// Whether rows are ragged when each tab counts, and even when runs of them count once.
fn tabs_only_align(tabbed: &[Record], spaced: &[Record]) -> bool {
    let even = |rows: &[Record]| {
        let mut widths = rows.iter().filter(|row| numeric_bytes(row) > 0).map(Record::len);
        widths.next().is_some_and(|first| widths.all(|width| width == first))
    };
    let gap = |row: &Record| row.fields().take(row.filled_len()).any(<[u8]>::is_empty);
    !even(tabbed) && even(spaced) && tabbed.iter().any(gap)
}
