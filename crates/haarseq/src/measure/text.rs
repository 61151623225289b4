//! The report for people.

use intgeo::{Estimate, Measures, Missing, Stop};

use super::report::{Input, Report, named};
use crate::message::plain;
use crate::table::{align, counted, rounded};

/// The digits of a closed form. Rounding in its sums can reach the next few.
const EXACT_DIGITS: usize = 10;

/// The most columns to list one by one.
const MAX_LISTED: usize = 12;

pub(super) fn render(report: &Report) -> String {
    let mut text = format!("{}\n", report.input.title());
    if report.input.has_choice {
        text += &format!("{}\n", columns(&report.input));
    }
    let mut sections = Vec::new();
    if let Some(hull) = &report.hull {
        let named = named(hull).map(|(key, value)| (key.replace('_', " "), value));
        let volumes = hull.intrinsic_volumes().iter().enumerate();
        let all = named.into_iter().chain(volumes.map(|(j, &volume)| (format!("V_{j}"), volume)));
        let asked = all.filter(|(_, value)| *value != Err(Missing::NotRequested));
        let rows = asked.map(|(name, value)| row(&name, value.map_err(|why| why.to_string())));
        sections.push((hull_heading(hull), rows.collect()));
    }
    if let Some(body) = &report.body {
        let rows = vec![
            row("volume", body.volume.ok_or_else(|| "the mesh is open".to_owned())),
            row("surface area", Ok(body.surface_area)),
            row("mean shadow", Ok(body.mean_shadow)),
        ];
        sections.push((if report.input.is_balls { "union of balls" } else { "mesh" }.into(), rows));
    }

    // The sections share their column widths.
    let rows: Vec<_> = sections.iter().flat_map(|(_, rows)| rows.iter().cloned()).collect();
    let table = align(&rows);
    let mut lines = table.lines();
    for (heading, rows) in &sections {
        text += &format!("\n{heading}\n");
        text.extend(lines.by_ref().take(rows.len()).map(|line| format!("  {line}\n")));
    }
    if table.contains('±') {
        text += "\n± is the half-width of a 95% interval.\n";
    }
    text
}

fn columns(input: &Input) -> String {
    let is_run = input.columns.windows(2).all(|pair| pair[0].position + 1 == pair[1].position);
    let list = match &input.columns[..] {
        all @ [first, .., last] if is_run && all.len() > MAX_LISTED => format!("{first} to {last}"),
        all => all.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    };
    let radius = if input.is_balls { "; the last is the radius" } else { "" };
    plain(&format!("columns {list}{radius}"))
}

fn hull_heading(hull: &Measures) -> String {
    let mut heading = "convex hull".to_owned();
    if let Some(count) = hull.vertex_count() {
        heading += &format!(", {}", counted(count, "vertex", "vertices"));
    }
    if let Some(rank) = hull.rank().filter(|&rank| rank < hull.dimension()) {
        heading += &format!(", flat: it spans {}", counted(rank, "dimension", "dimensions"));
    }
    heading
}

fn row(name: &str, value: Result<Estimate, String>) -> [String; 3] {
    let (value, source) = match value {
        Err(reason) => ("none".to_owned(), reason),
        Ok(estimate) => {
            let digits = if estimate.error > 0.0 {
                estimate.to_string()
            } else {
                rounded(estimate.value, EXACT_DIGITS)
            };
            let source = match estimate.stop {
                Stop::Exact => estimate.stop.to_string(),
                Stop::TimeBudget => format!("{} points, {}", estimate.points, estimate.stop),
                _ => format!("{} points", estimate.points),
            };
            (digits, source)
        }
    };
    [name.to_owned(), value, source]
}
