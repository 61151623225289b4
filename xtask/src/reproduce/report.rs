//! The report: printed, exact and our values side by side.

use std::fmt::Write;

use anyhow::Result;

use super::paper::Entry;
use super::{COMPARED_AT, METHODS, Outcome, named, worst};

/// A printed value this many standard errors from the closed form is not chance.
const SIGNIFICANT: f64 = 3.0;
const PRINTED_ROWS: [&str; 2] = ["r", "qr"];

pub(super) fn html(outcomes: &[Outcome], figure: &str) -> Result<String> {
    let parts = [
        ("{differences}", differences(outcomes)?),
        ("{methods}", methods(outcomes)?),
        ("{table 1}", table(outcomes, 3)?),
        ("{table 2}", table(outcomes, 4)?),
        ("{figure}", figure.to_owned()),
        ("{significant}", SIGNIFICANT.to_string()),
        ("{compared at}", COMPARED_AT.to_string()),
    ];
    let page = include_str!("report.html").to_owned();
    Ok(parts.iter().fold(page, |page, (slot, part)| page.replace(slot, part)))
}

fn symbol(entry: &Entry) -> String {
    format!("<i>I</i><sub>{},{}</sub>", entry.body.dimension(), entry.k)
}

/// The score of a printed value, if it is significant.
fn discrepancy(outcome: &Outcome, row: usize, column: usize) -> Option<f64> {
    let entry = outcome.entry;
    let score = outcome.score(entry.printed[row][column], entry.points()[column]);
    (entry.body.is_named() && score.abs() > SIGNIFICANT).then_some(score)
}

/// A list item for each entry with a printed value that chance does not explain.
fn differences(outcomes: &[Outcome]) -> Result<String> {
    let mut items = String::new();
    for outcome @ Outcome { entry, exact, .. } in outcomes {
        let mut cells = Vec::new();
        for (column, points) in entry.points().iter().enumerate() {
            for (row, name) in PRINTED_ROWS.iter().enumerate() {
                if let Some(score) = discrepancy(outcome, row, column) {
                    let (printed, size) = (entry.printed[row][column], score.abs());
                    let way = if score < 0.0 { "low" } else { "high" };
                    cells.push(format!(
                        "{printed} ({name}, <i>N</i>&nbsp;=&nbsp;{points}) is {size:.1} {way}"
                    ));
                }
            }
        }
        if !cells.is_empty() {
            let (body, symbol, cells) = (entry.body.name(), symbol(entry), cells.join("; "));
            writeln!(
                items,
                "<li>{body}, {symbol} = {exact:.5}. In standard errors, {cells}.</li>"
            )?;
        }
    }
    Ok(items)
}

/// A table row for each method's errors on the named bodies.
fn methods(outcomes: &[Outcome]) -> Result<String> {
    let mut rows = String::new();
    for method in METHODS {
        let scores = named(outcomes).map(|o| o.score(o.estimate(method, COMPARED_AT), COMPARED_AT));
        let typical = (scores.clone().map(|s| s * s).sum::<f64>() / scores.count() as f64).sqrt();
        let (Outcome { entry, .. }, error) = worst(outcomes, method)?;
        let (percent, body, symbol) = (100.0 * error, entry.body.name(), symbol(entry));
        writeln!(
            rows,
            "<tr><th><code>{method}</code><td>{typical:.2}<td>{percent:.3}%<td>{body}, {symbol}"
        )?;
    }
    Ok(rows)
}

/// The body of the table for one dimension.
fn table(outcomes: &[Outcome], dimension: usize) -> Result<String> {
    let mut text = String::from(
        "<thead><tr><th rowspan=2>Body<th rowspan=2>Exact<th rowspan=2><i>N</i>\
         <th colspan=2>Printed<th colspan=4>Ours, and its error\n<tr><th>r<th>qr",
    );
    METHODS.iter().try_for_each(|method| write!(text, "<th><code>{method}</code>"))?;
    for outcome in outcomes.iter().filter(|o| o.entry.body.dimension() == dimension) {
        let Outcome { entry, exact, .. } = outcome;
        let (span, places) = (entry.points().len(), entry.body.places());
        let note = if entry.body.is_named() { "" } else { "†" };
        let (body, symbol, fine) = (entry.body.name(), symbol(entry), places + 1);
        write!(text, "\n<tbody><tr><th rowspan={span}>{body}{note}<br>{symbol}")?;
        write!(text, "<td rowspan={span} class=exact>{exact:.0$}", places + 2)?;
        for (column, &points) in entry.points().iter().enumerate() {
            write!(text, "{}<td>{points}", if column > 0 { "\n<tr>" } else { "" })?;
            for (row, printed) in entry.printed.iter().enumerate() {
                let cell = format!("{:.places$}", printed[column]);
                match discrepancy(outcome, row, column) {
                    Some(_) => write!(text, "<td class=printed><mark>{cell}</mark>")?,
                    None => write!(text, "<td class=printed>{cell}")?,
                }
            }
            for method in METHODS {
                let estimate = outcome.estimate(method, points);
                let percent = format!("{:+.2}%", 100.0 * outcome.relative_error(estimate));
                write!(text, "<td>{estimate:.fine$} <small>{}</small>", percent.replace('-', "−"))?;
            }
        }
    }
    Ok(text)
}
