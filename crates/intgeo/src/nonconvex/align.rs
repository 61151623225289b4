//! Rotating a long molecule so that axis-aligned boxes fit it.
//!
//! A mean shadow does not depend on how the shape is rotated, but its cost does. Most planes
//! through the box around a slanted rod miss the rod, and the tree's boxes are loose too. Along the
//! first axis, a helix of 5,000 atoms takes a tenth of the points.

use super::cover::Cover;
use super::units::leading;
use super::vector::{Vector, across};

/// The least share of the centres' variance that must lie along one axis. Rounder shapes gain
/// less than a second tree costs.
const ELONGATED: f64 = 0.75;

/// The least that the largest radius may be in the cover's units. The rounding errors of a rotation
/// then move a ball by 10⁻¹⁰ of that radius.
const LEAST_RADIUS: f64 = 1e-6;

/// Steps of the power method. In an elongated shape each divides the error by 3 or more.
const STEPS: usize = 16;

/// Balls in R³ with their principal axis rotated to the first coordinate axis, if they are
/// elongated.
pub(super) fn aligned(balls: &Cover) -> Option<Cover> {
    let count = balls.tree.parts.len();
    let centres = || (0..count).map(|position| leading(balls.centre(position)));
    let mean = centres().sum::<Vector>() / count as f64;
    let offsets = || centres().map(|centre| centre - mean);
    let scatter = [0, 1, 2].map(|k| offsets().map(|offset| offset * offset[k]).sum::<Vector>());
    let stretch = |axis: Vector| Vector::from(scatter.map(|row| row.dot(&axis)));

    let mut axis =
        scatter.into_iter().max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))?;
    for _ in 0..STEPS {
        axis = stretch(axis).try_normalize(0.0)?;
    }
    let trace: f64 = (0..3).map(|k| scatter[k][k]).sum();
    if stretch(axis).norm() < ELONGATED * trace || balls.largest_radius() < LEAST_RADIUS {
        return None;
    }
    let [second, third] = across(axis);
    let rotated: Vec<_> =
        offsets().flat_map(|x| [axis, second, third].map(|axis| axis.dot(&x))).collect();
    let radii: Vec<_> = balls.tree.parts.iter().map(|ball| ball.radius).collect();
    Some(Cover::new(3, &rotated, &radii))
}
