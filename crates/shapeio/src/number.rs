//! Numbers from text, correctly rounded to `f64`.

use crate::error::{Place, Result, invalid};
use crate::text;

/// The most bytes of a number whose spelling has to be mended.
const MENDED_BYTES: usize = 128;

/// A number with a decimal point or none. NaN and the infinities count as numbers.
#[inline]
pub(crate) fn with_point(word: &[u8]) -> Option<f64> {
    plain(word).or_else(|| mended(word))
}

#[inline]
fn plain(word: &[u8]) -> Option<f64> {
    str::from_utf8(word).ok()?.parse().ok()
}

/// Reads Fortran's `1.0D+00`, the typographic minus, full-width digits and no-break padding.
fn mended(word: &[u8]) -> Option<f64> {
    // Microsoft's C library has its own spellings.
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    if unsigned.starts_with(b"nan(")
        || unsigned.starts_with(b"1.#QNAN")
        || unsigned.starts_with(b"1.#IND")
    {
        return Some(f64::NAN);
    }
    let fortran = || word.windows(2).any(|pair| matches!(pair, [b'D' | b'd', b'+' | b'-']));
    if word.len() > MENDED_BYTES || (word.is_ascii() && !fortran()) {
        return None;
    }
    let mend = |c| match c {
        'D' | 'd' => 'e',
        '\u{2212}' => '-',
        '\u{FF0B}'..='\u{FF19}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        c => c,
    };
    text::decode(word).trim().chars().map(mend).collect::<String>().parse().ok()
}

/// A number with a decimal comma that a digit follows.
pub(crate) fn with_comma(word: &[u8]) -> Option<f64> {
    let comma = word.iter().position(|&byte| byte == b',')?;
    word.get(comma + 1).filter(|byte| byte.is_ascii_digit())?;
    let mut buffer = [0; MENDED_BYTES];
    let copy = buffer.get_mut(..word.len())?;
    copy.copy_from_slice(word);
    copy[comma] = b'.';
    with_point(copy)
}

/// A number with either decimal mark.
#[inline]
pub(crate) fn parse(word: &[u8]) -> Option<f64> {
    with_point(word).or_else(|| with_comma(word))
}

/// A number with either decimal mark, or an error that quotes the word.
#[inline]
pub(crate) fn real(word: &[u8], place: Place) -> Result<f64> {
    match parse(word) {
        Some(value) => Ok(value),
        None => invalid!(place, "{} is not a number", text::quote(word)),
    }
}

/// A whole number in decimal digits alone.
#[inline]
pub(crate) fn whole(word: &[u8]) -> Option<u64> {
    if word.is_empty() {
        return None;
    }
    word.iter().try_fold(0u64, |value, byte| {
        let digit = byte.is_ascii_digit().then(|| u64::from(byte - b'0'))?;
        value.checked_mul(10)?.checked_add(digit)
    })
}

/// The whole number that `word` must be, where `what` says what it stands for.
#[inline]
pub(crate) fn count(word: Option<&[u8]>, what: &str, place: Place) -> Result<u64> {
    let Some(word) = word else { invalid!(place, "the line ends where {what} should be") };
    // Programs that keep everything in one floating-point array write 3 as 3.0.
    let real = || plain(word).filter(|x| (0.0..1e15).contains(x) && x.fract() == 0.0);
    match whole(word).or_else(|| real().map(|x| x as u64)) {
        Some(count) => Ok(count),
        None => invalid!(place, "expected {what}, found {}", text::quote(word)),
    }
}

/// Reads the words of a line into `row`, up to one more than `limit` of them.
pub(crate) fn row<'a>(
    words: impl Iterator<Item = &'a [u8]>,
    limit: usize,
    row: &mut Vec<f64>,
    place: Place,
) -> Result<()> {
    row.clear();
    for word in words.take(limit + 1) {
        crate::memory::push(row, real(word, place)?, place)?;
    }
    Ok(())
}
