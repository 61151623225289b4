//! Approximate t-designs: sets that integrate the polynomials up to degree t almost exactly.
//!
//! Most of the error of an even set on a smooth integrand comes from the polynomials
//! of low degree, which are few. Tiny moves of the points cancel it, and leave the
//! set as even as it was at small scales.

mod blocks;
mod descent;
mod erased;
mod field;
mod kernel;
mod plan;

use std::sync::Arc;

use crate::check::check_limit;
use crate::{Design, Error, Functions, Homogeneous, parallel};
use blocks::Blocks;
use descent::Descent;
use erased::DynHomogeneous;
use field::Field;
use plan::{Plan, WHOLE_UP_TO};

/// The most Newton steps at the full degree, and the steps at half of it that follow. A step
/// divides the error in the moments by ten or more, so further ones would not show.
const HIGH_STEPS: usize = 4;
const LOW_STEPS: usize = 2;

/// The steps end early when one's squared length is this part of the first one's, or, as a
/// sign that Newton's method is not converging, more than this part of the last one's.
const CONVERGED: f64 = 1e-6;
const STALLED: f64 = 0.25;

/// The points in one parallel task. It is fixed, so that the order of sums, and with it every
/// bit, is the same for any number of threads.
const TASK: usize = 1024;

impl Design {
    /// Exactly `count` points that integrate the polynomials of low degree almost exactly. The seed
    /// rotates them by a random [`motion`](Homogeneous::motion).
    ///
    /// It takes the first points of `start(count)`, and moves them by a few Newton steps. The
    /// degree is the highest, up to 16, that the number of points and about a second of work allow.
    /// A set of more than 2²² numbers, or one that would lose too much degree, is made of
    /// independently rotated replicates of a smaller one. A set of up to 4096 points in 4 to 64
    /// dimensions first has its discrepancy lowered by gradient descent, which takes about a second
    /// more. So do the blocks of a set that cannot reach degree 4, on spheres in up to 129
    /// dimensions.
    ///
    /// In one to six dimensions, a set that is too large or too small for both steps is that of
    /// `start`, randomly rotated. In other dimensions it is not rotated either, so there `start`
    /// must be unbiased by itself.
    ///
    /// # Errors
    ///
    /// If `start` fails.
    pub fn balanced<S: Homogeneous>(
        space: &S,
        functions: Functions,
        count: u64,
        start: impl Fn(u64) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let owned = space.clone();
        let mut plan = Plan::new(space, functions, count);
        let descent = Descent::new(space, functions, count, plan.as_ref().map_or(0, Plan::degree));
        if plan.is_none() && descent.is_none() {
            if !(1..=WHOLE_UP_TO).contains(&space.manifold_dimension()) {
                return start(count);
            }
            return Ok(start(count)?.map(space, space, move |seed| {
                let motion = owned.motion(seed)?;
                Ok(move |_, from: &[f64], to: &mut [f64]| motion(from, to))
            }));
        }
        let mut blocks = plan.as_ref().map_or(1, |plan| plan.blocks);
        if let Some(descent) = descent.filter(|descent| descent.blocks > 1) {
            (blocks, plan) = (descent.blocks, Plan::new(space, functions, count / descent.blocks));
        }
        let (size, longer, len) = (count / blocks, count % blocks, space.element_len());
        // The shorter set is the longer one less a point, balanced again.
        let most = size + u64::from(longer > 0);
        let mut rows = vec![0.0; most as usize * len];
        start(most)?.generator(0)?.fill(0, &mut rows)?;
        let balanced = |mut rows: Vec<f64>| -> Result<Arc<Vec<f64>>, Error> {
            if let Some(plan) = &plan {
                balance(space, plan, &mut rows)?;
            }
            Ok(rows.into())
        };
        if let Some(descent) = descent {
            descent::descend(space, descent, &mut rows)?;
        }
        let longer_set = if longer > 0 { balanced(rows.clone())? } else { Arc::default() };
        rows.truncate(size as usize * len);
        let sets = [longer_set, balanced(rows)?];
        Ok(Self::new(move |seed| {
            Ok(Box::new(Blocks::new(owned.clone(), sets.clone(), longer, count, seed)))
        }))
    }
}

/// The degree that [`Design::balanced`] reaches with `count` points, or 0.
pub fn balanced_degree(space: &impl Homogeneous, functions: Functions, count: u64) -> usize {
    Plan::new(space, functions, count).map_or(0, |plan| plan.degree())
}

/// Moves the points down the gradient of the energy Σ K(cos(xᵢ, xⱼ)), for the K of [`kernel`].
fn balance(space: &DynHomogeneous, plan: &Plan, rows: &mut [f64]) -> Result<(), Error> {
    let len = space.element_len();
    let mut step = |slope| -> Result<f64, Error> {
        let field = Field::new(space, slope, rows)?;
        let tasks = rows.chunks_mut(TASK * len).collect();
        let push = |rows| check_limit().map(|()| field.push(space, rows));
        parallel::map(tasks, push).into_iter().sum()
    };
    let first = step(&plan.slopes[0])?;
    let mut last = first;
    for _ in 1..HIGH_STEPS {
        let moved = step(&plan.slopes[0])?;
        if moved <= CONVERGED * first {
            return Ok(());
        }
        if moved > STALLED * std::mem::replace(&mut last, moved) {
            break;
        }
    }
    // Each step disturbs the lowest degrees a little, and those matter most.
    for _ in 0..LOW_STEPS {
        step(&plan.slopes[1])?;
    }
    Ok(())
}
