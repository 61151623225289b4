//! The vertices and faces of an OFF file.
//!
//! Most files give each a line, where further numbers are a colour or a normal. But the format lets
//! line breaks fall anywhere. So at the first line that is not just one vertex or face, the rest
//! is tried as a flow of numbers, which must then meet the counts exactly.

use super::header::Header;
use crate::error::{Place, Result, invalid};
use crate::faces::Faces;
use crate::points::Points;
use crate::source::{Lines, split_lines};
use crate::text::{counted, uncommented, words};
use crate::{memory, number};

/// The most numbers that follow a vertex: a normal, a colour and texture coordinates.
const ATTRIBUTES: usize = 9;

/// A number after a face starts another face only in this range. A colour is more often outside
/// it, and then the file need not be held in memory to tell.
const USUAL_CORNERS: std::ops::RangeInclusive<u64> = 3..=12;

pub(super) struct Body<'a> {
    pub(super) header: &'a Header,
    pub(super) points: Points,
    pub(super) faces: Faces,
    /// Whether the rest may still turn out to be a flow of numbers.
    pub(super) may_flow: bool,
}

impl Body<'_> {
    pub(super) fn read_lines(&mut self, lines: &mut Lines<'_>) -> Result<()> {
        let &Header { vertices, faces, cells, attributes, .. } = self.header;
        let needed = self.vertex_len();
        let (mut row, mut width) = (Vec::new(), needed);
        for index in 0..vertices {
            lines.advance_to_item(index, vertices, "vertices")?;
            let place = lines.place();
            number::row(words(lines.content()), needed + ATTRIBUTES, &mut row, place)?;
            if row.len() != needed && !attributes && self.try_flow(lines, faces)? {
                return Ok(());
            }
            let fits = (needed..=needed + ATTRIBUTES).contains(&row.len());
            // Some programs write colours without declaring them, but then on every vertex.
            if fits && (attributes || (index == 0 && row.len() >= needed + 3)) {
                width = row.len();
            }
            if row.len() != width {
                let (vertex, found) =
                    (index + 1, counted(words(lines.content()).count(), "number"));
                invalid!(
                    place,
                    "vertex {vertex} of {vertices} has {found}, but should have {width}"
                );
            }
            self.vertex(&mut row, place)?;
        }
        for index in 0..faces {
            lines.advance_to_item(index, faces, "faces")?;
            if self.may_flow
                && is_irregular(lines.content())
                && self.try_flow(lines, faces - index)?
            {
                return Ok(());
            }
            let (place, mut words) = (lines.place(), words(lines.content()));
            self.face(&mut words, place)?;
            if words.nth(4).is_some() {
                invalid!(
                    place,
                    "the face has more numbers than its corners and a colour account for"
                );
            }
        }
        (0..cells).try_for_each(|index| lines.advance_to_item(index, cells, "cells"))?;
        lines.require_end()
    }

    fn vertex_len(&self) -> usize {
        self.header.dimension + usize::from(self.header.homogeneous)
    }

    fn vertex(&mut self, row: &mut [f64], place: Place) -> Result<()> {
        if self.header.homogeneous {
            let weight = row[self.header.dimension];
            if weight == 0.0 {
                invalid!(place, "the vertex is at infinity: its last coordinate is 0");
            }
            row.iter_mut().for_each(|x| *x /= weight);
        }
        self.points.push(row, place)
    }

    #[inline]
    fn face<'a>(&mut self, words: &mut impl Iterator<Item = &'a [u8]>, place: Place) -> Result<()> {
        for _ in 0..number::count(words.next(), "the number of a face's corners", place)? {
            let corner = number::count(words.next(), "a face index", place)?;
            self.faces.corner(corner, self.header.vertices, place)?;
        }
        self.faces.close(place)
    }

    /// Reads everything from the current line on, if as a flow of numbers it is exactly the
    /// vertices that are left and so many `faces`.
    fn try_flow(&mut self, lines: &mut Lines<'_>, faces: usize) -> Result<bool> {
        if !std::mem::take(&mut self.may_flow) {
            return Ok(false);
        }
        let first_line = lines.number();
        let numbered = split_lines(lines.rest()?).zip(first_line..);
        let mut flow = numbered
            .flat_map(|(line, at)| {
                words(uncommented(line)).map(move |word| (word, Place::Line(at)))
            })
            .peekable();
        let numbers =
            (self.header.vertices - self.points.count()) as u64 * self.vertex_len() as u64;
        if !meets_counts(flow.clone().map(|(word, _)| word), numbers, faces) {
            return Ok(false);
        }
        let mut row = Vec::new();
        for (word, place) in flow.by_ref().take(numbers as usize) {
            memory::push(&mut row, number::real(word, place)?, place)?;
            if row.len() == self.vertex_len() {
                self.vertex(&mut row, place)?;
                row.clear();
            }
        }
        while let Some(&(_, place)) = flow.peek() {
            self.face(&mut flow.by_ref().map(|(word, _)| word), place)?;
        }
        Ok(true)
    }
}

/// Whether a face's line lacks corners, or goes on with what may be another face.
fn is_irregular(line: &[u8]) -> bool {
    let mut words = words(line);
    let corners = words.next().and_then(number::whole).and_then(|n| usize::try_from(n).ok());
    corners.is_some_and(|corners| words.by_ref().take(corners).count() < corners)
        || words.next().and_then(number::whole).is_some_and(|n| USUAL_CORNERS.contains(&n))
}

/// Whether `words` are so many `numbers`, then so many `faces` of three corners or more.
fn meets_counts<'a>(mut words: impl Iterator<Item = &'a [u8]>, numbers: u64, faces: usize) -> bool {
    (0..numbers).all(|_| words.next().is_some())
        && (0..faces).all(|_| match words.next().and_then(number::whole) {
            Some(corners @ 3..) => {
                (0..corners).all(|_| words.next().and_then(number::whole).is_some())
            }
            _ => false,
        })
        && words.next().is_none()
}
