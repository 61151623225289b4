//! Holds every row of a table to its layout.

use super::cell::{Cell, Tally};
use super::decimal::Decimals;
use super::layout::Layout;
use super::record::{Record, Separator};
use crate::array::RowStarts;
use crate::error::{Place, Result, invalid};
use crate::points::Points;
use crate::request::Request;
use crate::text::{counted, is_one_of, quote};
use crate::{Format, Note, Shape, memory, number};

/// Rows under a line that counts them. A `.pts` file has one such block for each scan.
struct Block {
    declared: u64,
    place: Place,
    /// The number of rows before it.
    start: usize,
}

/// A column that was left out for holding no numbers, watched in case it holds them later.
struct Watch {
    index: usize,
    tally: Tally,
    first_number: Option<(String, Place)>,
}

pub(super) struct Table<'a> {
    layout: &'a Layout,
    separator: Separator,
    pub(super) points: Points,
    block: Option<Block>,
    decimals: Decimals,
    watches: Vec<Watch>,
    row_starts: RowStarts,
    last_line: u64,
    /// The label of the last row, if it is that of a spreadsheet's sums.
    summary: Option<String>,
}

impl<'a> Table<'a> {
    /// `ids` are the columns that only identify the rows, in rising order.
    pub(super) fn new(
        layout: &'a Layout,
        ids: &[usize],
        separator: Separator,
        request: &Request,
    ) -> Result<Self> {
        let offer = &layout.offer;
        let mut watches = Vec::new();
        if offer.takes_every_number(request)? {
            let columns = usize::from(layout.has_index)..offer.numeric.len();
            for index in columns.filter(|&i| !offer.numeric[i] && ids.binary_search(&i).is_err()) {
                let watch = Watch { index, tally: Tally::default(), first_number: None };
                memory::push(&mut watches, watch, Place::File)?;
            }
        }
        Ok(Self {
            layout,
            separator,
            points: Points::new(offer, request)?.in_table(),
            block: None,
            decimals: Decimals::default(),
            watches,
            row_starts: RowStarts::default(),
            last_line: 0,
            summary: None,
        })
    }

    /// Checks the count of the rows so far, and takes `row` as the count of those that follow.
    pub(super) fn begin_block(&mut self, row: &Record) -> Result<()> {
        self.end_block()?;
        let (place, start) = (row.place(), self.points.count());
        self.block = number::whole(row.field(0)).map(|declared| Block { declared, place, start });
        Ok(())
    }

    fn end_block(&self) -> Result<()> {
        let Some(Block { declared, place, start }) = self.block else { return Ok(()) };
        let found = self.points.count() - start;
        if found as u64 != declared {
            let rows = counted(found, "row");
            invalid!(
                place,
                "\"{declared}\" is neither a whole row nor the count of the {rows} below"
            );
        }
        Ok(())
    }

    /// Whether a comment, split with its sign in the first field, would be read as a row.
    pub(super) fn could_be_row(&self, comment: &Record) -> bool {
        let is_number = |position: usize| number::parse(comment.field(position - 1)).is_some();
        comment.fits(self.layout.offer.numeric.len())
            && self.points.columns().iter().all(|column| is_number(column.position))
    }

    #[inline]
    pub(super) fn push(&mut self, row: &Record) -> Result<()> {
        let (place, width) = (row.place(), self.layout.offer.numeric.len());
        if !row.fits(width) {
            if self.block.is_some() && row.len() == 1 && number::whole(row.field(0)).is_some() {
                return self.begin_block(row);
            }
            if let Some(row) = row.refit(self.separator, width)? {
                return self.push(&row);
            }
            let found =
                counted(if row.len() < width { row.len() } else { row.filled_len() }, "field");
            invalid!(place, "the row has {found}, but the table has {width}");
        }
        self.row_starts.push(self.points.count(), place)?;
        self.last_line = row.line;
        self.points.push_with(place, |column| {
            self.decimals.parse(row.field(column.position - 1), column, place)
        })?;
        if let (Some(element), Some(labels)) = (self.layout.offer.element, self.points.labels()) {
            labels.push(row.field(element), place)?;
        }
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

    pub(super) fn finish(self, balls: bool, end: Place) -> Result<(Shape, RowStarts)> {
        self.end_block()?;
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
        self.decimals.finish(self.separator)?;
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
