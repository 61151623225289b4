//! The discrepancy of the first *N* points against *N*, and a picture of the points.

use anyhow::Result;
use plotters::prelude::*;

use super::report::Report;
use crate::cli::chart::{self, Area, FAINT, FONT, GRID, INK};
use crate::quality::Prefix;
use crate::{Layout, SpaceName};

/// More dots would only make a large file and a solid picture.
const MAX_SHOWN: usize = 8192;

pub(super) fn draw(report: &Report, rows: &[f64]) -> Result<String> {
    let rows = &rows[..rows.len() / report.measures.total * report.measures.count];
    let picture = Picture::new(report.measures.space, rows);
    let width = if picture.is_some() { 1080 } else { 640 };
    chart::page(&report.title(), (width, 480), |page| {
        let (left, right) = page.split_horizontally(640);
        draw_history(&left, &report.measures.history)?;
        picture.map_or(Ok(()), |picture| picture.draw(&right))
    })
}

fn draw_history(area: &Area<'_>, history: &[Prefix]) -> Result<()> {
    // A logarithmic axis has no place for the 0 of a perfect set.
    let line = |value: fn(&Prefix) -> f64| -> Vec<(f64, f64)> {
        history.iter().map(|e| (e.count as f64, value(e))).filter(|&(_, y)| y > 0.0).collect()
    };
    let (ours, random) = (line(|e| e.discrepancy), line(|e| e.random_discrepancy));
    let x = chart::extent(random.iter().map(|&(x, _)| x).chain([1.0, 10.0]));
    let y = chart::extent(ours.iter().chain(&random).map(|&(_, y)| y).chain([0.1, 1.0]));
    let mut chart = ChartBuilder::on(area)
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(65)
        .build_cartesian_2d(x.log_scale(), (y.start / 1.5..y.end * 1.5).log_scale())?;
    chart
        .configure_mesh()
        .x_desc("N")
        .y_desc("discrepancy of the first N points")
        .x_label_formatter(&chart::tick)
        .y_label_formatter(&chart::tick)
        .label_style((FONT, 15))
        .bold_line_style(GRID)
        .max_light_lines(0)
        .draw()?;
    for (label, points, colour) in [("random points", random, FAINT), ("this file", ours, INK)] {
        let style = colour.stroke_width(2);
        chart.draw_series(points.last().map(|&end| Circle::new(end, 3, colour.filled())))?;
        chart
            .draw_series(LineSeries::new(points, style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::LowerLeft).background_style(WHITE);
    Ok(legend.label_font((FONT, 15)).draw()?)
}

/// Lambert's map of a unit vector, or of its opposite if that is higher, to the unit disc.
fn disc(x: f64, y: f64, z: f64) -> (f64, f64) {
    let scale = z.signum() / (1.0 + z.abs()).sqrt();
    (x * scale, y * scale)
}

/// Points in the square from −1 to 1, with the outline of their space.
struct Picture {
    caption: String,
    outline: Vec<(f64, f64)>,
    dots: Vec<(f64, f64)>,
}

impl Picture {
    fn new(space: SpaceName, rows: &[f64]) -> Option<Self> {
        let len = Layout::of(space).len();
        let is_cut = rows.len() / len > MAX_SHOWN;
        let rows = rows.chunks_exact(len).take(MAX_SHOWN);
        let turn = |step| (f64::from(step) * std::f64::consts::TAU / 120.0).sin_cos();
        let mut outline: Vec<_> = (0..=120).map(turn).collect();
        let (caption, dots) = match (space, Layout::of(space)) {
            (SpaceName::Cube(1), _) => return None,
            (SpaceName::Cube(_), _) => {
                outline = vec![(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)];
                ("x1 and x2", rows.map(|x| (2.0 * x[0] - 1.0, 2.0 * x[1] - 1.0)).collect())
            }
            (SpaceName::Grassmann(3, 1), _) => (
                "lines through a hemisphere, equal-area",
                rows.map(|x| disc(x[0], x[1], x[2])).collect(),
            ),
            (SpaceName::Grassmann(..), _) => return None,
            (_, Layout::Vector(2)) => ("the circle", rows.map(|x| (x[0], x[1])).collect()),
            (_, Layout::Vector(3) | Layout::Matrix(3, _)) => {
                let k = len / 3;
                let upper = rows.filter(|x| x[2 * k] >= 0.0);
                let caption = match k {
                    1 => "upper hemisphere, equal-area",
                    _ => "column 1, upper hemisphere, equal-area",
                };
                (caption, upper.map(|x| disc(x[0], x[k], x[2 * k])).collect())
            }
            _ => return None,
        };
        let cut = if is_cut { format!(" (first {MAX_SHOWN})") } else { String::new() };
        Some(Self { caption: format!("{caption}{cut}"), outline, dots })
    }

    fn draw(self, area: &Area<'_>) -> Result<()> {
        let area = area.margin(15, 0, 0, 20).titled(&self.caption, (FONT, 15))?;
        let area = area.shrink((15, 5), (390, 390));
        let mut chart = ChartBuilder::on(&area).build_cartesian_2d(-1.02..1.02, -1.02..1.02)?;
        chart.draw_series(LineSeries::new(self.outline, FAINT))?;
        let radius = if self.dots.len() > 1500 { 1 } else { 2 };
        chart.draw_series(self.dots.into_iter().map(|at| Circle::new(at, radius, INK.filled())))?;
        Ok(())
    }
}
