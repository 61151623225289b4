//! Rules on the directions under a point group, and the rules on rotations that they give.
//!
//! A rotation is g = Rz(γ)·φ(x), where x = gᵀz is its view. Equal steps of γ cancel all but the
//! functions of the view, and a rule on S² integrates those. This is Pausinger's pairing. The image
//! g·k has the view kᵀx, so a rule for the directions under a group gives one for the rotations.

use std::f64::consts::TAU;
use std::sync::Arc;

use lowdisc::Design;
use lowdisc::parts::{RuleDesign, unit_interval};
use pointgroup::quaternion::{self, conjugate, from_z_to, product};
use pointgroup::vector::{Vector, apply, axis};

use crate::orbit::random_quaternion;

/// One weighted point for each orbit of a rule on S².
#[derive(Clone)]
pub(crate) struct Directions {
    pub(crate) count: u64,
    pub(crate) degree: u32,
    /// For each of the first points, the number of elements that fix it. The others count as free.
    pub(crate) axes: Vec<u32>,
    pub(crate) point: Arc<dyn Fn(u64) -> (Vector<3>, f64) + Send + Sync>,
}

impl Directions {
    /// The rule as it is, for every seed.
    pub(crate) fn fixed(self) -> RuleDesign {
        RuleDesign::fixed(self.count, 3, self.degree, move |index, row| {
            let (point, weight) = (self.point)(index);
            row.copy_from_slice(&point);
            weight
        })
    }

    /// The rule rotated at random, which only the trivial group and the inversion allow.
    pub(crate) fn rotated(self) -> RuleDesign {
        let (count, degree) = (self.count, self.degree);
        let rows = Design::from_fn(count, 4, move |seed| {
            let (point, rotation) =
                (Arc::clone(&self.point), quaternion::matrix(&random_quaternion(seed)));
            move |index, row: &mut [f64]| {
                let (point, weight) = point(index);
                let [x, y, z] = apply(&rotation, &point);
                row.copy_from_slice(&[x, y, z, weight]);
            }
        });
        RuleDesign::new(rows, count, 3, degree)
    }

    /// The steps that each view on an axis takes, and each other, for the frequencies up to `highest`.
    /// About an axis of order s, only multiples of s occur.
    fn steps(&self, highest: u32) -> (Vec<u64>, u64) {
        let on_axes = self.axes.iter().map(|order| u64::from(highest / order) + 1);
        (on_axes.collect(), u64::from(highest) + 1)
    }

    /// The quaternions that have these views, with equal steps of γ from 0 to 2π·`turns`, all
    /// rotated on the left at random. The steps cancel up to `highest` cycles in that range.
    ///
    /// If `most` allows more points, the views that lie on no axis share them, with up to a third
    /// more steps each.
    pub(crate) fn quaternions(
        self,
        (turns, highest): (f64, u32),
        degree: u32,
        most: u64,
    ) -> RuleDesign {
        let (on_axes, least) = self.steps(highest);
        let (pinned, free) = (on_axes.iter().sum::<u64>(), self.count - on_axes.len() as u64);
        let shared = most.saturating_sub(pinned).clamp(free * least, free * (least + least / 3));
        let (steps, longer) = (shared / free.max(1), shared % free.max(1));
        let (views, on_axes) = (self, Arc::<[u64]>::from(on_axes));
        let rows = Design::from_fn(pinned + shared, 5, move |seed| {
            let (views, on_axes, rotation) =
                (views.clone(), Arc::clone(&on_axes), random_quaternion(seed));
            move |index, row: &mut [f64]| {
                let runs = on_axes.iter().map(|&own| (1, own));
                let runs = runs.chain([(longer, steps + 1), (free - longer, steps)]);
                let (view, step, steps) = locate(index, runs);
                let (point, weight) = (views.point)(view);
                let order = views.axes.get(view as usize).map_or(1.0, |&order| f64::from(order));
                // Each view starts at an angle of its own, so that errors on a kink do not add up.
                let share = (step as f64 + unit_interval(!seed, view)) / steps as f64;
                let spin = quaternion::about(&axis(2), TAU * turns * share / order);
                let [x, y, z, w] =
                    product(&rotation, &product(&spin, &conjugate(&from_z_to(&point))));
                row.copy_from_slice(&[x, y, z, w, weight / steps as f64]);
            }
        });
        RuleDesign::new(rows, pinned + shared, 4, degree)
    }
}

/// The view of a point, its step and the view's number of steps. Each run is so many views with so
/// many steps each.
fn locate(mut index: u64, runs: impl Iterator<Item = (u64, u64)>) -> (u64, u64, u64) {
    let mut first = 0;
    for (views, steps) in runs {
        if index < views * steps {
            return (first + index / steps, index % steps, steps);
        }
        (index, first) = (index - views * steps, first + views);
    }
    unreachable!("a rule is asked only for its own points")
}
