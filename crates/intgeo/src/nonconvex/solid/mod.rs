//! The solid that a mesh bounds.
//!
//! A point is inside a closed surface where the surface's winding number about it is not 0.
//! The work is to find closed surfaces in a soup of triangles, and then the boundary of their
//! union:
//!
//! 1. [`surface`] drops repeated triangles ([`edges`], [`twins`]), closes gaps at the size of
//!    [`rounding`](mod@rounding) ([`seams`]), and joins the triangles into [`patches`] and those into parts.
//! 2. [`cycles`] gives the patches of each part weights with which it has no boundary, and so
//!    has a winding number.
//! 3. [`contacts`] finds the triangles that meet, and [`cut`] divides them there. Along each of
//!    the resulting [`pieces`] no winding number changes.
//! 4. [`survey`] finds the winding numbers on both sides of each piece, by one line. Where the
//!    winding in the file is of no use, [`cells`] tells which enclosed spaces are empty.
//! 5. [`roles`] tells solids from cavities.
//! 6. [`sums`] adds up the pieces with solid on one side only, by the divergence theorem, and
//!    checks that they form a closed surface.
//!
//! Where steps 3 and 4 are too much work for their count or for the thread's time limit, or the
//! check fails, [`lines`] sample the solid.

mod cells;
mod contacts;
mod cut;
mod cycles;
mod edges;
mod findings;
mod lines;
mod measure;
mod patches;
mod pieces;
mod roles;
mod rounding;
mod seams;
mod sets;
mod slivers;
mod stars;
mod sums;
mod surface;
mod survey;
mod twins;
mod weights;

pub use findings::{Ambiguity, Doubt, Opening};
pub(super) use measure::Solid;
pub(super) use rounding::rounding;
pub(super) use surface::Surface;
