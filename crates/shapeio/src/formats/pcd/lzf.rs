//! Lehmann's LZF compression, which PCD uses.

use crate::error::{Place, Result, invalid};
use crate::memory;
use crate::source::Input;

/// Unpacks the next `packed` bytes, which should give `len`.
///
/// The top three bits of a control byte tell what follows. If they are 0, the low five are one less
/// than the length of a literal run. Otherwise they are two less than the length of a copy from
/// earlier output, where 7 means that a further byte adds to it. The low five bits and one more
/// byte are then one less than the distance back.
pub(super) fn unpack(input: &mut Input<'_>, packed: u64, len: usize) -> Result<Vec<u8>> {
    let (end, mut data) = (input.offset() + packed, Vec::new());
    while input.offset() < end {
        let place = Place::Byte(input.offset());
        let control = usize::from(take(input, 1, end)?[0]);
        let (kind, low) = (control >> 5, control & 31);
        if kind == 0 {
            memory::extend(&mut data, take(input, low + 1, end)?, place)?;
        } else {
            let more = if kind == 7 { usize::from(take(input, 1, end)?[0]) } else { 0 };
            let distance = (low << 8) + usize::from(take(input, 1, end)?[0]) + 1;
            let Some(start) = data.len().checked_sub(distance) else {
                invalid!(place, "the compressed data refer to bytes before their start");
            };
            let count = kind + more + 2;
            memory::reserve(&mut data, count, place)?;
            // A copy may overlap its own output, which repeats a short pattern.
            (start..start + count).for_each(|at| data.push(data[at]));
        }
        if data.len() > len {
            invalid!(place, "the compressed data give more than the {len} bytes declared");
        }
    }
    if data.len() < len {
        let found = data.len();
        invalid!(Place::Byte(end), "the compressed data give {found} of the {len} bytes declared");
    }
    Ok(data)
}

fn take<'a>(input: &'a mut Input<'_>, len: usize, end: u64) -> Result<&'a [u8]> {
    let offset = input.offset();
    match input.take(len)? {
        Some(bytes) if offset + len as u64 <= end => Ok(bytes),
        Some(_) => invalid!(Place::Byte(offset), "the compressed data run past their declared end"),
        None => invalid!(Place::Byte(offset), "the file ends within the compressed data"),
    }
}
