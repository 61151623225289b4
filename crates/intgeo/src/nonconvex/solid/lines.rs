//! The volume and the area from lines, where the boundary could not be summed.
//!
//! Over all lines, the volume is the integral of the length inside the body. The area is twice
//! that of the number of times that a line enters or leaves it, by Crofton's formula.

use lowdisc::{Estimate, Integrator};

use super::roles::{Role, is_inside};
use super::surface::Surface;
use super::weights::Weights;
use crate::Error;
use crate::nonconvex::cover::{Cover, Line};
use crate::nonconvex::triangle::Crossing;
use crate::nonconvex::units::{Units, leading};

#[derive(Clone, Debug)]
pub(super) struct Lines {
    pub(super) surface: Surface,
    pub(super) weights: Weights,
    pub(super) roles: Vec<Role>,
}

/// What one line has found.
#[derive(Default)]
struct Chord {
    length: f64,
    crossings: u32,
}

impl Lines {
    pub(super) fn volume(
        &self,
        interpretation: usize,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        let diameter = 2.0 * self.surface.tree.nodes[0].half.norm();
        units.restore(diameter * diameter * diameter, 3)?;
        let length = |chord: Chord| chord.length * units.scale;
        let mut volume =
            self.integrate(interpretation, units, integrator, length, diameter * units.scale)?;

        // The body lies in its convex hull, so this can only bring the estimate closer.
        let corners = self.surface.faces().flat_map(|face| self.surface.triangles()[face].corners);
        let points: Vec<_> = corners.flat_map(<[f64; 3]>::from).collect();
        if let Ok(hull) = polyhull::Hull::new(&points, 3) {
            volume.value = volume.value.min(units.restore(hull.volume(), 3)?);
        }
        Ok(volume)
    }

    pub(super) fn area(
        &self,
        units: &Units,
        integrator: &Integrator<'_>,
    ) -> Result<Estimate, Error> {
        self.integrate(0, units, integrator, |chord| 2.0 * f64::from(chord.crossings), 4.0)
    }

    /// `typical` is the value of a line that meets the body, in case none does.
    fn integrate(
        &self,
        interpretation: usize,
        units: &Units,
        integrator: &Integrator<'_>,
        value: impl Fn(Chord) -> f64 + Sync,
        typical: f64,
    ) -> Result<Estimate, Error> {
        let cover = Cover::of_triangles(&self.surface.tree);
        let mut estimate = cover.integrate(units, None, integrator, || {
            let (mut crossings, mut sums) = (Vec::new(), vec![0; self.roles.len()]);
            let value = &value;
            move |line: &Line| value(self.follow(line, interpretation, &mut crossings, &mut sums))
        })?;
        if estimate.value == 0.0 {
            estimate.error = cover.unseen(units, estimate.points)? * typical;
        }
        Ok(estimate)
    }

    /// `sums` holds a 0 for each part, and is left so.
    fn follow(
        &self,
        line: &Line,
        interpretation: usize,
        crossings: &mut Vec<Crossing>,
        sums: &mut [i64],
    ) -> Chord {
        let (surface, direction) = (&self.surface, leading(&line.direction));
        crossings.clear();
        surface.cross(leading(&line.point), direction, |crossing| crossings.push(crossing));
        crossings.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance));

        let (mut chord, mut count, mut was_inside) = (Chord::default(), 0, false);
        for [from, to] in crossings.array_windows() {
            let part = surface.part(from.triangle);
            let rule = self.weights.rules[part][interpretation];
            let depth = |sum| rule.depth(self.weights.winding(part, interpretation, sum));
            let before = depth(sums[part]);
            sums[part] += self.weights.step(surface, from)[interpretation];
            count += self.roles[part].counts[interpretation] * (depth(sums[part]) - before);

            let (length, is_inside) =
                (to.distance - from.distance, is_inside(interpretation, count));
            chord.length += if is_inside { length } else { 0.0 };
            // Between faces that are flush there is no boundary, at whatever angle the line runs.
            let slack = surface.slack(from.triangle, to.triangle);
            let is_gap = |face: usize| {
                let normal = surface.normal(face);
                length * normal.dot(&direction).abs() <= slack * normal.norm()
            };
            if is_inside != was_inside && !(is_gap(from.triangle) && is_gap(to.triangle)) {
                chord.crossings += 1;
                was_inside = is_inside;
            }
        }
        chord.crossings += u32::from(was_inside);
        crossings.iter().for_each(|crossing| sums[surface.part(crossing.triangle)] = 0);
        chord
    }
}
