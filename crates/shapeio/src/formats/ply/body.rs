//! The values that follow a PLY header, as text or in binary.

use crate::error::{Place, Result, invalid};
use crate::number;
use crate::source::{ByteOrder, Input, Lines, Primitive};
use crate::text::{quote, words};

use super::header::Element;

pub(super) trait Body {
    /// Starts on item `index` of `element`, and returns its place.
    fn begin(&mut self, element: &Element, index: usize) -> Result<Place>;
    /// The item's next value, unless the item or the file is cut short.
    fn value(&mut self, primitive: Primitive) -> Result<Option<f64>>;
    /// Passes over a value, and says whether it was there.
    fn skip(&mut self, primitive: Primitive) -> Result<bool> {
        Ok(self.value(primitive)?.is_some())
    }
    /// What to say of an item that is cut short.
    fn shortage(&self, element: &Element, index: usize) -> String;
    /// Checks that the item has no more values.
    fn end(&mut self, _element: &Element, _index: usize) -> Result<()> {
        Ok(())
    }
    /// Checks that the file has no more items, and returns the place of its end.
    fn finish(&mut self) -> Result<Place>;
}

fn item(element: &Element, index: usize) -> String {
    format!("{} {} of {}", quote(&element.name), index + 1, element.count)
}

/// One item a line.
pub(super) struct Text<'a> {
    pub(super) lines: Lines<'a>,
    /// The bytes of the line that have been read.
    pub(super) read: usize,
}

impl Text<'_> {
    #[inline]
    fn word(&mut self) -> Option<&[u8]> {
        let line = self.lines.text();
        let rest = line[self.read..].trim_ascii_start();
        let word = words(rest).next().filter(|word| word[0] != b'#')?;
        self.read = line.len() - rest.len() + word.len();
        Some(word)
    }
}

impl Body for Text<'_> {
    fn begin(&mut self, element: &Element, index: usize) -> Result<Place> {
        if !self.lines.advance_to_content()? {
            invalid!(self.lines.place(), "the file ends before {}", item(element, index));
        }
        self.read = 0;
        Ok(self.lines.place())
    }

    #[inline]
    fn value(&mut self, _: Primitive) -> Result<Option<f64>> {
        let place = self.lines.place();
        let parse =
            |word| number::whole(word).map_or_else(|| number::real(word, place), |n| Ok(n as f64));
        self.word().map(parse).transpose()
    }

    fn skip(&mut self, _: Primitive) -> Result<bool> {
        Ok(self.word().is_some())
    }

    fn shortage(&self, element: &Element, index: usize) -> String {
        format!("{} has fewer values than declared", item(element, index))
    }

    fn end(&mut self, element: &Element, index: usize) -> Result<()> {
        if self.word().is_some() {
            invalid!(self.lines.place(), "{} has more values than declared", item(element, index));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<Place> {
        self.lines.require_end()?;
        Ok(self.lines.place())
    }
}

pub(super) struct Binary<'a> {
    pub(super) input: Input<'a>,
    pub(super) order: ByteOrder,
}

impl Body for Binary<'_> {
    fn begin(&mut self, _: &Element, _: usize) -> Result<Place> {
        Ok(Place::Byte(self.input.offset()))
    }

    #[inline]
    fn value(&mut self, primitive: Primitive) -> Result<Option<f64>> {
        Ok(self.input.take(primitive.size())?.map(|bytes| primitive.decode(bytes, self.order)))
    }

    fn shortage(&self, element: &Element, index: usize) -> String {
        format!("the file ends within {}", item(element, index))
    }

    fn finish(&mut self) -> Result<Place> {
        let end = Place::Byte(self.input.offset());
        if !matches!(self.input.head(3)?, b"" | b"\n" | b"\r\n") {
            invalid!(end, "more data than the header's counts declare");
        }
        Ok(end)
    }
}
