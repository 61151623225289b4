//! Picking among the frames of a trajectory, or the models of an entry.

use crate::error::{Fault, Place, Result, invalid};
use crate::limits::{self, MAX_COUNT};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::{Frames, Request};
use crate::source::Lines;
use crate::text::{counted, quote};
use crate::{Format, Note, Shape};

/// Checks that a file of `count` frames has the one that is wanted, and notes if the caller may
/// not know of the others.
pub(super) fn check(count: usize, request: &Request) -> Result<Option<Note>> {
    match request.frames {
        Frames::One(frame) if frame.get() > count => {
            let frames = counted(count, "frame");
            Err(Fault::options(format!("there is no frame {frame}: the file has {frames}")))
        }
        Frames::First if count > 1 => Ok(Some(Note::Frames { count })),
        _ => Ok(None),
    }
}

/// The atoms of the frames that are wanted.
pub(super) struct Atoms<'a> {
    request: &'a Request,
    points: Option<Points>,
}

impl Atoms<'_> {
    /// Where to put a frame that has these columns, and starts at `place`.
    pub(super) fn begin(&mut self, offer: &Offer, place: Place) -> Result<&mut Points> {
        match &mut self.points {
            Some(points) => points.require_layout(offer, place).map(|()| points),
            empty => Ok(empty.insert(Points::new(offer, self.request)?)),
        }
    }
}

/// A format whose frames are a count, then one line for each atom.
pub(super) struct Counted {
    pub(super) format: Format,
    /// The number of atoms, if a line is the first of a frame.
    pub(super) count: fn(&[u8]) -> Option<u64>,
    /// Whether a line between frames belongs to the one before, and says nothing of its atoms.
    pub(super) is_trailer: fn(&[u8]) -> bool,
    /// Moves from the first line of a frame of so many atoms to its last, and reads the atoms
    /// if they are wanted.
    pub(super) frame: fn(&mut Lines<'_>, usize, Option<&mut Atoms<'_>>) -> Result<()>,
}

impl Counted {
    pub(super) fn read(&self, mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
        let (mut frames, mut atoms) = (0, Atoms { request, points: None });
        while lines.advance_to_content()? {
            if frames > 0 && (self.is_trailer)(lines.content()) {
                continue;
            }
            let (count, place) = ((self.count)(lines.content()), lines.place());
            let Some(count) = count else {
                let found = quote(lines.content());
                match frames {
                    0 => invalid!(place, "expected the number of atoms, found {found}"),
                    _ => invalid!(place, "more data than the count of atoms declares: {found}"),
                }
            };
            if request.frames.end_before(frames + 1) {
                break;
            }
            let count = limits::check(count, MAX_COUNT, "atoms", place)?;
            if count == 0 {
                invalid!(place, "the molecule has no atoms");
            }
            frames += 1;
            (self.frame)(&mut lines, count, request.frames.include(frames).then_some(&mut atoms))?;
            match &mut atoms.points {
                Some(points) if request.without_water && !points.is_in_space() => {
                    return Err(Fault::options("finding water needs three coordinates".into()));
                }
                Some(points) => points.find_water()?,
                None => {}
            }
        }
        if frames == 0 {
            invalid!(lines.place(), "the file ends before the number of atoms");
        }
        let note = check(frames, request)?;
        let points = atoms.points.expect("the frame that is wanted has been read");
        let mut shape = points.finish(self.format, lines.place())?;
        shape.notes.extend(note);
        Ok(shape)
    }
}
