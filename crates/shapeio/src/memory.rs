//! Growing buffers so that exhausted memory is an error and not an abort.

use crate::error::{Fault, Place, Result};

/// Makes room for `more` items.
#[inline]
pub(crate) fn reserve<T>(buffer: &mut Vec<T>, more: usize, place: Place) -> Result<()> {
    // Where doubling fails, a smaller step may still fit.
    if buffer.try_reserve(more).is_ok()
        || buffer.try_reserve_exact(more.max(buffer.len() / 8)).is_ok()
    {
        return Ok(());
    }
    Err(exhausted(buffer.len().saturating_add(more).saturating_mul(size_of::<T>()), place))
}

#[inline]
pub(crate) fn push<T>(buffer: &mut Vec<T>, item: T, place: Place) -> Result<()> {
    reserve(buffer, 1, place)?;
    buffer.push(item);
    Ok(())
}

#[inline]
pub(crate) fn extend<T: Copy>(buffer: &mut Vec<T>, items: &[T], place: Place) -> Result<()> {
    reserve(buffer, items.len(), place)?;
    buffer.extend_from_slice(items);
    Ok(())
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>, place: Place) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    reserve(&mut buffer, items.len(), place)?;
    buffer.extend(items);
    Ok(buffer)
}

#[cold]
pub(crate) fn exhausted(bytes: usize, place: Place) -> Fault {
    let mebibytes = bytes.div_ceil(1 << 20);
    Fault::too_large(place, format!("out of memory: no room for a buffer of {mebibytes} MiB"))
}
