//! The directions of least and greatest width, from the pairs of opposite vertices.
//!
//! While a direction u moves along the arc of an edge, the highest vertex p stays on that edge, and
//! the lowest vertex q changes a few times. Between the changes the width (p − q)·u is a concave
//! function of the angle. So the least width is at the end of an arc, along a face's normal, or at
//! a change, across two edges. The two vertices that are farthest apart are opposite in some
//! direction, so they are among the pairs that these walks meet.

use super::skeleton::{Skeleton, Vector};
use crate::{Error, Missing};

/// The relative error of a height. A vertex that is lower by less than this is level with another.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Unit vectors along which a polytope is narrowest and widest, within the flat that it spans.
pub(super) struct Directions {
    pub(super) least: Vector,
    pub(super) greatest: Vector,
}

pub(super) fn extreme_directions(skeleton: &Skeleton) -> Result<Directions, Error> {
    let (mut least, mut greatest) = ((f64::INFINITY, Vector::x()), (0.0, Vector::x()));
    let (mut lowest, mut pending) = (0, Vec::new());
    for arc in &skeleton.arcs {
        worklimit::check().map_err(|_| Missing::OutOfTime.at(1))?;
        let edge = arc.edge.map(|vertex| skeleton.vertices[vertex]);
        let mut visit = |direction: Vector| {
            lowest = skeleton.climb(lowest, &-direction);
            let width = (edge[0] - skeleton.vertices[lowest]).dot(&direction);
            if width < least.0 {
                least = (width, direction);
            }
            // Opposite a parallel edge, the lowest vertex has a neighbour that is as low.
            for vertex in skeleton.neighbours(lowest).chain([lowest]) {
                for span in edge.map(|end| end - skeleton.vertices[vertex]) {
                    if span.norm_squared() > greatest.0 {
                        greatest = (span.norm_squared(), span.normalize());
                    }
                }
            }
            (direction, lowest)
        };
        pending.push(arc.ends.map(|end| visit(skeleton.normals[end])));
        while let Some([(from, first), (to, last)]) = pending.pop() {
            // These two vertices are equally low at one direction between. A third may be lower.
            let step = skeleton.vertices[last] - skeleton.vertices[first];
            let (rise, fall) = (step.dot(&from), -step.dot(&to));
            if rise > 0.0 && fall > 0.0 {
                let (between, vertex) = visit((from * fall + to * rise).normalize());
                let drop = skeleton.vertices[first] - skeleton.vertices[vertex];
                if vertex != last && drop.dot(&between) > ROUNDING * drop.norm() {
                    let middle = (between, vertex);
                    pending.extend([[(from, first), middle], [middle, (to, last)]]);
                }
            }
        }
    }
    Ok(Directions { least: least.1, greatest: greatest.1 })
}
