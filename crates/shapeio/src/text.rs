//! Words of a line, and a file's text made fit for a message.

use std::borrow::Cow;

/// The most characters of a file's text in a message.
const QUOTED_CHARS: usize = 40;

/// The most bytes of a column name that are kept.
const NAME_BYTES: usize = 256;

/// The words of `text`, which ASCII white space separates.
pub(crate) fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let len = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        let word;
        (word, rest) = rest.split_at(len);
        (len > 0).then_some(word)
    })
}

/// `text` up to its `#` comment, trimmed.
pub(crate) fn uncommented(text: &[u8]) -> &[u8] {
    text[..memchr::memchr(b'#', text).unwrap_or(text.len())].trim_ascii()
}

/// Whether `word` is one of the space-separated `list`, in any case.
pub(crate) fn is_one_of(word: &[u8], list: &str) -> bool {
    list.split(' ').any(|entry| word.eq_ignore_ascii_case(entry.as_bytes()))
}

/// Reads `text` as UTF-8 or, failing that, as Latin-1.
pub(crate) fn decode(text: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(text) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => text.iter().copied().map(char::from).collect(),
    }
}

/// The start of `text`, trimmed and decoded.
pub(crate) fn name(text: &[u8]) -> String {
    let mut len = text.len().min(NAME_BYTES);
    while len > NAME_BYTES - 4 && text.get(len).is_some_and(|byte| byte & 0xC0 == 0x80) {
        len -= 1;
    }
    decode(&text[..len]).trim().to_owned()
}

/// `text` with every character escaped that could break a line, steer a terminal or hide.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let hidden = matches!(c, '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
            || matches!(c, '\u{2066}'..='\u{2069}' | '\u{FEFF}');
        if c.is_control() || hidden {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// `text` shortened, escaped and in quotation marks.
pub(crate) fn quote(text: impl AsRef<[u8]>) -> String {
    let name = name(text.as_ref());
    let start: String = name.chars().take(QUOTED_CHARS).collect();
    let dots = if start.len() < name.len() { "..." } else { "" };
    format!("\"{}{dots}\"", escape(&start))
}

/// "1 field" or "2 fields".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
