//! What a measurement tells of itself while it runs.

use std::fmt;

use intgeo::Estimate;

use super::quantity::Quantity;

/// The state of a measurement, for [`Measurer::with_progress`](super::Measurer::with_progress).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub step: Step,
    /// How near the step is to its goal, or the clock to the budget if that is nearer: 0 to 1.
    pub fraction: f64,
}

/// A part of a measurement. Displays as a few words for a progress bar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// Reading the file.
    Reading,
    /// Building the convex hull.
    Hull,
    /// Building the search tree over the triangles or balls.
    Sorting,
    /// Computing a quantity, with the estimate so far once there is one.
    Measuring(Quantity, Option<Estimate>),
    /// Finding the extreme widths and the least box.
    Extents,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reading => f.write_str("reading the file"),
            Self::Hull => f.write_str("building the convex hull"),
            Self::Extents => f.write_str("finding the extents"),
            Self::Sorting => f.write_str("sorting the body's parts"),
            Self::Measuring(quantity, None) => write!(f, "{quantity}"),
            Self::Measuring(quantity, Some(estimate)) => write!(f, "{quantity}: {estimate}"),
        }
    }
}
