//! Finds the header and the first data row among the first rows of a table.
//!
//! A row that could be damaged data is given to the data, where reading it reports the damage.

use std::collections::BTreeMap;

use super::cell::{self, Cell, Tally};
use super::record::{self, Record, Separator};
use crate::error::{Result, invalid};
use crate::names::{has_angles, stem};
use crate::offer::Offer;
use crate::text::{self, counted, is_one_of, quote};
use crate::{Note, memory, number};

pub(super) struct Layout {
    pub(super) offer: Offer,
    /// The index of the first data row.
    pub(super) start: usize,
    /// Whether the first column only numbers the rows.
    pub(super) has_index: bool,
    /// The index of a row that gives the number of points, as in Leica's `.pts`.
    pub(super) count_row: Option<usize>,
    pub(super) note: Option<Note>,
}

impl Layout {
    /// Whether a row has words where numbers should be.
    pub(super) fn may_be_title(&self, row: &Record) -> bool {
        row.cells().zip(&self.offer.numeric).any(|(cell, &numeric)| numeric && cell == Cell::Text)
    }
}

/// The first rows of a table, with the kind of each cell.
struct Head<'a> {
    rows: &'a [Record],
    cells: Vec<Vec<Cell>>,
    separator: Separator,
    /// The fields of a data row with and without its trailing separators.
    full_width: usize,
    width: usize,
    numeric: Vec<bool>,
}

/// Lays out `rows`, where `remarks` are the comments that may be a header, the likeliest first.
pub(super) fn detect(
    rows: &[Record],
    remarks: &[Option<Record>],
    separator: Separator,
) -> Result<Layout> {
    let head = Head::new(rows, separator)?;
    // Rows from here on are certainly data.
    let whole = (0..rows.len()).find(|&i| head.is_whole(i));
    let data = whole.or_else(|| (0..rows.len()).find(|&i| head.has_number(i))).unwrap_or(0);

    let (header, names) = head.header(data)?.unzip();
    let mut start = head.first_row(header, data)?;
    let mut passed = (0..start).filter(|&i| Some(i) != header);
    let note =
        passed.next().map(|i| Note::Preamble { line: rows[i].line, count: 1 + passed.count() });
    let lone_count = head.width > 1
        && start + 1 == data
        && number::whole(rows[start].text.trim_ascii()).is_some();
    let count_row = lone_count.then_some(start);
    start += usize::from(lone_count);

    let mut names = names.unwrap_or_default();
    for remark in remarks.iter().flatten() {
        if names.is_empty() {
            names = head.names_in_comment(remark)?;
        }
    }
    let body = &rows[start..];
    let has_index = head.width > 1
        && names.first().is_some_and(|name| name.is_empty() || name == "Unnamed: 0")
        && body.iter().all(|row| number::whole(row.field(0)).is_some());
    let mut numeric = head.numeric;
    numeric.resize(head.width.max(names.len()), false);
    numeric[0] &= !has_index;
    Ok(Layout { offer: Offer::new(names, numeric), start, has_index, count_row, note })
}

fn names_axes(row: &Record, axes: &[&str]) -> bool {
    axes.iter().all(|axis| row.fields().any(|field| is_one_of(stem(field), axis)))
}

/// Whether a comment holds the names of angles, as `# phi1 Phi phi2` does.
pub(super) fn lists_angles(comment: &[u8]) -> bool {
    // Headers of angles are short, and a long comment would be slow to search.
    const MOST_WORDS: usize = 64;
    let words = comment.split(|byte| b" \t,;|".contains(byte)).filter(|word| !word.is_empty());
    has_angles(words.take(MOST_WORDS))
}

/// Whether the fields from `skip` on are 0, 1, 2, …, the column names that pandas makes up.
fn counts_up(row: &Record, skip: usize) -> bool {
    let mut fields = row.fields().take(row.filled_len()).skip(skip).zip(0..);
    row.filled_len() > skip && fields.all(|(field, i)| number::whole(field) == Some(i))
}

fn names(row: &Record, len: usize) -> Result<Vec<String>> {
    let name = |index| text::name(row.field(index)).replace("\"\"", "\"");
    memory::collect((0..len).map(name), row.place())
}

impl<'a> Head<'a> {
    fn new(rows: &'a [Record], separator: Separator) -> Result<Self> {
        let cells = rows.iter().map(|row| row.cells().collect()).collect();
        let mut head =
            Self { rows, cells, separator, full_width: 0, width: 0, numeric: Vec::new() };

        // Export details above a header have no say in the shape of the table.
        let heads_rows = |&i: &usize| {
            !head.has_number(i - 1)
                && head.has_number(i)
                && rows[i].len() > 1
                && rows[i - 1].filled_len() == rows[i].filled_len()
        };
        let first = (1..rows.len()).rfind(heads_rows).map_or(0, |i| i - 1);
        let mut votes = BTreeMap::new();
        for i in (first..rows.len()).filter(|&i| head.has_number(i)) {
            *votes.entry(rows[i].len()).or_insert(0) += 2;
        }
        votes
            .entry(rows[first].len())
            .and_modify(|votes| *votes += usize::from(!head.has_number(first)));
        let Some((&full_width, _)) = votes.iter().max_by_key(|&(_, votes)| votes) else {
            let last = &rows[rows.len() - 1];
            invalid!(
                last.place(),
                "found no row of numbers up to this line, {}",
                quote(&last.text)
            );
        };
        let voters: Vec<usize> = (first..rows.len())
            .filter(|&i| head.has_number(i) && rows[i].len() == full_width)
            .collect();
        head.full_width = full_width;
        head.width = voters.iter().map(|&i| rows[i].filled_len()).max().unwrap_or(full_width);

        let mut tallies = vec![Tally::default(); head.width];
        for i in (first..rows.len()).filter(|&i| head.has_number(i) && rows[i].fits(head.width)) {
            tallies.iter_mut().zip(&head.cells[i]).for_each(|(tally, &cell)| tally.add(cell));
        }
        head.numeric = tallies.into_iter().map(Tally::is_numeric).collect();
        Ok(head)
    }

    fn has_number(&self, row: usize) -> bool {
        self.cells[row].iter().any(|cell| cell.is_numeric())
    }

    fn count(&self, row: usize, test: impl Fn(Cell) -> bool) -> usize {
        self.cells[row].iter().filter(|&&cell| test(cell)).count()
    }

    /// The cells of a row that fall in numeric columns.
    fn in_numeric(&self, row: usize) -> impl Iterator<Item = Cell> + Clone {
        let cells = self.cells[row].iter().zip(&self.numeric);
        cells.filter_map(|(&cell, &numeric)| numeric.then_some(cell))
    }

    fn is_whole(&self, row: usize) -> bool {
        self.rows[row].fits(self.width)
            && self.has_number(row)
            && self.in_numeric(row).all(Cell::is_numeric)
    }

    fn is_mostly_numbers(&self, row: usize) -> bool {
        let numbers = self.count(row, |cell| cell == Cell::Number);
        numbers > 1 && numbers > self.count(row, |cell| cell == Cell::Text)
    }

    /// Whether a row has words, and no number, above the numeric columns.
    fn is_wordy(&self, row: usize) -> bool {
        let unnamed_index = self.cells[row][0] == Cell::Empty && self.numeric[0];
        let words = self.in_numeric(row).filter(|&cell| cell == Cell::Text).count();
        let columns = self.numeric.iter().filter(|&&numeric| numeric).count();
        2 * words > columns - usize::from(unnamed_index)
            && self.in_numeric(row).all(|cell| cell != Cell::Number)
    }

    /// The names in a row, if it has one for each column of the table.
    fn fitting_names(&self, row: &Record) -> Result<Option<Vec<String>>> {
        let fits = |row: &Record| row.len() >= self.width && row.filled_len() <= self.full_width;
        if fits(row) {
            return names(row, self.width.max(row.filled_len())).map(Some);
        }
        if self.separator != Separator::Space {
            return Ok(None);
        }
        let mut joined = Record::new(&row.text, Separator::Space, row.line)?;
        joined.join_units();
        fits(&joined).then(|| names(&joined, self.width)).transpose()
    }

    /// The index of the header and its names, given that the row at `data` is data.
    fn header(&self, data: usize) -> Result<Option<(usize, Vec<String>)>> {
        let rows = self.rows;
        let spaced = self.separator == Separator::Space;
        let with_axes = (0..=data)
            .filter(|&i| names_axes(&rows[i], &["x", "y", "z"]) && (i < data || !self.is_whole(i)));
        // Between separators, a second row of words directly under the first is damaged data.
        // Between spaces, the first may be a title that happens to have as many words.
        let under_header = |i: usize| {
            i > 0
                && rows[i - 1].fits(self.width)
                && self.is_wordy(i - 1)
                && rows[i - 1].line + 1 == rows[i].line
                && (!spaced || rows[i].fields().all(cell::is_unit))
        };
        let wordy = (0..data).rev().filter(|&i| self.is_wordy(i) && !under_header(i));
        let made_up = (0..rows.len() - 1).take(data + 1).filter(|&i| {
            rows[i].field(0).is_empty()
                && counts_up(&rows[i], 1)
                && number::whole(rows[i + 1].field(0)).is_some()
        });
        let in_plane = (0..data).filter(|&i| self.is_wordy(i) && names_axes(&rows[i], &["x", "y"]));
        for index in with_axes.chain(in_plane).chain(wordy).chain(made_up) {
            if let Some(names) = self.fitting_names(&rows[index])? {
                return Ok(Some((index, names)));
            }
        }
        // R names its rows in quotes, and gives that column no place in the header.
        if data > 0
            && !self.has_number(data - 1)
            && rows[data - 1].len() + 1 == self.width
            && rows[data - 1..].iter().all(|row| row.text.starts_with(b"\""))
        {
            let mut names = names(&rows[data - 1], self.width - 1)?;
            names.insert(0, String::new());
            return Ok(Some((data - 1, names)));
        }
        Ok(None)
    }

    /// The first row to read as data, which is `data` or a damaged row before it.
    fn first_row(&self, header: Option<usize>, data: usize) -> Result<usize> {
        let rows = self.rows;
        let Some(header) = header else {
            let start = (0..data).find(|&i| self.could_be_data(i)).unwrap_or(data);
            self.refuse_doubtful_header(start)?;
            return Ok(start);
        };
        if let Some(row) = (0..header).find(|&i| self.is_mostly_numbers(i)) {
            invalid!(
                rows[row].place(),
                "this row of numbers comes before the header in line {}; if it is not data, start \
                 it with #",
                rows[header].line
            );
        }
        let is_unit = |field: &[u8]| field.is_empty() || cell::is_unit(field);
        let has_units = header + 1 < data
            && rows[header + 1].fields().all(is_unit)
            && self.count(header + 1, |cell| matches!(cell, Cell::Text | Cell::Missing)) > 0;
        Ok(header + 1 + usize::from(has_units))
    }

    /// Whether a row above a table with no header may be damaged data and not a title.
    fn could_be_data(&self, row: usize) -> bool {
        let (record, cells) = (&self.rows[row], &self.cells[row]);
        let values = self.count(row, |cell| cell.is_numeric() || cell == Cell::Missing);
        let has_word = record
            .text
            .windows(2)
            .any(|pair| pair.iter().all(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii()));
        let has_digit = record.text.iter().any(u8::is_ascii_digit);
        let in_rows_place = match self.separator {
            Separator::Byte(_) => values > 0 || (record.fits(self.width) && !self.numeric[0]),
            Separator::Space => {
                (values > 0 && record.len() == self.width)
                    || 2 * values + usize::from(cells[0].is_numeric()) > record.len()
            }
        };
        in_rows_place || (has_digit && !has_word)
    }

    /// Refuses a header of the wrong width, and a first row that may be made-up names.
    fn refuse_doubtful_header(&self, start: usize) -> Result<()> {
        let first = &self.rows[start];
        if let Some(above) = self.rows[..start].last() {
            let listed = self.separator != Separator::Space
                && above.filled_len() > 1
                && above.line + 1 == first.line;
            let short = above.len() <= 2 * self.width;
            if !above.fits(self.width) && (listed || (short && names_axes(above, &["x", "y"]))) {
                invalid!(
                    first.place(),
                    "rows have {}, but the header in line {} has {}; if that line is a title, \
                     start it with #",
                    counted(self.width, "field"),
                    above.line,
                    above.filled_len()
                );
            }
        }
        let below = &self.rows[start + 1..];
        let no_whole = |row: &Record| row.fields().all(|field| number::whole(field).is_none());
        if self.width > 2 && below.len() > 3 && counts_up(first, 0) && below.iter().all(no_whole) {
            invalid!(
                first.place(),
                "{} could be a point or column names; start the line with # if it is names, or \
                 write 0.0 for 0",
                quote(&first.text)
            );
        }
        Ok(())
    }

    /// The names in a comment such as NumPy's `# x y z` or CloudCompare's `//X,Y,Z`.
    fn names_in_comment(&self, remark: &Record) -> Result<Vec<String>> {
        let text = record::comment(&remark.text).unwrap_or_default();
        // A label such as `columns:` may come before them.
        let text = match text.iter().position(|&byte| byte == b':') {
            Some(colon) if lists_angles(&text[colon + 1..]) => &text[colon + 1..],
            _ => text,
        };
        for separator in [self.separator, Separator::Space, Separator::Byte(b',')] {
            let mut row = Record::new(text, separator, remark.line)?;
            if separator == Separator::Space {
                row.join_units();
            }
            // Prose may have as many words as the table has columns.
            let listed = separator != Separator::Space && self.width > 1;
            let wordy = row.cells().all(|cell| matches!(cell, Cell::Text | Cell::Empty));
            let is_known = names_axes(&row, &["x", "y"]) || lists_angles(text);
            if row.fits(self.width) && wordy && (listed || is_known) {
                return names(&row, self.width);
            }
        }
        Ok(Vec::new())
    }
}
