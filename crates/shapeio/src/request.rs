//! What the caller asks of a reader.

use std::num::NonZero;

use crate::columns::ColumnKey;
use crate::radii::Radii;

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub(crate) keys: Vec<ColumnKey>,
    pub(crate) balls: bool,
    pub(crate) radii: Option<Radii>,
    pub(crate) probe: f64,
    pub(crate) frames: Frames,
    pub(crate) without_water: bool,
    /// Whether the file's name says that it is a scan, whose rows start with x, y and z.
    pub(crate) is_scan: bool,
    /// Read an array: every row and every numeric column, whatever their names.
    pub(crate) is_array: bool,
}

/// Which frames of a trajectory, or models of an entry, are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Frames {
    /// The first, as none was chosen.
    #[default]
    First,
    One(NonZero<usize>),
    /// All of them, as one shape.
    All,
}

impl Frames {
    /// Whether the frame with this number, counted from 1, is read.
    pub(crate) fn include(self, frame: usize) -> bool {
        match self {
            Self::First => frame == 1,
            Self::One(wanted) => frame == wanted.get(),
            Self::All => true,
        }
    }

    /// Whether reading stops before this frame. If one frame is chosen, the later ones are left
    /// unread, because the last frame of a running simulation may be unfinished.
    pub(crate) fn end_before(self, frame: usize) -> bool {
        matches!(self, Self::One(wanted) if frame > wanted.get())
    }
}
