//! A cutting plane, and what it asks of the parts of a shape.

use super::tree::Part;
use super::vector::Vector;

/// The points *x* with *x*·`normal` = `offset`. Shadows on it are measured along `axis`.
pub(super) struct Plane {
    pub(super) normal: Vector,
    pub(super) offset: f64,
    pub(super) axis: Vector,
}

/// A part that planes can cut.
pub(super) trait Slice: Part {
    /// The interval of the plane's axis that its section spans.
    fn slice(&self, plane: &Plane) -> Option<[f64; 2]>;

    /// Any one of its points.
    fn anchor(&self) -> Vector;
}
