//! The header of a PLY file, which declares its elements and their properties.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::number;
use crate::source::{ByteOrder, Lines, Primitive};
use crate::text::{self, is_one_of, quote, words};

/// The most elements and properties that a header may declare.
const MAX_DECLARATIONS: usize = 1 << 16;

pub(super) struct Header {
    /// `None` for text.
    pub(super) order: Option<ByteOrder>,
    pub(super) elements: Vec<Element>,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: usize,
    pub(super) properties: Vec<Property>,
    pub(super) place: Place,
}

pub(super) struct Property {
    pub(super) name: String,
    /// For a list, the type of its length.
    pub(super) length: Option<Primitive>,
    pub(super) value: Primitive,
}

pub(super) fn read(lines: &mut Lines<'_>) -> Result<Header> {
    if !lines.advance_to_content()? || !is_one_of(lines.content(), "ply") {
        invalid!(lines.place(), "expected the keyword \"ply\", found {}", quote(lines.text()));
    }
    let (mut order, mut elements, mut declarations) = (None, Vec::<Element>::new(), 0);
    loop {
        if !lines.advance_to_content()? {
            invalid!(lines.place(), "the file ends before \"end_header\"");
        }
        let (place, mut words) = (lines.place(), words(lines.text()));
        let mut next = || words.next().unwrap_or_default();
        let keyword = next();
        match text::name(keyword).to_ascii_lowercase().as_str() {
            "end_header" => break,
            word if word.starts_with("comment") || word == "obj_info" => continue,
            "format" => order = Some(byte_order(next(), place)?),
            "element" => {
                let name = text::name(next()).to_ascii_lowercase();
                let count = number::count(words.next(), "the number of elements", place)?;
                let things = format!("{} elements", quote(&name));
                let count = limits::check(count, MAX_COUNT, &things, place)?;
                elements.push(Element { name, count, properties: Vec::new(), place });
            }
            "property" => {
                let (length, value) = match next() {
                    word if is_one_of(word, "list") => (Some(primitive(next(), place)?), next()),
                    word => (None, word),
                };
                let value = primitive(value, place)?;
                let Some(element) = elements.last_mut() else {
                    invalid!(place, "a property comes before any element");
                };
                element.properties.push(Property { name: text::name(next()), length, value });
            }
            // Old versions of Blender write a comment without its keyword.
            "created" => continue,
            _ => invalid!(
                place,
                "expected a declaration or \"end_header\", found {}",
                quote(keyword)
            ),
        }
        declarations += 1;
        limits::check(declarations, MAX_DECLARATIONS, "declarations", place)?;
    }
    let Some(order) = order else { invalid!(lines.place(), "the header has no \"format\" line") };
    Ok(Header { order, elements })
}

fn byte_order(word: &[u8], place: Place) -> Result<Option<ByteOrder>> {
    Ok(match text::name(word).to_ascii_lowercase().as_str() {
        "ascii" => None,
        "binary_little_endian" => Some(ByteOrder::Little),
        "binary_big_endian" => Some(ByteOrder::Big),
        _ => invalid!(place, "{} is not a PLY format", quote(word)),
    })
}

fn primitive(word: &[u8], place: Place) -> Result<Primitive> {
    Ok(match text::name(word).to_ascii_lowercase().as_str() {
        "char" | "int8" => Primitive::I8,
        "short" | "int16" => Primitive::I16,
        "int" | "int32" => Primitive::I32,
        "int64" => Primitive::I64,
        "uchar" | "uint8" => Primitive::U8,
        "ushort" | "uint16" => Primitive::U16,
        "uint" | "uint32" => Primitive::U32,
        "uint64" => Primitive::U64,
        "half" | "float16" => Primitive::F16,
        "float" | "float32" => Primitive::F32,
        "double" | "float64" => Primitive::F64,
        _ => invalid!(place, "{} is not a PLY type", quote(word)),
    })
}
