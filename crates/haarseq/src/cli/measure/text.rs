//! The report for people.

use intgeo::{BoundingBox, Estimate, Missing, Opening, Stop};
use shapeio::{Format, RadiiUsed};

use super::args::Measure;
use crate::cli::message::{self, plain};
use crate::cli::table::align;
use crate::measure::{Hull, Input, Key, Report, Warning};
use crate::plain::{counted, digits, rounded};

/// The most columns to list one by one.
const MAX_LISTED: usize = 12;

/// The significant digits of a box's sides and position, and the decimals of a unit vector.
const BOX_DIGITS: usize = 7;

pub(super) fn title(input: &Input, args: &Measure) -> String {
    let (one, many) = if input.radii.is_some() { ("ball", "balls") } else { ("point", "points") };
    let mut content = counted(input.count, one, many);
    if input.triangles > 0 {
        content = format!("{} on {content}", counted(input.triangles, "triangle", "triangles"));
    }
    let dimensions = counted(input.dimension, "dimension", "dimensions");
    format!("{}: {content} in {dimensions}", message::name(&args.file))
}

pub(super) fn render(report: &Report, args: &Measure) -> String {
    let mut text = format!("{}\n", title(&report.input, args));
    // Where other columns could have been meant, a person should see which were used.
    let is_table = matches!(report.input.format, Some(Format::Table | Format::Npy));
    if is_table || !args.columns.is_empty() {
        text += &format!("{}\n", columns(&report.input));
    }
    text.extend(report.input.radii.iter().map(|used| format!("{}\n", radii(used))));
    if let Some(count) = report.input.water_left_out {
        text += &format!("left out: {} of water\n", counted(count, "atom", "atoms"));
    }
    let mut sections: Vec<(String, Vec<_>)> = Vec::new();
    if let Some(hull) = &report.hull {
        let named = hull.named().map(|(key, value)| (key.to_string(), value));
        let volumes = hull.intrinsic_volumes.iter().enumerate();
        let all = named.into_iter().chain(volumes.map(|(j, &volume)| (format!("V_{j}"), volume)));
        let asked = all.filter(|(_, value)| *value != Err(Missing::NotRequested));
        let rows = asked.map(|(name, value)| row(&name, value.map_err(|why| why.to_string())));
        let rows = rows.chain(extents(hull)).collect();
        sections.push((hull_heading(hull, report.input.dimension), rows));
    }
    if let Some(body) = &report.body {
        let is_asked = |key: &Key| args.only.as_ref().is_none_or(|keys| keys.contains(key));
        let is_late = report.warnings.contains(&Warning::Open(Opening::OutOfTime));
        let cause = if is_late { "the time ended first" } else { "the mesh is open" };
        let rows = body.named().into_iter().filter_map(|(key, value)| {
            let value = match value {
                Some(estimate) => Ok(estimate),
                None if is_asked(&key) => Err(cause.to_owned()),
                None => return None,
            };
            Some(row(&key.to_string(), value))
        });
        let heading = if report.input.radii.is_some() { "union of balls" } else { "mesh" };
        sections.push((heading.into(), rows.collect()));
    }
    sections.retain(|(_, rows)| !rows.is_empty());

    // The sections share their column widths.
    let rows: Vec<_> = sections.iter().flat_map(|(_, rows)| rows.iter().cloned()).collect();
    let table = align(&rows);
    let mut lines = table.lines();
    for (heading, rows) in &sections {
        text += &format!("\n{heading}\n");
        text.extend(lines.by_ref().take(rows.len()).map(|line| format!("  {line}\n")));
    }
    text.extend(report.hull.iter().flat_map(|hull| &hull.least_box).map(bounding_box));
    if table.contains('±') {
        text += "\n± is the half-width of a 95% interval.\n";
    }
    text
}

fn columns(input: &Input) -> String {
    let columns = &input.columns[..input.dimension];
    let is_run = columns.windows(2).all(|pair| pair[0].position + 1 == pair[1].position);
    let list = match columns {
        all @ [first, .., last] if is_run && all.len() > MAX_LISTED => format!("{first} to {last}"),
        all => all.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    };
    plain(&format!("columns {list}"))
}

fn radii(used: &RadiiUsed) -> String {
    let list = |radii: &[(String, f64)]| {
        let entries: Vec<_> = radii.iter().map(|(element, r)| format!("{element} {r}")).collect();
        Some(entries.join(", ")).filter(|list| !list.is_empty())
    };
    let parts = [
        list(&used.given).map(|list| format!("given {list}")),
        used.column.as_ref().map(|column| format!("from column {column}")),
        list(&used.van_der_waals).map(|list| format!("van der Waals {list} Å")),
        (used.probe > 0.0).then(|| format!("each plus {}", used.probe)),
    ];
    plain(&format!("radii: {}", parts.into_iter().flatten().collect::<Vec<_>>().join("; ")))
}

fn hull_heading(hull: &Hull, dimension: usize) -> String {
    let mut heading = "convex hull".to_owned();
    if let Some(count) = hull.vertices {
        heading += &format!(", {}", counted(count, "vertex", "vertices"));
    }
    if let Some(rank) = hull.rank.filter(|&rank| rank < dimension) {
        heading += &format!(", flat: it spans {}", counted(rank, "dimension", "dimensions"));
    }
    heading
}

/// The rows of the extents that were asked for.
fn extents(hull: &Hull) -> Vec<[String; 3]> {
    let widths = [&hull.least_width, &hull.greatest_width].map(|width| {
        width
            .as_ref()
            .map(|w| (w.value, format!("{}, along {}", Stop::Exact, unit_vector(&w.direction))))
    });
    let volume = hull.least_box.as_ref().map(|least| {
        (least.volume, if least.is_exact { Stop::Exact } else { Stop::TimeBudget }.to_string())
    });
    let rows = Key::EXTENTS.iter().zip(widths.into_iter().chain([volume]));
    rows.filter_map(|(key, found)| match found {
        Ok((value, source)) => Some([key.to_string(), digits(&Estimate::exact(value)), source]),
        Err(Missing::NotRequested) => None,
        Err(reason) => Some(row(&key.to_string(), Err(reason.to_string()))),
    })
    .collect()
}

fn bounding_box(least: &BoundingBox) -> String {
    let centre: Vec<_> = least.centre.iter().map(|&x| rounded(x, BOX_DIGITS)).collect();
    let side = |(axis, &extent)| {
        [rounded(extent, BOX_DIGITS), format!("along {}", unit_vector(least.axes.row(axis)))]
    };
    let sides = align(&least.extents.iter().enumerate().map(side).collect::<Vec<_>>());
    let lines: String = sides.lines().map(|line| format!("  {line}\n")).collect();
    format!("\nsides of the least box, with its centre at ({})\n{lines}", centre.join(", "))
}

fn unit_vector<'a>(vector: impl IntoIterator<Item = &'a f64>) -> String {
    let scale = 10f64.powi(BOX_DIGITS as i32);
    // Adding 0 turns −0 into 0.
    let entry = |x: &f64| ((x * scale).round() / scale + 0.0).to_string();
    format!("({})", vector.into_iter().map(entry).collect::<Vec<_>>().join(", "))
}

fn row(name: &str, value: Result<Estimate, String>) -> [String; 3] {
    let (value, source) = match value {
        Err(reason) => ("none".to_owned(), reason),
        Ok(estimate) => {
            let source = match estimate.stop {
                Stop::Exact => estimate.stop.to_string(),
                Stop::TimeBudget => format!("{} points, {}", estimate.points, estimate.stop),
                _ => format!("{} points", estimate.points),
            };
            (digits(&estimate), source)
        }
    };
    [name.to_owned(), value, source]
}
