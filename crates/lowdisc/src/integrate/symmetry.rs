//! How a run detects a declared symmetry that the integrand does not have.
//!
//! It compares the integrand at a few points and at their images under the group, at the start and
//! again as the run grows. Such a check can miss an asymmetry that is confined to a small region.
//! So each point of each set is also replaced by a random one of its images. If the symmetry holds,
//! that changes nothing. If it does not, each set's mean is still an unbiased estimate over the
//! whole space, and the spread of the means shows its error.

use crate::evaluate::{Evaluator, Halt, Layout, Sensitivity, check_symmetry, symmetry_check_cost};
use crate::space::{DynSpace, Equivalence};
use crate::{Design, derive_seed};

/// Pairs of a number of evaluations and the number of points that are then compared with their
/// images. Each check after the first adds at most 6% to the evaluations, for each factor of the
/// space that is a quotient.
const CHECKS: [(u64, u64); 4] = [(0, 2), (256, 4), (4096, 16), (65_536, 64)];

pub(super) struct SymmetryCheck {
    symmetry: Equivalence,
    /// The checks that are still to come.
    checks: &'static [(u64, u64)],
}

impl SymmetryCheck {
    /// The checks of a run that has already made `points` evaluations, or `None` if the space has
    /// no symmetry.
    pub(super) fn new(symmetry: &Equivalence, points: u64) -> Option<Self> {
        let checks = &CHECKS[CHECKS.partition_point(|check| check.0 < points)..];
        (symmetry.generators() > 0).then(|| Self { symmetry: symmetry.clone(), checks })
    }

    /// Makes the check that is due after `points` evaluations. It uses at most a quarter of the
    /// remaining budget.
    pub(super) fn check(
        &mut self,
        evaluator: &mut Evaluator<'_, '_>,
        space: &DynSpace,
        (points, seed): (u64, u64),
    ) -> Result<(), Halt> {
        let due = self.checks.split_off(..self.checks.partition_point(|check| check.0 <= points));
        let room = evaluator.budget.points_left() / 4 / symmetry_check_cost(&self.symmetry);
        match due.and_then(<[_]>::last).map_or(0, |check| check.1.min(room)) {
            0 => Ok(()),
            count => check_symmetry(
                evaluator,
                space,
                &self.symmetry,
                (count, derive_seed(!seed, points)),
                Sensitivity::Values,
            ),
        }
    }

    /// The design whose points are random images of this one's.
    pub(super) fn with_random_images(
        &self,
        design: &Design,
        Layout { len, rule_count }: Layout,
    ) -> Design {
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
