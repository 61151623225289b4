//! A buffered stream of bytes that can be looked into before it is consumed.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::gzip;
use super::utf16::{self, Utf16};
use crate::error::{Fault, Place, Result, invalid};
use crate::limits::MAX_FILE_BYTES;
use crate::memory;

const BLOCK_BYTES: usize = 1 << 16;

pub(crate) struct Input<'a> {
    reader: Box<dyn Read + 'a>,
    /// `buffer[start..end]` is read and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// The bytes that came before `buffer`.
    passed: u64,
    /// The size of the whole, which a pipe does not tell.
    size: Option<u64>,
    exhausted: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        if path.is_dir() {
            let cause = "this is a directory, not a file";
            return Err(io::Error::new(io::ErrorKind::IsADirectory, cause).into());
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let size = Some(metadata.len()).filter(|&size| metadata.is_file() && size > 0);
        Self::new(Box::new(file), size)?.unpacked()
    }

    pub(crate) fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::new(Box::new(bytes), Some(bytes.len() as u64))?.unpacked()
    }

    /// The content of a gzip file, or any other input as it is.
    fn unpacked(mut self) -> Result<Self> {
        if self.head(gzip::MAGIC.len())? != gzip::MAGIC {
            return Ok(self);
        }
        let at_hand = io::Cursor::new(self.buffer[..self.end].to_vec());
        let (content, size) = gzip::unpack(at_hand.chain(self.reader), self.size)?;
        Self::new(Box::new(content), Some(size))
    }

    fn new(reader: Box<dyn Read + 'a>, size: Option<u64>) -> Result<Self> {
        check_size(size.unwrap_or(0))?;
        let block = size.map_or(BLOCK_BYTES, |size| (size + 1).min(BLOCK_BYTES as u64) as usize);
        let buffer = vec![0; block];
        let mut input =
            Self { reader, buffer, start: 0, end: 0, passed: 0, size, exhausted: false };
        if input.peek(1)?.is_empty() {
            invalid!(Place::File, "the file is empty");
        }
        Ok(input)
    }

    pub(crate) fn size(&self) -> Option<u64> {
        self.size
    }

    /// The number of bytes consumed.
    pub(crate) fn offset(&self) -> u64 {
        self.passed + self.start as u64
    }

    /// The bytes at hand: at least `len` of them, unless the input ends first.
    #[inline]
    pub(crate) fn peek(&mut self, len: usize) -> Result<&[u8]> {
        while self.end - self.start < len && !self.exhausted {
            self.refill()?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    /// Exactly the next `len` bytes, or all that are left.
    pub(crate) fn head(&mut self, len: usize) -> Result<&[u8]> {
        let bytes = self.peek(len)?;
        Ok(&bytes[..len.min(bytes.len())])
    }

    /// Consumes `len` of the bytes at hand.
    #[inline]
    pub(crate) fn consume(&mut self, len: usize) {
        self.start += len;
    }

    /// The last `len` bytes consumed, provided that nothing was peeked since.
    #[inline]
    pub(crate) fn consumed(&self, len: usize) -> &[u8] {
        &self.buffer[self.start - len..self.start]
    }

    /// Consumes and returns `len` bytes, if so many are left.
    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<Option<&[u8]>> {
        if self.peek(len)?.len() < len {
            return Ok(None);
        }
        self.consume(len);
        Ok(Some(self.consumed(len)))
    }

    /// Everything from `back` bytes before the next one. Those must be at hand, as for
    /// [`consumed`](Self::consumed), and stay so.
    pub(crate) fn rest_from(&mut self, back: usize) -> Result<&[u8]> {
        self.start -= back;
        self.peek(usize::MAX)?;
        self.start += back;
        Ok(&self.buffer[self.start - back..self.end])
    }

    /// Drops a byte-order mark, and turns UTF-16 into UTF-8 from here on.
    pub(crate) fn decode_text(&mut self) -> Result<()> {
        if let Some(order) = utf16::byte_order(self.head(64)?) {
            let at_hand = io::Cursor::new(self.buffer[self.start..self.end].to_vec());
            let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
            self.reader = Box::new(Utf16::new(at_hand.chain(rest), order));
            (self.end, self.exhausted) = (self.start, false);
        }
        while self.peek(3)?.starts_with("\u{FEFF}".as_bytes()) {
            self.consume(3);
        }
        Ok(())
    }

    #[inline(never)]
    fn refill(&mut self) -> Result<()> {
        if self.end == self.buffer.len() {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                self.passed += self.start as u64;
                (self.start, self.end) = (0, self.end - self.start);
            } else {
                let place = Place::Byte(self.offset());
                memory::reserve(&mut self.buffer, BLOCK_BYTES, place)?;
                self.buffer.resize(self.end + BLOCK_BYTES, 0);
            }
        }
        match self.reader.read(&mut self.buffer[self.end..]) {
            Ok(0) => self.exhausted = true,
            Ok(len) => self.end += len,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
        check_size(self.passed + self.end as u64)
    }
}

fn check_size(size: u64) -> Result<()> {
    if size > MAX_FILE_BYTES {
        let cause = format!("{size} bytes exceed the limit of {} GiB", MAX_FILE_BYTES >> 30);
        return Err(Fault::too_large(Place::File, cause));
    }
    Ok(())
}
