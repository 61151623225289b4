//! Picking one frame of a trajectory, or one model of an ensemble.

use crate::error::{Fault, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{counted, quote};
use crate::{Format, Note, Shape};

/// The frame to read, counted from 1.
pub(super) fn wanted(request: &Request) -> usize {
    request.frame.map_or(1, usize::from)
}

/// Checks that a file of `count` frames has the one that is wanted, and notes if the caller may
/// not know of the others.
pub(super) fn check(count: usize, request: &Request) -> Result<Option<Note>> {
    if wanted(request) > count {
        let (frame, frames) = (wanted(request), counted(count, "frame"));
        return Err(Fault::options(format!("there is no frame {frame}: the file has {frames}")));
    }
    Ok((count > 1 && request.frame.is_none()).then_some(Note::Frames { count }))
}

/// A format whose frames are a count, then one line for each atom.
pub(super) struct Counted {
    pub(super) format: Format,
    /// The number of atoms, if a line is the first of a frame.
    pub(super) count: fn(&[u8]) -> Option<u64>,
    /// Moves from the first line of a frame of so many atoms to its last, and reads the atoms
    /// if there is a request.
    pub(super) frame: fn(&mut Lines<'_>, usize, Option<&Request>) -> Result<Option<Points>>,
}

impl Counted {
    /// With a frame chosen the rest are left unread, as a running simulation's last is unfinished.
    pub(super) fn read(&self, mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
        let (mut frames, mut points) = (0, None);
        while lines.advance_to_content()? {
            let (count, place) = ((self.count)(lines.content()), lines.place());
            let Some(count) = count else {
                let found = quote(lines.content());
                match frames {
                    0 => invalid!(place, "expected the number of atoms, found {found}"),
                    _ => invalid!(place, "more data than the count of atoms declares: {found}"),
                }
            };
            if points.is_some() && request.frame.is_some() {
                break;
            }
            let count = limits::check(count, MAX_COUNT, "atoms", place)?;
            if count == 0 {
                invalid!(place, "the molecule has no atoms");
            }
            frames += 1;
            let request = (frames == wanted(request)).then_some(request);
            points = (self.frame)(&mut lines, count, request)?.or(points);
        }
        if frames == 0 {
            invalid!(lines.place(), "the file ends before the number of atoms");
        }
        let note = check(frames, request)?;
        let mut points = points.expect("the frame that is wanted has been read");
        points.drop_water_by_bonds()?;
        let mut shape = points.finish(self.format, lines.place())?;
        shape.notes.extend(note);
        Ok(shape)
    }
}
