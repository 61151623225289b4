//! What a tolerance costs, what a rule gains over a lattice, and what few lines gain.

use std::f64::consts::PI;
use std::fmt::Write;
use std::time::Instant;

use anyhow::Result;
use grassmann::Grassmann;
use lowdisc::{Cost, Estimate, Integrator, Method, Space, Tolerance};
use orthoseq::Sphere;
use rayon::prelude::*;

use super::problems::{self, Problem, mean_height};
use crate::median::median;

/// The seeds of the default integrator, and the fewer of `sobol`, whose count hardly varies.
pub(super) const SEEDS: u64 = 200;
const SOBOL_SEEDS: u64 = 9;

pub(super) const RULE_POINTS: u64 = 4000;
pub(super) const RULE_SEEDS: u64 = 32;

/// An estimate on one thread, and its time in milliseconds.
fn timed(problem: &Problem, by: Integrator<'_>, seed: u64) -> Result<(Estimate, f64)> {
    let (f, len) = (problem.rotated(seed)?, problem.space.element_len());
    let fill = |rows: &[f64], values: &mut [f64]| {
        values.iter_mut().zip(rows.chunks_exact(len)).for_each(|(value, row)| *value = f(row));
    };
    let start = Instant::now();
    let estimate = by.with_seed(seed).integrate_rows(&problem.space, 1, || fill)?;
    Ok((estimate.map(|components| components[0]), 1e3 * start.elapsed().as_secs_f64()))
}

/// A count with its thousands marked, or in powers of ten if it is past 10⁸.
pub(super) fn grouped(count: f64) -> String {
    if count >= 1e8 {
        return format!("{count:.0e}");
    }
    let digits = format!("{count:.0}");
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// The median evaluations that a tolerance takes.
pub(super) fn tolerances() -> Result<String> {
    let mut table = String::from(
        "| Space | Integrand | Tolerance | Automatic | `sobol` | Random | Covered | Time | `sobol`'s time |\n\
         | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |\n",
    );
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    for (problem, tolerance) in problems::to_certify()? {
        let by = Integrator::new().with_tolerance(Tolerance::Relative(tolerance));
        let runs = |by, seeds| {
            one_thread.install(|| {
                (0..seeds).map(|seed| timed(&problem, by, seed)).collect::<Result<Vec<_>>>()
            })
        };
        let (default, sobol) =
            (runs(by, SEEDS)?, runs(by.with_method(Method::Sobol), SOBOL_SEEDS)?);
        let covered = default.iter().filter(|run| run.0.contains(problem.exact)).count();

        // Random points need (1.96·σ/tolerance)², with σ relative to the mean.
        let f = problem.rotated(0)?;
        let variance = problem.space.integrate(|row| (f(row) / problem.exact - 1.0).powi(2))?.value;
        let random = variance * (1.96 / tolerance).powi(2);
        let unit = 10f64.powf(random.log10().floor() - 1.0);
        let [ours, theirs] = [&default, &sobol]
            .map(|runs| grouped(median(runs.iter().map(|run| run.0.points as f64))));
        writeln!(
            table,
            "{} {tolerance:e} | {ours} | {theirs} | {} | {:.1}% | {:.1} ms | {:.1} ms |",
            problem.cells(),
            grouped((random / unit).round() * unit),
            100.0 * covered as f64 / SEEDS as f64,
            median(default.iter().map(|run| run.1)),
            median(sobol.iter().map(|run| run.1)),
        )?;
    }
    Ok(table)
}

/// The gains and coverage of a few expensive evaluations, on a smooth integrand of SO(3).
pub(super) fn small_budgets() -> Result<String> {
    let problem = problems::expensive()?;
    let f = problem.rotated(0)?;
    let variance = problem.space.integrate(|row| (f(row) - problem.exact).powi(2))?.value;
    let mut table = String::from("| Evaluations | Gain | Covered |\n| ---: | ---: | ---: |\n");
    for count in [24, 48, 96, 180] {
        let by = Integrator::new().with_cost(Cost::Dear).with_count(count);
        let runs = (0..SEEDS).map(|seed| Ok(timed(&problem, by, seed)?.0));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        let square = runs.iter().map(|run| (run.value - problem.exact).powi(2)).sum::<f64>();
        let gain = (variance / count as f64 / (square / SEEDS as f64)).sqrt();
        let covered = runs.iter().filter(|run| run.contains(problem.exact)).count();
        writeln!(table, "| {count} | {gain:.0} | {:.1}% |", 100.0 * covered as f64 / SEEDS as f64)?;
    }
    Ok(table)
}

/// The RMS relative errors of one rule and of one lattice.
pub(super) fn rules() -> Result<String> {
    let mut table =
        String::from("| Space | Integrand | `lattice` | Rule |\n| --- | --- | ---: | ---: |\n");
    for problem in problems::for_rules()? {
        let (space, len) = (&problem.space, problem.space.element_len());
        let lattice = space.design(Method::Lattice, RULE_POINTS)?;
        let squares = |seed| -> Result<[f64; 2]> {
            let (f, mut rows) = (problem.rotated(seed)?, vec![0.0; RULE_POINTS as usize * len]);
            lattice.generator(seed)?.fill(0, &mut rows)?;
            let plain = rows.chunks(len).map(&f).sum::<f64>() / RULE_POINTS as f64;
            let weighted = space.rule(RULE_POINTS, seed)?.mean(|row| f(row))?;
            Ok([plain, weighted].map(|mean| (mean / problem.exact - 1.0).powi(2)))
        };
        let squares = (0..RULE_SEEDS).into_par_iter().map(squares).collect::<Result<Vec<_>>>()?;
        let rms =
            |i: usize| (squares.iter().map(|pair| pair[i]).sum::<f64>() / RULE_SEEDS as f64).sqrt();
        writeln!(table, "{} {:.1e} | {:.1e} |", problem.cells(), rms(0), rms(1))?;
    }
    Ok(table)
}

/// The exact gain of unit vectors over random ones on |u·x|, for u at random. A set's variance is
/// its energy in that integrand's covariance.
fn gain_on_a_kink(space: &impl Space, method: Method, count: u64) -> Result<f64> {
    let (n, mut rows) = (space.element_len(), vec![0.0; count as usize * space.element_len()]);
    space.sample(method, count, 0)?.fill(0, &mut rows)?;
    let square = mean_height(n).powi(2);
    let covariance =
        |t: f64| 2.0 / (PI * n as f64) * ((1.0 - t * t).sqrt() + t * t.asin()) - square;
    let cosine =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>().clamp(-1.0, 1.0);
    let energy: f64 =
        rows.chunks(n).flat_map(|a| rows.chunks(n).map(|b| covariance(cosine(a, b)))).sum();
    Ok((covariance(1.0) * count as f64 / energy).sqrt())
}

/// The gains of small sets of directions, and the time to build them.
pub(super) fn directions() -> Result<String> {
    fn cells(space: &impl Space, count: u64) -> Result<String> {
        let start = Instant::now();
        space.lattice(count, 0)?.for_each(drop);
        let seconds = start.elapsed().as_secs_f64();
        let (sobol, lattice) = (
            gain_on_a_kink(space, Method::Sobol, count)?,
            gain_on_a_kink(space, Method::Lattice, count)?,
        );
        Ok(format!("{sobol:.1} | {lattice:.2} | {seconds:.2} s |"))
    }
    let mut table = String::from(
        "| Set | Dimension | `sobol` | `lattice` | Built in |\n| --- | ---: | ---: | ---: | ---: |\n",
    );
    for (count, n) in [(120, 8), (1024, 8), (1024, 16), (100, 50)] {
        writeln!(
            table,
            "| {} lines | {n} | {}",
            grouped(count as f64),
            cells(&Grassmann::new(n, 1)?, count)?
        )?;
    }
    writeln!(table, "| 785 unit vectors | 784 | {}", cells(&Sphere::new(784)?, 785)?)?;
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_known_means_are_the_means() {
        let certified = problems::to_certify().unwrap().into_iter().map(|(problem, _)| problem);
        for problem in
            certified.chain(problems::for_rules().unwrap()).chain([problems::expensive().unwrap()])
        {
            let by = Integrator::new().with_method(Method::Sobol).with_count(1 << 15);
            let (found, _) = timed(&problem, by, 0).unwrap();
            assert!(
                (found.value - problem.exact).abs() < 2.0 * found.error,
                "{:?}: {found}",
                problem.title
            );
        }
    }

    #[test]
    fn few_lines_in_many_dimensions_gain_on_a_kink() {
        // Delsarte's bound for the first is 7.1, and a basis gains 2.85 in any large dimension.
        for (n, count, least) in [(8, 120, 5.5), (50, 100, 2.7), (300, 300, 2.7)] {
            let gain =
                |method| gain_on_a_kink(&Grassmann::new(n, 1).unwrap(), method, count).unwrap();
            let gains = [Method::Lattice, Method::Sobol].map(gain);
            assert!(gains[0] > least && gains[1] < least / 1.5, "{count} lines in {n}: {gains:?}");
        }
    }
}
