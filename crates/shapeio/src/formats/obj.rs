//! Wavefront OBJ: its `v` and `f` statements.

use crate::error::{Place, Result, invalid};
use crate::faces::Faces;
use crate::limits::MAX_COUNT;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{self, counted, is_one_of, quote, words};
use crate::{Format, Shape, number};

/// Statements that say nothing about the surface. Any other is taken for a damaged line.
const IGNORED: &str = "vt vn g s o usemtl l p mtllib vp vc mg usemap maplib lod bevel c_interp \
    d_interp shadow_obj trace_obj ctech stech cstype deg bmat step curv curv2 parm end";

pub(super) fn resembles(head: &[&[u8]]) -> bool {
    let mut keywords = head.iter().filter_map(|line| words(line).next());
    keywords.clone().any(|word| word == b"v")
        && keywords.next().is_some_and(|word| word == b"v" || is_one_of(word, IGNORED))
        // A table may label its rows with letters too.
        && head.iter().take(8).all(|line| match words(line).next() {
            Some(b"v" | b"f") => true,
            word => word.is_some_and(|word| is_one_of(word, IGNORED) || word[0].is_ascii_digit()),
        })
}

struct Mesh {
    points: Points,
    faces: Faces,
    /// The highest vertex that a face has named, counted from 1, and where. It may come later.
    highest: (u64, Place),
    row: Vec<f64>,
}

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let mut mesh = Mesh {
        points: Points::in_space(request)?.in_cloud(),
        faces: Faces::default(),
        highest: (0, Place::File),
        row: Vec::new(),
    };
    let mut joined = Vec::new();
    while lines.advance_to_content()? {
        let (place, content) = (lines.place(), lines.content());
        // A backslash that ends a name or a Windows path continues nothing.
        if !(content.ends_with(b"\\") && is_continued(content)) {
            mesh.statement(content, place)?;
            continue;
        }
        joined.clear();
        while lines.content().ends_with(b"\\") {
            let start = joined.len();
            lines.append_to(&mut joined)?;
            let indent = lines.text().len() - lines.text().trim_ascii_start().len();
            joined.truncate(start + indent + lines.content().len());
            joined[start + indent + lines.content().len() - 1] = b' ';
            if !lines.advance()? {
                invalid!(lines.place(), "the file ends in the middle of a continued line");
            }
        }
        lines.append_to(&mut joined)?;
        mesh.statement(text::uncommented(&joined), place)?;
    }
    let (highest, place) = mesh.highest;
    if highest > mesh.points.count() as u64 {
        let count = mesh.points.count();
        invalid!(place, "face index {highest} is out of range: there are {count} vertices");
    }
    mesh.faces.finish(mesh.points, Format::Obj, lines.place())
}

fn is_continued(content: &[u8]) -> bool {
    let named = words(content).next().is_some_and(|word| is_one_of(word, "o g usemtl mtllib"));
    !named || content.ends_with(b" \\")
}

impl Mesh {
    fn statement(&mut self, text: &[u8], place: Place) -> Result<()> {
        let mut words = words(text);
        match words.next() {
            Some(b"v" | b"V") => self.vertex(words, place),
            Some(b"f" | b"F" | b"fo") => self.face(words, place),
            Some(b"surf") => invalid!(place, "free-form surfaces are not read; export polygons"),
            Some(word) if !is_one_of(word, IGNORED) => {
                invalid!(place, "{} is not an OBJ statement", quote(word))
            }
            _ => Ok(()),
        }
    }

    /// x, y and z, then perhaps a weight or a colour.
    fn vertex<'a>(
        &mut self,
        words: impl Iterator<Item = &'a [u8]> + Clone,
        place: Place,
    ) -> Result<()> {
        number::row(words.clone(), 7, &mut self.row, place)?;
        if !matches!(self.row.len(), 3 | 4 | 6 | 7) {
            let found = counted(words.count(), "number");
            invalid!(place, "the vertex has {found}, not x, y, z and perhaps a weight or a colour");
        }
        self.points.push(&self.row, place)
    }

    fn face<'a>(&mut self, words: impl Iterator<Item = &'a [u8]>, place: Place) -> Result<()> {
        let count = self.points.count() as u64;
        let mut corners = 0;
        for word in words {
            let vertex = word.split(|&byte| byte == b'/').next().unwrap_or_default();
            let backward = vertex.strip_prefix(b"-");
            let index = match number::whole(backward.unwrap_or(vertex)) {
                None => invalid!(place, "expected a face index, found {}", quote(word)),
                Some(0) => invalid!(place, "face index 0 is out of range: OBJ counts from 1"),
                Some(index) if backward.is_none() => index,
                Some(back) if back <= count => count + 1 - back,
                Some(back) => {
                    invalid!(
                        place,
                        "face index -{back} is out of range: {count} vertices precede it"
                    )
                }
            };
            if index > self.highest.0 {
                self.highest = (index, place);
            }
            self.faces.corner(index.min(MAX_COUNT as u64) - 1, MAX_COUNT, place)?;
            corners += 1;
        }
        if corners < 3 {
            invalid!(place, "the face has {}, but needs at least 3", counted(corners, "corner"));
        }
        self.faces.close(place)
    }
}
