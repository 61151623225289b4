//! PCD, the format of the Point Cloud Library (PCL): text, binary, or compressed.

mod header;
mod lzf;

use self::header::{Encoding, Field, Header};
use crate::error::{Place, Result, invalid};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::{ByteOrder, Input, Lines};
use crate::text::{counted, is_one_of, words};
use crate::{Format, Shape, memory, number};

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let has = |lines: usize, list| {
        head.iter().take(lines).any(|line| words(line).next().is_some_and(|w| is_one_of(w, list)))
    };
    has(2, "FIELDS COLUMNS") && has(10, "WIDTH POINTS")
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let header = header::read(&mut lines)?;
    // A column is a field. Of a field with several values, such as a histogram, it is the first.
    let names: Vec<&str> = header.fields.iter().map(|field| field.name.as_str()).collect();
    let Some(mut offer) = Offer::of_cloud(&names, request)? else {
        invalid!(lines.place(), "the points have no fields x and y; choose the columns");
    };
    for (numeric, field) in offer.numeric.iter_mut().zip(&header.fields) {
        *numeric &= field.count == 1 && !field.is_padding();
    }
    let mut points = Points::new(&offer, request)?.in_cloud();
    let end = match header.encoding {
        Encoding::Text => read_text(lines, &header, &mut points)?,
        Encoding::Binary => read_binary(lines.into_input(), &header, &mut points)?,
        Encoding::Compressed => read_compressed(lines.into_input(), &header, &mut points)?,
    };
    points.finish(Format::Pcd, end)
}

/// Where each field starts within a point, if each takes up `len`; and the length of a point.
fn layout(fields: &[Field], len: impl Fn(&Field) -> usize) -> (Vec<usize>, usize) {
    let mut total = 0;
    let mut start = |field| {
        total += len(field);
        total - len(field)
    };
    (fields.iter().map(&mut start).collect(), total)
}

fn bytes(field: &Field) -> usize {
    field.count * field.primitive.size()
}

fn read_text(mut lines: Lines<'_>, header: &Header, points: &mut Points) -> Result<Place> {
    let (starts, width) = layout(&header.fields, |field| field.count);
    for index in 0..header.points {
        lines.advance_to_item(index, header.points, "points")?;
        let (place, mut row) = (lines.place(), Vec::new());
        for word in words(lines.text()).take_while(|word| word[0] != b'#').take(width + 1) {
            memory::push(&mut row, word, place)?;
        }
        if row.len() != width {
            let found = counted(words(lines.content()).count(), "value");
            invalid!(place, "point {} has {found}, but should have {width}", index + 1);
        }
        points.push_with(place, |column| number::real(row[starts[column.position - 1]], place))?;
    }
    lines.require_end()?;
    Ok(lines.place())
}

fn read_binary(mut input: Input<'_>, header: &Header, points: &mut Points) -> Result<Place> {
    let (starts, len) = layout(&header.fields, bytes);
    for index in 0..header.points {
        let place = Place::Byte(input.offset());
        let Some(point) = input.take(len)? else {
            invalid!(place, "the file ends after {index} of the {} points declared", header.points);
        };
        points.push_with(place, |column| {
            let field = column.position - 1;
            Ok(header.fields[field].primitive.decode(&point[starts[field]..], ByteOrder::Little))
        })?;
    }
    require_end(input)
}

fn read_compressed(mut input: Input<'_>, header: &Header, points: &mut Points) -> Result<Place> {
    let place = Place::Byte(input.offset());
    let Some(sizes) = input.take(8)? else {
        invalid!(place, "the file ends before the sizes of the compressed data");
    };
    let [packed, unpacked] =
        [0, 4].map(|at| u32::from_le_bytes(std::array::from_fn(|i| sizes[at + i])));
    // PCL leaves the padding out of compressed data.
    let tight = layout(&header.fields, |field| if field.is_padding() { 0 } else { bytes(field) });
    let fits = |(_, len): &(_, usize)| *len as u64 * header.points as u64 == u64::from(unpacked);
    let Some((starts, _)) = [layout(&header.fields, bytes), tight].into_iter().find(fits) else {
        invalid!(place, "{unpacked} bytes of data are not the {} points declared", header.points);
    };
    if let Some(padding) =
        points.columns().iter().find(|c| header.fields[c.position - 1].is_padding())
    {
        invalid!(place, "column {padding} is only padding");
    }
    let data = lzf::unpack(&mut input, packed.into(), unpacked as usize)?;
    for index in 0..header.points {
        points.push_with(Place::Element(index as u64), |column| {
            let field = &header.fields[column.position - 1];
            let at = starts[column.position - 1] * header.points + index * bytes(field);
            Ok(field.primitive.decode(&data[at..], ByteOrder::Little))
        })?;
    }
    require_end(input)
}

/// Checks that only padding follows the data. PCL fills the last page of memory with zeros.
fn require_end(mut input: Input<'_>) -> Result<Place> {
    let end = Place::Byte(input.offset());
    loop {
        let rest = input.peek(1)?;
        if rest.iter().any(|byte| !b"\0\r\n".contains(byte)) {
            invalid!(end, "more data than the header's counts declare");
        }
        match rest.len() {
            0 => return Ok(end),
            len => input.consume(len),
        }
    }
}
