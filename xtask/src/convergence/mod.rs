//! How fast each method converges, and how honest the intervals are.

mod calibration;
mod cases;
mod families;
mod figure;
mod problems;
mod quotients;
mod study;
mod tables;
mod weights;

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use lowdisc::Method;

use crate::output;
use cases::{Case, KINDS};

/// The spaces that get a figure and a test of coverage.
const PLOTTED: [&str; 4] = ["G(3,1)", "SO(3)", "G(5,2)", "O(8)"];
const PLOT_SEEDS: u64 = 32;

const GAIN_POINTS: u64 = 1 << 14;
const GAIN_SEEDS: u64 = 64;
const GAIN_METHODS: [Method; 3] = [Method::Halton, Method::Sobol, Method::Lattice];

/// The tolerance is in standard deviations of the integrand.
const COVERAGE_SEEDS: u64 = 400;
const COVERAGE_TOLERANCE: f64 = 0.015;

/// A method's RMS errors in standard deviations, for each count and integrand.
struct Curve {
    method: Method,
    errors: Vec<Vec<f64>>,
}

impl Curve {
    fn new(
        case: &Case,
        deviations: &[f64],
        method: Method,
        counts: &[u64],
        seeds: u64,
    ) -> Result<Self> {
        let mut errors = study::errors(case, method, counts, seeds)?;
        for errors in &mut errors {
            errors.iter_mut().zip(deviations).for_each(|(error, deviation)| *error /= deviation);
        }
        Ok(Self { method, errors })
    }
}

/// A part of the study that can run alone.
#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Part {
    /// How often the intervals miss, on random integrands
    Calibration,
    /// What tolerances and small budgets cost, and what rules gain
    Choices,
    /// What a symmetry saves
    Symmetry,
    /// Each method's error and plots
    Methods,
    /// The calibration and the cost of means under a weight, and what distributions gain
    Weights,
}

pub(crate) fn run(only: Option<Part>) -> Result<()> {
    let directory = output::directory("convergence")?;
    for part in only.as_ref().map_or(Part::value_variants(), std::slice::from_ref) {
        let (file, tables) = match part {
            Part::Calibration => ("calibration.md", calibration::study()?),
            Part::Choices => ("choices.md", choices()?),
            Part::Symmetry => ("symmetry.md", quotients::savings()?),
            Part::Methods => ("methods.md", methods(&directory)?),
            Part::Weights => ("weights.md", weights::study()?),
        };
        println!("{tables}");
        output::write(&directory.join(file), tables)?;
    }
    Ok(())
}

fn choices() -> Result<String> {
    Ok(format!(
        "Median evaluations to a relative tolerance, over {0} seeds:\n\n{1}\n\
         Gain over random points with few expensive evaluations, over {0} seeds:\n\n{2}\n\
         RMS relative error of {3} points, over {4} seeds:\n\n{5}\n\
         Exact gain over random directions on |u·x|:\n\n{6}",
        tables::SEEDS,
        tables::tolerances()?,
        tables::small_budgets()?,
        tables::RULE_POINTS,
        tables::RULE_SEEDS,
        tables::rules()?,
        tables::directions()?,
    ))
}

fn methods(directory: &Path) -> Result<String> {
    let cases = cases::all()?;
    let counts: Vec<u64> = (4..=16).map(|power| 1 << power).collect();
    let mut csv = String::from("space,integrand,method,points,rms_error,deviation\n");
    let mut gains = String::from("| Space | Integrand | `halton` | `sobol` | `lattice` |\n");
    gains += "| --- | --- | ---: | ---: | ---: |\n";
    let mut coverage = String::from("| Space | Integrand | At 4,096 points | At a tolerance |\n");
    coverage += "| --- | --- | ---: | ---: |\n";

    let bar = output::progress(cases.len());
    for case in bar.wrap_iter(cases.iter()) {
        bar.set_message(case.name.clone());
        let deviations = study::deviations(case)?;
        add_gains(case, &deviations, &mut gains)?;
        if !PLOTTED.contains(&case.name.as_str()) {
            continue;
        }
        let curve = |&method| Curve::new(case, &deviations, method, &counts, PLOT_SEEDS);
        let curves = Method::ALL.iter().map(curve).collect::<Result<Vec<_>>>()?;
        for Curve { method, errors } in &curves {
            for (count, errors) in counts.iter().zip(errors) {
                for ((f, error), deviation) in case.integrands.iter().zip(errors).zip(&deviations) {
                    let (space, error) = (&case.name, error * deviation);
                    writeln!(csv, "\"{space}\",{},{method},{count},{error:e},{deviation}", f.name)?;
                }
            }
        }
        let name = case.name.to_lowercase().replace(['(', ')'], "").replace(',', "-");
        let svg = figure::svg(case, &counts, &curves)?;
        bar.suspend(|| output::write(&directory.join(name + ".svg"), svg))?;

        for (i, kind) in KINDS.iter().enumerate() {
            let shares =
                study::coverage(case, i, COVERAGE_TOLERANCE * deviations[i], COVERAGE_SEEDS)?;
            let [fixed, stopped] = shares.map(|share| 100.0 * share);
            writeln!(coverage, "| {} | {kind} | {fixed:.1}% | {stopped:.1}% |", case.name)?;
        }
    }
    bar.finish_and_clear();

    let tables = format!(
        "Gain over random points at N = {GAIN_POINTS}, over {GAIN_SEEDS} seeds:\n\n{gains}\n\
         Coverage of `sobol`'s 95% interval, over {COVERAGE_SEEDS} seeds:\n\n{coverage}"
    );
    output::write(&directory.join("errors.csv"), csv)?;
    Ok(tables)
}

fn add_gains(case: &Case, deviations: &[f64], table: &mut String) -> Result<()> {
    let curve = |&method| Curve::new(case, deviations, method, &[GAIN_POINTS], GAIN_SEEDS);
    let curves = GAIN_METHODS.iter().map(curve).collect::<Result<Vec<_>>>()?;
    for (i, f) in case.integrands.iter().enumerate() {
        write!(table, "| {} | {} |", case.name, f.name.replace('|', "\\|"))?;
        for curve in &curves {
            match 1.0 / (curve.errors[0][i] * (GAIN_POINTS as f64).sqrt()) {
                gain if gain < 10.0 => write!(table, " {gain:.1} |")?,
                gain if gain < 1e4 => write!(table, " {gain:.0} |")?,
                gain => write!(table, " {gain:.0e} |")?,
            }
        }
        table.push('\n');
    }
    Ok(())
}
