//! The interpolant: each line's position and intensity as piecewise polynomials on the sphere.
//!
//! A piece is a spherical [`Triangle`], the central projection of a flat one. At the flat point v,
//! a function is approximated by P(v)/|v|ᵈ, where P is a polynomial of an even degree d in the two
//! flat coordinates. That is a homogeneous polynomial of degree d in the direction v/|v|, so a
//! tensor of rank 2 or 4 is reproduced to rounding, on a triangle of any size and in any axes.
//!
//! The nodes of each degree include those of the degree before, and all are nodes of the
//! triangle's four quarters too. So neither raising the degree nor splitting wastes an evaluation.

mod lines;
mod polynomial;
mod samples;
mod triangle;

pub(crate) use lines::{Fit, Surface, fit_lines};
pub(crate) use polynomial::{MOST_DEGREE, lattice, nodes};
pub(crate) use samples::Samples;
pub(crate) use triangle::Triangle;
