//! UTF-16, recognised and turned into UTF-8.

use std::io::{self, Read};

use super::ByteOrder;

const BLOCK_BYTES: u64 = 1 << 14;

/// The byte order of UTF-16 text, from its mark or else from the zero halves of its letters.
pub(crate) fn byte_order(head: &[u8]) -> Option<ByteOrder> {
    let units = head.as_chunks::<2>().0;
    let latin = |low: usize| {
        let count = units.iter().filter(|unit| unit[low] != 0 && unit[1 - low] == 0).count();
        count >= 2 && 4 * count >= 3 * units.len()
    };
    match head {
        [0xFF, 0xFE, ..] => Some(ByteOrder::Little),
        [0xFE, 0xFF, ..] => Some(ByteOrder::Big),
        _ if latin(0) => Some(ByteOrder::Little),
        _ if latin(1) => Some(ByteOrder::Big),
        _ => None,
    }
}

/// Reads UTF-16 as UTF-8. A broken character becomes U+FFFD, which is part of no number.
pub(super) struct Utf16<R> {
    inner: R,
    order: ByteOrder,
    /// Half of a surrogate pair that the last block ended with.
    carried: Vec<u8>,
    decoded: io::Cursor<String>,
}

impl<R: Read> Utf16<R> {
    pub(super) fn new(inner: R, order: ByteOrder) -> Self {
        Self { inner, order, carried: Vec::new(), decoded: io::Cursor::default() }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let mut block = std::mem::take(&mut self.carried);
        let len = self.inner.by_ref().take(BLOCK_BYTES).read_to_end(&mut block)?;
        let (pairs, odd) = block.as_chunks::<2>();
        let unit = |&pair: &[u8; 2]| match self.order {
            ByteOrder::Little => u16::from_le_bytes(pair),
            ByteOrder::Big => u16::from_be_bytes(pair),
        };
        let mut units: Vec<u16> = pairs.iter().map(unit).collect();
        if len as u64 == BLOCK_BYTES && units.pop_if(|unit| *unit >> 10 == 0x36).is_some() {
            self.carried = block[block.len() - 2..].to_vec();
        }
        let mut text = String::from_utf16_lossy(&units);
        if !odd.is_empty() {
            text.push(char::REPLACEMENT_CHARACTER);
        }
        self.decoded = io::Cursor::new(text);
        Ok(())
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decode_block()?;
        }
        self.decoded.read(buffer)
    }
}
