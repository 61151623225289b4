//! A calibration of the estimated error against the changes that refinement has made to the
//! spectrum.
//!
//! The error is estimated from the difference between an interpolant and one of lower degree. That
//! underestimates it if the two share most of their error, as at a jump along a patch's side, or
//! where both oscillate about a plateau. The true error is then about the same multiple of the
//! estimate at every stage of refinement. So the multiple can be measured from the distance between
//! an earlier spectrum and the latest.

use crate::refine::norm;

/// A spectrum is compared with the last one whose error was this many times as large. Closer ones
/// would differ mostly by chance.
const GAIN: f64 = 3.0;

/// The multiple varies by about this factor from one stage to the next.
const MARGIN: f64 = 1.5;

/// The largest multiple. A larger change means that a new feature has been found, which says little
/// about the remaining error.
const MOST_MULTIPLE: f64 = 8.0;

/// The bins' masses at one stage, and the norms of their estimated errors.
pub(crate) struct Stage {
    pub(crate) masses: Vec<f64>,
    pub(crate) fit_error: f64,
    pub(crate) mesh_error: f64,
}

#[derive(Default)]
pub(crate) struct History(Vec<Stage>);

impl History {
    /// Records a stage, and returns the factor by which its `fit_error` must be multiplied.
    pub(crate) fn push(&mut self, now: Stage) -> f64 {
        let mut multiple = 0.0;
        if let Some(place) = self.0.iter().rposition(|then| then.fit_error > GAIN * now.fit_error) {
            self.0.drain(..place);
            let then = &self.0[0];
            let change = norm(then.masses.iter().zip(&now.masses).map(|(a, b)| a - b));
            // Refining the meshes has changed the spectrum too. Their true error is seldom a
            // quarter of its estimate.
            multiple = change / (then.fit_error - now.fit_error + then.mesh_error / 4.0);
        }
        self.0.push(now);
        (MARGIN * multiple).clamp(1.0, MOST_MULTIPLE)
    }
}
