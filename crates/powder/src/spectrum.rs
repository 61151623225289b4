//! What the user's function gives, and what the user gets.

use std::fmt;

use lowdisc::Estimate;

/// A spectral line at one direction. A plain number converts to a line of intensity 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    /// Where it is on the axis of the bins: a frequency, a field, an energy or any other value.
    pub position: f64,
    /// Its weight, which may be 0 or negative.
    pub intensity: f64,
}

impl From<f64> for Line {
    fn from(position: f64) -> Self {
        Self { position, intensity: 1.0 }
    }
}

/// The mass in each bin, and on either side of the bins.
///
/// The masses sum to the mean total intensity, which is the number of lines if each has intensity
/// 1. It prints as its `bins`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// Each bin's mass and its error. Divide by the bins' widths for a density.
    ///
    /// Its `points` and `stop` are those of the whole run. It is doubtful if a budget ended before
    /// the initial directions were all evaluated, or if every intensity was 0.
    pub bins: Estimate<Vec<f64>>,
    /// The mass below the first edge. The tolerance does not apply to it.
    pub below: Estimate,
    /// The mass above the last edge.
    pub above: Estimate,
    /// Why the tolerance was missed, if that was not for lack of budget. The `stop` is then
    /// [`PointBudget`](lowdisc::Stop::PointBudget), although a larger budget would not help.
    pub obstacle: Option<Obstacle>,
}

impl fmt::Display for Spectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bins.fmt(f)
    }
}

/// A cause of error that more directions do not remove.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The binning cannot be made more precise.
    Precision,
    /// The function nearly has the declared symmetry, but differs enough from its images to matter.
    /// The errors allow for that.
    Asymmetry,
}
