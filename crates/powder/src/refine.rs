//! Adaptive refinement: where the next directions go, and how fine each patch's mesh is.

use crate::fit::{MOST_DEGREE, Samples, nodes};
use crate::patch::Patch;

/// A function counts as smooth on a patch if two more degrees have multiplied its error by less
/// than this. At a kink the factor is over a half.
const SMOOTH: f64 = 0.2;

/// One round refines the patches that hold this share of the squared error. A smaller share saves
/// few directions, and calls the function more often.
const MARKED: f64 = 0.5;

/// The most small triangles in all meshes. They take about two seconds for each line.
const MOST_TRIANGLES: f64 = (1 << 22) as f64;

/// The largest factor on a mesh's steps in one round, since a coarse mesh predicts the error badly.
const MOST_GROWTH: f64 = 8.0;

/// The factor by which the search for the meshes' growth advances, and so by which it may
/// overshoot.
const GROWTH_STEP: f64 = 1.1;

/// A patch reaches this degree before it may be split, since the errors of lower degrees say little
/// about smoothness. The quarters of a smooth patch start at it too.
const SPLIT_DEGREE: usize = 8;

/// The root of the sum of squares, which neither overflows nor underflows.
pub(crate) fn norm(errors: impl Iterator<Item = f64>) -> f64 {
    errors.fold(0.0, libm::hypot)
}

/// The patches that replace one whose error is too large. There are none if it is too small to
/// split.
///
/// While the error falls quickly with the degree, the function is smooth and the degree is raised.
/// Otherwise the patch is split. The nodes of degree 4 in its quarters have been evaluated already,
/// and only the quarters that hold the kink are refined further.
fn successors(patch: &Patch) -> Vec<Patch> {
    let is_smooth = patch.fit_error < SMOOTH * patch.earlier_fit_error;
    if patch.degree < SPLIT_DEGREE || (is_smooth && patch.degree < MOST_DEGREE) {
        let raised = Patch::new(patch.triangle, patch.degree + 2, patch.steps);
        return vec![Patch { earlier_fit_error: patch.fit_error, ..raised }];
    }
    if !patch.triangle.can_split() {
        return Vec::new();
    }
    let degree = if is_smooth { SPLIT_DEGREE } else { SPLIT_DEGREE / 2 };
    patch.triangle.quarters().map(|quarter| Patch::new(quarter, degree, patch.steps / 2)).into()
}

/// The patches to replace in one round.
pub(crate) struct Plan {
    /// The index of each, and its successors, whose nodes have been queued.
    pub(crate) changes: Vec<(usize, Vec<Patch>)>,
    /// Whether the point budget has cut the list short.
    pub(crate) is_out_of_points: bool,
}

/// Picks the worst patches, until they hold a share of the squared error (Dörfler's marking), or
/// until the others are within `goal`.
pub(crate) fn plan(patches: &[Patch], samples: &mut Samples, goal: f64) -> Plan {
    let total = norm(patches.iter().map(|patch| patch.fit_error));
    let share = |error: f64| (error / total) * (error / total);
    let mut order: Vec<_> = (0..patches.len()).collect();
    order.sort_by(|&i, &j| patches[j].fit_error.total_cmp(&patches[i].fit_error));

    let (mut changes, mut left) = (Vec::new(), MARKED.min(1.0 - share(goal)));
    for place in order {
        if left <= 0.0 {
            break;
        }
        left -= share(patches[place].fit_error);
        let next = successors(&patches[place]);
        let points = next
            .iter()
            .flat_map(|patch| nodes(patch.degree).iter().map(|&at| patch.triangle.point(at)));
        if !samples.request(points) {
            return Plan { changes, is_out_of_points: true };
        }
        changes.extend((!next.is_empty()).then_some((place, next)));
    }
    Plan { changes, is_out_of_points: false }
}

/// Makes the meshes finer, to multiply their error by `factor`. It returns `false` if there are
/// already as many triangles as are allowed.
///
/// If a patch's error e falls as the power `order` of its steps n, the fewest triangles are needed
/// when e/n is the same in all. That common level is lowered until the predicted error is small enough.
pub(crate) fn refine_meshes(patches: &mut [Patch], factor: f64, order: f64) -> bool {
    let goal = factor * norm(patches.iter().map(|patch| patch.mesh_error));
    let density = |patch: &Patch| patch.mesh_error / patch.steps as f64;
    let highest = patches.iter().map(density).fold(f64::MIN_POSITIVE, f64::max);
    let share = |patch| libm::pow(density(patch) / highest, 1.0 / (order + 1.0));
    let relative: Vec<_> = patches.iter().map(share).collect();
    let growths = |most: f64| relative.iter().map(move |share| (most * share).max(1.0));

    let mut most = 1.0;
    loop {
        let pairs = |most| patches.iter().zip(growths(most));
        let error =
            norm(pairs(most).map(|(patch, growth)| patch.mesh_error / libm::pow(growth, order)));
        let steps = pairs(GROWTH_STEP * most).map(|(patch, growth)| patch.steps as f64 * growth);
        if error <= goal
            || most >= MOST_GROWTH
            || steps.map(|n| n * n / 4.0).sum::<f64>() > MOST_TRIANGLES
        {
            break;
        }
        most *= GROWTH_STEP;
    }
    for (patch, growth) in patches.iter_mut().zip(growths(most)) {
        patch.steps = ((patch.steps as f64 * growth).ceil() as usize).next_multiple_of(4);
    }
    most > 1.0
}
