//! Tables of text with one point a row.
//!
//! The first rows settle the separator, the header and the numeric columns. Every row is then held
//! to them in one pass.

mod cell;
mod decimal;
mod layout;
mod record;
mod separator;

use self::cell::{Cell, Tally};
use self::decimal::Decimals;
use self::layout::Layout;
use self::record::{Found, Record, Separator};
use crate::columns::Request;
use crate::error::{Place, Result, invalid};
use crate::points::Points;
use crate::source::Lines;
use crate::text::{counted, is_one_of, quote};
use crate::{Format, Note, Shape, memory, number};

/// The most rows that the layout is taken from, and the most bytes once there are a few.
const HEAD_ROWS: usize = 1000;
const HEAD_BYTES: usize = 1 << 20;

/// The index and line of each row that does not directly follow the row before.
type RowStarts = Vec<(usize, u64)>;

pub(crate) fn read(mut lines: Lines<'_>, request: &Request) -> Result<(Shape, RowStarts)> {
    let separator = separator::detect(lines.sample()?);
    let mut source =
        Source { lines, separator, remark: None, past_head: false, commented_row: None };
    let head = source.head()?;
    let layout = layout::detect(&head, source.remark.as_ref(), separator)?;

    let mut table = Table::new(&layout, request)?;
    for (index, row) in head[layout.start..].iter().enumerate() {
        table.push(row).map_err(|fault| match index == 0 && layout.may_be_title(row) {
            true => fault.with_advice("if this line or one above is a title, start it with #"),
            false => fault,
        })?;
    }
    let mut row = Record::default();
    while source.next(&mut row)? {
        table.push(&row)?;
    }
    check_count(&head, &layout, separator, table.points.count())?;

    let guessed = layout.offer.names.is_empty() && request.keys.is_empty() && !request.ignore_names;
    let (mut shape, row_starts) = table.finish(separator, request.balls, source.lines.place())?;
    shape.notes.extend(layout.note);
    if !layout.offer.numeric[0] && !layout.has_index {
        let as_wide = |&(_, width): &(u64, usize)| width == layout.offer.numeric.len();
        let line = source.commented_row.filter(as_wide);
        shape.notes.extend(line.map(|(line, _)| Note::CommentedRow { line }));
    }
    if guessed && has_point_attributes(&shape) {
        shape.notes.push(Note::PointAttributes);
    }
    Ok((shape, row_starts))
}

/// Checks a first line that is, or could be, a count of the `count` rows that were read.
fn check_count(head: &[Record], layout: &Layout, separator: Separator, count: usize) -> Result<()> {
    let whole = |row: &Record, index| number::whole(row.field(index));
    if let Some(row) = layout.count_row.map(|index| &head[index])
        && whole(row, 0) != Some(count as u64)
    {
        let (found, rows) = (quote(row.field(0)), counted(count, "row"));
        invalid!(row.place(), "{found} is neither a whole row nor the count of the {rows} below");
    }
    let first = &head[0];
    if separator == Separator::Space && layout.start == 0 && first.len() == 2 && count > 3 {
        let (pair, below) = ([0, 1].map(|index| whole(first, index)), Some(count as u64 - 1));
        if pair == [Some(2), below] || pair == [below, Some(2)] {
            invalid!(
                first.place(),
                "{} could be a point, or the dimension and count of the rows below; write 2.0 \
                 for a point, or start the line with #",
                quote(&first.text)
            );
        }
    }
    Ok(())
}

/// The rows of a table, and what its comments tell.
struct Source<'a> {
    lines: Lines<'a>,
    separator: Separator,
    /// The last comment before any number, which may name the columns.
    remark: Option<Record>,
    past_head: bool,
    /// The line and width of the first comment that could be a row with a label like `#3`.
    commented_row: Option<(u64, usize)>,
}

impl Source<'_> {
    fn head(&mut self) -> Result<Vec<Record>> {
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

    fn next(&mut self, row: &mut Record) -> Result<bool> {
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
        if self.commented_row.is_none() && text.first().is_some_and(u8::is_ascii_alphanumeric) {
            let row = Record::new(text, self.separator, line.line)?;
            if row.cells().skip(1).any(Cell::is_numeric) {
                self.commented_row = Some((line.line, row.filled_len()));
            }
        }
        if !self.past_head && text.iter().any(u8::is_ascii_alphabetic) {
            self.remark = Some(std::mem::take(line));
        }
        Ok(())
    }
}

/// A column that was left out for holding no numbers, watched in case it holds them later.
struct Watch {
    index: usize,
    tally: Tally,
    first_number: Option<(String, Place)>,
}

struct Table<'a> {
    layout: &'a Layout,
    points: Points,
    decimals: Decimals,
    watches: Vec<Watch>,
    row_starts: RowStarts,
    last_line: u64,
    /// The label of the last row, if it is that of a spreadsheet's sums.
    summary: Option<String>,
}

impl<'a> Table<'a> {
    fn new(layout: &'a Layout, request: &Request) -> Result<Self> {
        let offer = &layout.offer;
        let mut watches = Vec::new();
        if offer.takes_every_number(request) {
            let columns = usize::from(layout.has_index)..offer.numeric.len();
            for index in columns.filter(|&index| !offer.numeric[index]) {
                let watch = Watch { index, tally: Tally::default(), first_number: None };
                memory::push(&mut watches, watch, Place::File)?;
            }
        }
        Ok(Self {
            layout,
            points: Points::new(offer, request)?,
            decimals: Decimals::default(),
            watches,
            row_starts: Vec::new(),
            last_line: 0,
            summary: None,
        })
    }

    #[inline]
    fn push(&mut self, row: &Record) -> Result<()> {
        let (place, width) = (row.place(), self.layout.offer.numeric.len());
        if !row.fits(width) {
            let found =
                counted(if row.len() < width { row.len() } else { row.filled_len() }, "field");
            invalid!(place, "the row has {found}, but the table has {width}");
        }
        if self.row_starts.is_empty() || row.line != self.last_line + 1 {
            memory::push(&mut self.row_starts, (self.points.count(), row.line), place)?;
        }
        self.last_line = row.line;
        self.points.push_with(place, |column| {
            self.decimals.parse(row.field(column.position - 1), column, place)
        })?;
        for watch in &mut self.watches {
            let cell = Cell::of(row.field(watch.index));
            watch.tally.add(cell);
            if cell.is_numeric() {
                watch.first_number.get_or_insert_with(|| (quote(row.field(watch.index)), place));
            }
        }
        let label = row.field(0);
        let sums = label.first().is_some_and(u8::is_ascii_alphabetic)
            && is_one_of(label, "total totals total: sum");
        self.summary = sums.then(|| quote(label));
        Ok(())
    }

    fn finish(self, separator: Separator, balls: bool, end: Place) -> Result<(Shape, RowStarts)> {
        for watch in self.watches.iter().filter(|watch| watch.tally.is_numeric()) {
            if let Some((value, place)) = &watch.first_number {
                let column = self.layout.offer.column(watch.index);
                invalid!(
                    *place,
                    "column {column} holds the number {value}, but other rows have none there; \
                     fill them in, or choose the columns"
                );
            }
        }
        if let Some(label) = self.summary {
            let place = Place::Line(self.last_line);
            invalid!(
                place,
                "the row {label} looks like a sum and not a point; delete or rename it"
            );
        }
        self.decimals.finish(separator)?;
        let mut shape = self.points.finish(Format::Table, end)?;
        if let Some(watch) = self.watches.iter().rfind(|watch| watch.tally.is_blank()) {
            let column = self.layout.offer.column(watch.index);
            if balls && column.position == self.layout.offer.numeric.len() {
                invalid!(
                    end,
                    "column {column} should hold the radii, but has no values; fill it in, or \
                     choose the columns"
                );
            }
            shape.notes.push(Note::BlankColumn { column });
        }
        Ok((shape, self.row_starts))
    }
}

/// Whether the points look like a scan: three coordinates, then colours or unit normals.
fn has_point_attributes(shape: &Shape) -> bool {
    let is_byte = |x: &f64| (0.0..=255.0).contains(x) && x.fract() == 0.0;
    let is_unit = |v: &[f64]| (v.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 0.01;
    let all_bytes = || shape.coordinates.iter().all(is_byte);
    matches!(shape.dimension, 6 | 7 | 9 | 10)
        && !all_bytes()
        && shape.points().all(|point| {
            let last = &point[point.len() - 3..];
            last.iter().all(is_byte) || is_unit(last)
        })
}
