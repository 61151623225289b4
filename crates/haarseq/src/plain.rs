//! Names and numbers as plain text for people.

use intgeo::Estimate;

/// The digits of a closed form. Rounding in its sums can reach the next few.
const EXACT_DIGITS: usize = 10;

/// `text` with U+FFFD for each character that would steer a terminal, reorder a
/// line or be illegal in XML.
pub(crate) fn plain(text: &str) -> String {
    let is_unsafe = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    text.replace(is_unsafe, "\u{fffd}")
}

/// `value` rounded to some significant digits, without trailing zeros.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-4..1e10).contains(&f64::abs(value)) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A count and its noun.
pub(crate) fn counted(count: usize, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

/// An estimate with the digits that its error supports.
pub(crate) fn digits(estimate: &Estimate) -> String {
    if estimate.error > 0.0 { estimate.to_string() } else { rounded(estimate.value, EXACT_DIGITS) }
}
