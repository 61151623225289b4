//! The header of a PCD file: lines of a keyword and its values, up to `DATA`.

use crate::error::{Place, Result, invalid};
use crate::limits::{self, MAX_COUNT, MAX_DIMENSION};
use crate::source::{Lines, Primitive};
use crate::text::{self, is_one_of, quote, words};
use crate::{memory, number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    /// One point after another.
    Binary,
    /// One field after another, each for all the points, and then compressed.
    Compressed,
}

pub(super) struct Field {
    pub(super) name: String,
    /// `f32` if a text file does not say.
    pub(super) primitive: Primitive,
    /// How many values each point has of it.
    pub(super) count: usize,
}

impl Field {
    /// Whether it only fills a gap in the writer's memory layout.
    pub(super) fn is_padding(&self) -> bool {
        self.name == "_"
    }
}

pub(super) struct Header {
    pub(super) fields: Vec<Field>,
    pub(super) points: usize,
    pub(super) encoding: Encoding,
}

/// The values of one keyword, one for each field, and their place.
type List<T> = Option<(Vec<T>, Place)>;

pub(super) fn read(lines: &mut Lines<'_>) -> Result<Header> {
    let (mut names, mut sizes, mut types, mut counts) = (None, None, None, None);
    let (mut width, mut height, mut points) = (None, 1, None);
    let encoding = loop {
        if !lines.advance_to_content()? {
            invalid!(lines.place(), "the file ends before the line DATA");
        }
        let (place, mut words) = (lines.place(), words(lines.content()));
        let keyword = words.next().unwrap_or_default();
        let whole = |word| number::count(word, "a count", place);
        match &keyword.to_ascii_uppercase()[..] {
            b"VERSION" | b"VIEWPOINT" => {}
            b"FIELDS" | b"COLUMNS" => names = list(words, place, |word| Ok(text::name(word)))?,
            b"SIZE" => sizes = list(words, place, |word| whole(Some(word)))?,
            b"TYPE" => types = list(words, place, |word| Ok(word[0].to_ascii_uppercase()))?,
            b"COUNT" => counts = list(words, place, |word| whole(Some(word)))?,
            b"WIDTH" => width = Some(whole(words.next())?),
            b"HEIGHT" => height = whole(words.next())?,
            b"POINTS" => points = Some(whole(words.next())?),
            b"DATA" => match words.next().unwrap_or_default() {
                word if is_one_of(word, "ascii") => break Encoding::Text,
                word if is_one_of(word, "binary") => break Encoding::Binary,
                word if is_one_of(word, "binary_compressed") => break Encoding::Compressed,
                word => invalid!(
                    place,
                    "DATA is {}, not ascii, binary or binary_compressed",
                    quote(word)
                ),
            },
            _ => invalid!(place, "{} is not a keyword of a PCD header", quote(keyword)),
        }
    };

    let place = lines.place();
    let Some(points) = points.or(width.map(|width: u64| width.saturating_mul(height))) else {
        invalid!(place, "the header has neither POINTS nor WIDTH");
    };
    let points = limits::check(points, MAX_COUNT, "points", place)?;
    let Some((names, _)) = names else { invalid!(place, "the header has no FIELDS") };
    if encoding != Encoding::Text && (sizes.is_none() || types.is_none()) {
        invalid!(place, "binary data need both SIZE and TYPE in the header");
    }
    let sizes = or_default(sizes, 4, names.len())?;
    let (types, counts) =
        (or_default(types, b'F', names.len())?, or_default(counts, 1, names.len())?);
    let total = counts.iter().fold(0, |total: u64, &count| total.saturating_add(count.max(1)));
    limits::check(total, MAX_DIMENSION, "values of a point", place)?;

    let mut fields = Vec::new();
    for (index, name) in names.into_iter().enumerate() {
        let Some(primitive) = primitive(types[index], sizes[index]) else {
            let (name, kind, size) = (quote(name), quote([types[index]]), sizes[index]);
            invalid!(
                place,
                "the field {name} has the type {kind} and size {size}, which is no number"
            );
        };
        // Early versions of PCL wrote 0 for a single value.
        memory::push(
            &mut fields,
            Field { name, primitive, count: counts[index].max(1) as usize },
            place,
        )?;
    }
    Ok(Header { fields, points, encoding })
}

fn list<'a, T>(
    words: impl Iterator<Item = &'a [u8]>,
    place: Place,
    parse: impl Fn(&'a [u8]) -> Result<T>,
) -> Result<List<T>> {
    let mut values = Vec::new();
    for word in words {
        limits::check(values.len() as u64 + 1, MAX_DIMENSION, "fields", place)?;
        memory::push(&mut values, parse(word)?, place)?;
    }
    Ok(Some((values, place)))
}

fn or_default<T: Clone>(list: List<T>, default: T, len: usize) -> Result<Vec<T>> {
    match list {
        None => Ok(vec![default; len]),
        Some((values, _)) if values.len() == len => Ok(values),
        Some((values, place)) => {
            invalid!(
                place,
                "the line has {}, but FIELDS has {len}",
                text::counted(values.len(), "value")
            )
        }
    }
}

fn primitive(kind: u8, size: u64) -> Option<Primitive> {
    use Primitive::{F16, F32, F64, I8, I16, I32, I64, U8, U16, U32, U64};
    let family: &[Primitive] = match kind {
        b'I' => &[I8, I16, I32, I64],
        b'U' => &[U8, U16, U32, U64],
        b'F' => &[F16, F32, F64],
        _ => &[],
    };
    family.iter().copied().find(|primitive| primitive.size() as u64 == size)
}
