//! The most even set of an exact size.

use lowdisc::{Design, Error, Method};

use crate::frame::Frames;

pub(crate) fn design(frames: Frames, _count: u64) -> Result<Design, Error> {
    frames.direct_design(Method::Lattice)
}
