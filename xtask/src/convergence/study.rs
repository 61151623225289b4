//! Errors and coverage, over seeds. Each seed rotates the integrands to a new orientation.

use anyhow::Result;
use lowdisc::{Integrator, Method, Tolerance, derive_seed};
use rayon::prelude::*;

use super::cases::{Case, Motion, rotated};

const BLOCK: usize = 256;

fn orientation(case: &Case, seed: u64) -> Result<Motion> {
    case.space.rotation(derive_seed(!seed, 0))
}

/// For each of the ascending `counts` and each integrand, the mean over seeds of
/// `statistic(mean error, mean squared error)` of the values at that many points.
fn over_seeds(
    case: &Case,
    method: Method,
    counts: &[u64],
    seeds: u64,
    statistic: impl Fn(f64, f64) -> f64 + Sync,
) -> Result<Vec<Vec<f64>>> {
    let len = case.space.row_len();
    let design = case.space.points(method, counts[counts.len() - 1])?;
    let run = |seed| -> Result<Vec<Vec<f64>>> {
        let (mut generator, rotation) = (design.generator(seed)?, orientation(case, seed)?);
        let (mut sums, mut done) = (vec![[0.0; 2]; case.integrands.len()], 0);
        let at_count = |&count: &u64| {
            for first in (done..count).step_by(BLOCK) {
                let mut values = vec![0.0; BLOCK.min((count - first) as usize)];
                let mut rows = vec![0.0; values.len() * len];
                generator.fill(first, &mut rows)?;
                let rows = rotated(&rotation, &rows, len);
                for (f, [sum, squares]) in case.integrands.iter().zip(&mut sums) {
                    (f.evaluate)(&rows, &mut values);
                    *sum += values.iter().map(|value| value - f.exact).sum::<f64>();
                    *squares += values.iter().map(|value| (value - f.exact).powi(2)).sum::<f64>();
                }
            }
            done = count;
            Ok(sums
                .iter()
                .map(|sums| statistic(sums[0] / count as f64, sums[1] / count as f64))
                .collect())
        };
        counts.iter().map(at_count).collect()
    };
    let runs = (0..seeds).into_par_iter().map(run).collect::<Result<Vec<_>>>()?;
    let mean = |c: usize, f: usize| runs.iter().map(|run| run[c][f]).sum::<f64>() / seeds as f64;
    Ok((0..counts.len())
        .map(|c| (0..case.integrands.len()).map(|f| mean(c, f)).collect())
        .collect())
}

/// The standard deviation of each integrand. Over √N, it is the RMS error of N random points.
pub(super) fn deviations(case: &Case) -> Result<Vec<f64>> {
    let variances = over_seeds(case, Method::Sobol, &[1 << 14], 4, |_, square| square)?;
    Ok(variances[0].iter().map(|variance| variance.sqrt()).collect())
}

/// The RMS error for each of the ascending `counts` and each integrand.
pub(super) fn errors(
    case: &Case,
    method: Method,
    counts: &[u64],
    seeds: u64,
) -> Result<Vec<Vec<f64>>> {
    let mut errors = Vec::new();
    for counts in counts.chunks(if method.is_extensible() { counts.len() } else { 1 }) {
        errors.extend(over_seeds(case, method, counts, seeds, |error, _| error * error)?);
    }
    errors.iter_mut().flatten().for_each(|square| *square = square.sqrt());
    Ok(errors)
}

/// The share of `seeds` whose interval holds an integrand's mean: after a fixed number of
/// points, and after stopping at `tolerance`.
pub(super) fn coverage(
    case: &Case,
    integrand: usize,
    tolerance: f64,
    seeds: u64,
) -> Result<[f64; 2]> {
    let f = &case.integrands[integrand];
    let share = |integrator: Integrator<'_>| -> Result<f64> {
        let covers = |seed| -> Result<f64> {
            let found =
                case.space.estimate(&integrator.with_seed(seed), &orientation(case, seed)?, f)?;
            Ok(f64::from(found.contains(f.exact)))
        };
        Ok((0..seeds).into_par_iter().map(covers).sum::<Result<f64>>()? / seeds as f64)
    };
    let sobol = Integrator::new().with_method(Method::Sobol);
    let stopping = sobol.with_tolerance(Tolerance::Absolute(tolerance));
    Ok([share(sobol.with_count(4096))?, share(stopping)?])
}
