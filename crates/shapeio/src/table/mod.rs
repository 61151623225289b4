//! Tables of text with one point a row.
//!
//! The first rows settle the separator, the header and the numeric columns. Every row is then held
//! to them in one pass.

mod cell;
mod decimal;
mod layout;
mod record;
mod roles;
mod rows;
mod separator;
mod source;

use self::record::{Record, Separator};
use self::rows::Table;
use self::source::Source;
use crate::array::RowStarts;
use crate::error::{Result, invalid};
use crate::request::Request;
use crate::source::Lines;
use crate::text::quote;
use crate::{Note, Shape, number};

pub(crate) fn read(mut lines: Lines<'_>, request: &Request) -> Result<(Shape, RowStarts)> {
    let separator = separator::detect(lines.sample()?);
    let mut source = Source::new(lines, separator);
    let head = source.head()?;
    let mut layout = layout::detect(&head, &source.remarks, separator)?;
    let (rows, mut notes) = (&head[layout.start..], Vec::from_iter(layout.note.take()));
    if request.is_array && layout.offer.names.is_empty() {
        let unfit = source.remarks.iter().flatten().find(|it| layout::lists_angles(&it.text));
        notes.extend(unfit.map(|remark| Note::UnfitHeader { line: remark.line }));
    }
    let ids = roles::assign(&mut layout.offer, rows, request, &mut notes)?;

    let mut table = Table::new(&layout, &ids, separator, request)?;
    if let Some(index) = layout.count_row {
        table.begin_block(&head[index])?;
    }
    for (index, row) in rows.iter().enumerate() {
        table.push(row).map_err(|fault| match index == 0 && layout.may_be_title(row) {
            true => fault.with_advice("if this line or one above is a title, start it with #"),
            false => fault,
        })?;
    }
    let (mut row, mut commented) = (Record::default(), None);
    loop {
        let has_row = source.next(&mut row)?;
        if !source.commented.is_empty() {
            commented =
                commented.or(source.commented.drain(..).find(|row| table.could_be_row(row)));
            source.commented.clear();
        }
        if !has_row {
            break;
        }
        table.push(&row)?;
    }
    notes.extend(commented.map(|row| Note::CommentedRow { line: row.line }));
    if separator == Separator::Space && layout.start == 0 {
        refuse_qhull_header(&head[0], table.points.count())?;
    }

    let guessed = layout.offer.names.is_empty() && request.keys.is_empty() && !request.is_array;
    let (mut shape, row_starts) = table.finish(request.balls, source.lines.place())?;
    shape.notes.extend(notes);
    if guessed && has_point_attributes(&shape) {
        shape.notes.push(Note::PointAttributes);
    }
    Ok((shape, row_starts))
}

/// Refuses the `first` of `count` rows if it could be the dimension and count of the others.
fn refuse_qhull_header(first: &Record, count: usize) -> Result<()> {
    let pair = [0, 1].map(|index| number::whole(first.field(index)));
    let below = Some(count.saturating_sub(1) as u64);
    if first.len() == 2 && count > 3 && (pair == [Some(2), below] || pair == [below, Some(2)]) {
        invalid!(
            first.place(),
            "{} could be a point, or the dimension and count of the rows below; write 2.0 for a \
             point, or start the line with #",
            quote(&first.text)
        );
    }
    Ok(())
}

/// Whether the points look like a scan: three coordinates, then colours or unit normals.
fn has_point_attributes(shape: &Shape) -> bool {
    matches!(shape.dimension, 6 | 7 | 9 | 10)
        && !shape.coordinates.iter().all(roles::is_byte)
        && shape.points().all(|point| point.last_chunk().copied().is_some_and(roles::is_attribute))
}
