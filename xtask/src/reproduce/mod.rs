//! The paper's tables and figure, from our sequences.

mod figure;
mod paper;
mod report;

use std::fmt::Write;

use anyhow::{Context, Result};
use intgeo::{ConvexBody, Grassmann, Measurer, Method, Space};

use crate::output;
use paper::{ENTRIES, Entry, POINTS};

/// The first two are the paper's `r` and `qr`.
const METHODS: [Method; 4] = [Method::Random, Method::Veech, Method::Convolution, Method::Sobol];
const SEED: u64 = 0;
const MOST_POINTS: usize = POINTS[POINTS.len() - 1];
/// The column that both tables have last or next to last, where methods are compared.
const COMPARED_AT: usize = 1000;

/// Our numbers for one entry of the tables.
struct Outcome {
    entry: &'static Entry,
    exact: f64,
    /// The standard deviation of one shadow.
    deviation: f64,
    /// For each method, the mean of the first shadow, of the first two, and so on.
    means: Vec<(Method, Vec<f64>)>,
}

pub(crate) fn run() -> Result<()> {
    let bar = output::progress(ENTRIES.len());
    let compute = |entry: &'static Entry| {
        bar.set_message(entry.body.name());
        Outcome::new(entry).inspect(|_| bar.inc(1))
    };
    let outcomes = ENTRIES.iter().map(compute).collect::<Result<Vec<_>>>()?;
    bar.finish_and_clear();

    println!("worst error at {COMPARED_AT} points on the five named bodies:");
    for method in METHODS {
        let (worst, error) = worst(&outcomes, method)?;
        let Entry { body, k, .. } = worst.entry;
        println!("  {method:<12}{:6.3}%  ({}, k = {k})", 100.0 * error, body.name());
    }
    let (directory, figure) = (output::directory("reproduce")?, figure::svg(&outcomes)?);
    output::write(&directory.join("results.csv"), csv(&outcomes)?)?;
    output::write(&directory.join("figure1.svg"), &figure)?;
    output::write(&directory.join("report.html"), report::html(&outcomes, &figure)?)
}

impl Outcome {
    fn new(entry: &'static Entry) -> Result<Self> {
        let (n, k) = (entry.body.dimension(), entry.k);
        let body = ConvexBody::polytope(&entry.body.points()?, n)?;
        let exact = Measurer::new().measure(&body)?.mean_projection(n - k)?.value;
        let shadows = |method| -> Result<Vec<f64>> {
            let (mut bases, mut shadows) = (vec![0.0; MOST_POINTS * n * k], vec![0.0; MOST_POINTS]);
            Grassmann::new(n, k)?.sample(method, MOST_POINTS as u64, SEED)?.fill(0, &mut bases)?;
            body.shadows_along(k, &bases, &mut shadows)?;
            Ok(shadows)
        };
        let squares: f64 = shadows(Method::Sobol)?.iter().map(|x| (x - exact).powi(2)).sum();
        let means = METHODS.iter().map(|&method| Ok((method, running_means(&shadows(method)?))));
        let means = means.collect::<Result<_>>()?;
        Ok(Self { entry, exact, deviation: (squares / MOST_POINTS as f64).sqrt(), means })
    }

    /// I_(n,k)^N for N = `points`.
    fn estimate(&self, method: Method, points: usize) -> f64 {
        let found = self.means.iter().find(|(own, _)| *own == method);
        found.expect("the method is one of `METHODS`").1[points - 1]
    }

    fn relative_error(&self, value: f64) -> f64 {
        value / self.exact - 1.0
    }

    /// The error of a value, in standard errors of the mean of `points` random shadows.
    fn score(&self, value: f64, points: usize) -> f64 {
        (value - self.exact) * (points as f64).sqrt() / self.deviation
    }
}

fn running_means(values: &[f64]) -> Vec<f64> {
    let mut sum = 0.0;
    let mean = |(value, count): (&f64, u32)| {
        sum += value;
        sum / f64::from(count)
    };
    values.iter().zip(1..).map(mean).collect()
}

fn named(outcomes: &[Outcome]) -> impl Iterator<Item = &Outcome> + Clone {
    outcomes.iter().filter(|outcome| outcome.entry.body.is_named())
}

/// A method's largest relative error on the named bodies, and where it is.
fn worst(outcomes: &[Outcome], method: Method) -> Result<(&Outcome, f64)> {
    let errors =
        named(outcomes).map(|o| (o, o.relative_error(o.estimate(method, COMPARED_AT)).abs()));
    errors.max_by(|a, b| a.1.total_cmp(&b.1)).context("there are no named bodies")
}

fn csv(outcomes: &[Outcome]) -> Result<String> {
    let mut text = String::from("body,k,method,points,estimate,exact\n");
    for outcome @ Outcome { entry, exact, .. } in outcomes {
        for method in METHODS {
            for &points in entry.points() {
                let (body, estimate) = (entry.body.name(), outcome.estimate(method, points));
                writeln!(text, "{body},{},{method},{points},{estimate},{exact}", entry.k)?;
            }
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcomes() -> Vec<Outcome> {
        ENTRIES.iter().map(|entry| Outcome::new(entry).unwrap()).collect()
    }

    #[test]
    fn a_row_is_the_plain_mean_of_the_first_terms() {
        let text = csv(&outcomes()).unwrap();
        assert_eq!(text.lines().count(), 1 + 4 * (10 * 3 + 3 * 4));
        for method in METHODS {
            // The cube's shadow along a line is the sum of the direction's absolute coordinates.
            let lines = Grassmann::new(3, 1).unwrap().sample(method, 100, 0).unwrap();
            let mean = lines.map(|line| line.basis().abs().sum()).sum::<f64>() / 100.0;
            let start = format!("3-cube,1,{method},100,");
            let row = text.lines().find_map(|line| line.strip_prefix(&start)).unwrap();
            let found: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
            assert!((found[0] - mean).abs() < 1e-13 && (found[1] - 1.5).abs() < 1e-14, "{row}");
        }
    }

    #[test]
    fn sobol_is_within_four_thousandths() {
        assert!(worst(&outcomes(), Method::Sobol).unwrap().1 < 4e-3);
    }

    #[test]
    fn the_report_names_what_differs_and_needs_no_other_file() {
        let outcomes = outcomes();
        let html = report::html(&outcomes, &figure::svg(&outcomes).unwrap()).unwrap();
        assert!(html.contains("<li>4-cube") && html.contains("<li>4-simplex"));
        assert!(!html.contains("<li>kirkman"));
        assert!(html.contains("<svg") && !html.contains("src=") && !html.contains("href="));
    }
}
