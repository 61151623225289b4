//! Files that are compressed by gzip.

use std::io::{self, Cursor, Read};

use flate2::bufread::MultiGzDecoder;

use crate::error::{Fault, Place, Result, invalid};
use crate::limits::MAX_UNPACKED_BYTES;
use crate::memory;

/// The signature, and the only method of compression that there is.
pub(super) const MAGIC: &[u8] = b"\x1F\x8B\x08";

/// The bytes that are read or unpacked at a time.
const BLOCK_BYTES: usize = 1 << 18;

/// The content of a gzip `file`, and its size. `packed_size` is that of the file, if it is known.
///
/// Only the compressed bytes are held in memory. A first pass decompresses them just to count the
/// result, so a file that is damaged or too large is refused before any parser works on it.
pub(super) fn unpack(
    mut file: impl Read,
    packed_size: Option<u64>,
) -> Result<(MultiGzDecoder<Cursor<Vec<u8>>>, u64)> {
    // Packing adds next to nothing to data that it cannot shorten.
    check(packed_size.unwrap_or(0))?;
    let (mut packed, mut block) = (Vec::new(), vec![0; BLOCK_BYTES]);
    loop {
        match file.read(&mut block) {
            Ok(0) => break,
            Ok(len) => memory::extend(&mut packed, &block[..len], Place::File)?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
        check(packed.len() as u64)?;
    }
    let (mut content, mut size) = (MultiGzDecoder::new(&packed[..]), 0);
    loop {
        match content.read(&mut block) {
            Ok(0) => break,
            Ok(len) => size += len as u64,
            Err(error) => invalid!(Place::File, "the gzip file is damaged or cut short: {error}"),
        }
        check(size)?;
    }
    Ok((MultiGzDecoder::new(Cursor::new(packed)), size))
}

fn check(size: u64) -> Result<()> {
    if size > MAX_UNPACKED_BYTES {
        let limit = MAX_UNPACKED_BYTES >> 30;
        let cause = format!("the gzip file unpacks to more than the limit of {limit} GiB");
        return Err(Fault::too_large(Place::File, cause));
    }
    Ok(())
}
