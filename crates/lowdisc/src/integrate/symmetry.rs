//! How a run guards against a symmetry that the integrand does not have.
//!
//! It compares the integrand at a few points and their images, at the start and again as the run grows.
//! Such a check can miss an asymmetry that few points meet. So each point is also moved to a random one
//! of its images. That changes nothing if the symmetry holds, and otherwise leaves each set's mean an
//! unbiased estimate over the whole space, whose error shows in the sets' spread.

use crate::evaluate::{Evaluator, Halt, Layout, Sensitivity, check_symmetry, symmetry_check_cost};
use crate::space::Equivalence;
use crate::{Design, Space, derive_seed};

/// After so many evaluations, so many points are compared with their images. Each later check adds at
/// most 6% to the evaluations for each quotient among the space's parts.
const CHECKS: [(u64, u64); 4] = [(0, 2), (256, 4), (4096, 16), (65_536, 64)];

pub(super) struct Guard {
    symmetry: Equivalence,
    /// The checks that are still to come.
    checks: &'static [(u64, u64)],
}

impl Guard {
    /// The guard of a run that has made so many evaluations before, if there is a symmetry.
    pub(super) fn new(symmetry: &Equivalence, points: u64) -> Option<Self> {
        let checks = &CHECKS[CHECKS.partition_point(|check| check.0 < points)..];
        (symmetry.generators() > 0).then(|| Self { symmetry: symmetry.clone(), checks })
    }

    /// Makes the check that is due after so many evaluations, unless it would take over a quarter of
    /// those that are left.
    pub(super) fn check(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        space: &impl Space,
        (points, seed): (u64, u64),
    ) -> Result<(), Halt> {
        let due = self.checks.split_off(..self.checks.partition_point(|check| check.0 <= points));
        let room = evaluator.budget.points_left() / 4 / symmetry_check_cost(&self.symmetry);
        match due.and_then(<[_]>::last).map_or(0, |check| check.1.min(room)) {
            0 => Ok(()),
            count => check_symmetry(
                evaluator,
                (space, &self.symmetry),
                (count, derive_seed(!seed, points)),
                Sensitivity::Values,
            ),
        }
    }

    /// The design whose points are random images of this one's.
    pub(super) fn scattered(&self, design: &Design, Layout { len, rule_count }: Layout) -> Design {
        let (symmetry, stride) = (self.symmetry.clone(), len + usize::from(rule_count.is_some()));
        design.clone().map_rows((stride, stride), move |seed| {
            let (symmetry, key) = (symmetry.clone(), derive_seed(!seed, u64::MAX));
            Ok(move |index, from: &[f64], to: &mut [f64]| {
                to.copy_from_slice(from);
                symmetry.scatter(derive_seed(key, index), &mut to[..len]);
            })
        })
    }
}
