//! NumPy's `.npy`, versions 1 to 3.

mod header;

use self::header::Header;
use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_DIMENSION, MAX_NUMBERS};
use crate::offer::Offer;
use crate::points::{self, Points};
use crate::request::Request;
use crate::source::Input;
use crate::{Array, Format, Scalar, Shape, memory};

pub(crate) fn is_npy(input: &mut Input<'_>) -> Result<bool> {
    Ok(input.head(header::MAGIC.len())? == header::MAGIC)
}

/// Reads an array of shape (count, dimension), or (count,) for points on a line.
pub(super) fn read(mut input: Input<'_>, request: &Request) -> Result<Shape> {
    let header = header::read(&mut input)?;
    if header.scalar == Scalar::Complex {
        invalid!(header.place, "the array is complex, but coordinates are real");
    }
    if header.shape.len() > 2 {
        let axes = header.shape.len();
        invalid!(
            header.place,
            "the array has {axes} axes, but points have two: (count, dimension)"
        );
    }
    let (data, width) = read_data(&mut input, &header)?;
    let mut points = Points::new(&Offer::numbers(width, &[]), request)?.in_cloud();
    for (index, row) in data.chunks_exact(width).enumerate() {
        points.push(row, Place::Element(index as u64))?;
    }
    points.finish(Format::Npy, header.place)
}

pub(crate) fn read_array(mut input: Input<'_>) -> Result<Array> {
    let header = header::read(&mut input)?;
    let (data, width) = read_data(&mut input, &header)?;
    if let Some(at) = data.iter().position(|x| !x.is_finite()) {
        let (place, value) = (Place::Element((at / width) as u64), points::name_of(data[at]));
        invalid!(place, "an entry is {value}, not a finite number");
    }
    Ok(Array {
        format: Format::Npy,
        shape: header.shape.iter().map(|&len| len as usize).collect(),
        scalar: header.scalar,
        data,
        columns: Vec::new(),
        notes: Vec::new(),
        row_starts: Default::default(),
    })
}

/// The numbers in C order, and how many of them make one element along the first axis.
fn read_data(input: &mut Input<'_>, header: &Header) -> Result<(Vec<f64>, usize)> {
    let place = header.place;
    let [count, rest @ ..] = &header.shape[..] else {
        invalid!(place, "the file holds a single number, not an array");
    };
    if header.shape.contains(&0) {
        invalid!(place, "the array is empty: one of its axes has length 0");
    }
    let parts = if header.scalar == Scalar::Complex { 2 } else { 1 };
    let entries = rest.iter().fold(1u64, |product, &len| product.saturating_mul(len));
    let count = limits::check(*count, MAX_COUNT, "elements", place)?;
    let width = parts * limits::check(entries, MAX_DIMENSION, "entries of an element", place)?;
    let total = limits::check(count as u64 * width as u64, MAX_NUMBERS, "numbers", place)?;

    let size = header.primitive.size();
    let (start, mut data) = (input.offset(), Vec::new());
    let cut_short = |end: u64| {
        let found = end.saturating_sub(start) / size as u64;
        invalid!(Place::Byte(end), "the file ends after {found} of the {total} numbers declared")
    };
    match input.size() {
        Some(end) if end < start + total as u64 * size as u64 => return cut_short(end),
        Some(_) => memory::reserve(&mut data, total, place)?,
        None => {}
    }
    while data.len() < total {
        let offset = input.offset();
        let bytes = input.peek(size)?;
        let len = (bytes.len() / size).min(total - data.len());
        if len == 0 {
            return cut_short(offset + bytes.len() as u64);
        }
        memory::reserve(&mut data, len, Place::Byte(offset))?;
        let numbers = bytes.chunks_exact(size).take(len);
        data.extend(numbers.map(|bytes| header.primitive.decode(bytes, header.order)));
        input.consume(len * size);
    }
    if !input.peek(1)?.is_empty() {
        invalid!(Place::Byte(input.offset()), "more data than the {total} numbers declared");
    }
    if header.fortran_order {
        data = to_c_order(&data, &header.shape, parts, place)?;
    }
    Ok((data, width))
}

/// Reorders entries of `parts` numbers each, whose first axis runs fastest.
fn to_c_order(data: &[f64], shape: &[u64], parts: usize, place: Place) -> Result<Vec<f64>> {
    // The length, stride and current index of each axis.
    let mut axes = Vec::new();
    let mut stride = parts;
    for len in shape.iter().map(|&len| len as usize).filter(|&len| len > 1) {
        axes.push((len, stride, 0));
        stride *= len;
    }
    let mut ordered = Vec::new();
    memory::reserve(&mut ordered, data.len(), place)?;
    let mut at = 0;
    while ordered.len() < data.len() {
        ordered.extend_from_slice(&data[at..at + parts]);
        for (len, stride, index) in axes.iter_mut().rev() {
            *index += 1;
            at += *stride;
            if index < len {
                break;
            }
            *index = 0;
            at -= *len * *stride;
        }
    }
    Ok(ordered)
}
