//! Rows as CSV, `.npy` or a crystal file.

use super::args::Format;
use super::columns::Columns;
use crate::cli::table::tuple;
use crate::{Layout, ProductName};

/// The most bytes that a number and its separator take in text.
pub(super) const MAX_CELL: usize = 25;

pub(super) fn header(format: Format, columns: Columns, space: &ProductName, count: u64) -> Vec<u8> {
    match format {
        Format::Csv => (columns.names(space).join(",") + "\n").into_bytes(),
        Format::Npy => npy_header(columns.layout(), count),
        Format::Cry => format!("{count}\n").into_bytes(),
    }
}

/// A lower bound on the size of the output.
pub(super) fn least_bytes(format: Format, columns: Columns, count: u64) -> u128 {
    let cell = if format == Format::Npy { size_of::<f64>() } else { "0.0,".len() };
    u128::from(count) * (columns.len() * cell) as u128
}

/// Version 1.0, in this machine's byte order, so that rows are written as they lie in memory.
fn npy_header(layout: Layout, count: u64) -> Vec<u8> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    let order = if cfg!(target_endian = "little") { '<' } else { '>' };
    let scalar = if layout.is_complex() { "c16" } else { "f8" };
    let shape = tuple(count, &layout.axes());
    let fields =
        format!("{{'descr': '{order}{scalar}', 'fortran_order': False, 'shape': {shape}, }}");
    // The data start at a multiple of 64 bytes, after a line end.
    let start = MAGIC.len() + size_of::<u16>();
    let len = (start + fields.len() + 1).next_multiple_of(64) - start;
    let padded = format!("{fields:width$}\n", width = len - 1);
    [MAGIC, &(len as u16).to_le_bytes(), padded.as_bytes()].concat()
}

/// Appends `count` rows, in the shortest digits that read back exactly.
pub(super) fn push_text(rows: &[f64], count: usize, separator: u8, text: &mut Vec<u8>) {
    if rows.is_empty() {
        return text.resize(text.len() + count, b'\n');
    }
    text.reserve(rows.len() * MAX_CELL);
    let mut digits = zmij::Buffer::new();
    for row in rows.chunks_exact(rows.len() / count) {
        for &value in row {
            text.extend_from_slice(digits.format(value).as_bytes());
            text.push(separator);
        }
        text.pop();
        text.push(b'\n');
    }
}
