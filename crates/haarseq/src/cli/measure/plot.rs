//! The estimates and their intervals against the number of points.

use anyhow::Result;
use intgeo::{Estimate, Stop};
use plotters::prelude::*;

use crate::cli::chart::{self, Area, FAINT, FONT, GRID, INK};
use crate::cli::table::rounded;
use crate::measure::{Quantity, Report};

const PANEL: (u32, u32) = (560, 360);

pub(super) fn draw(report: &Report, title: &str) -> Result<String> {
    let traces = &report.traces;
    let columns = traces.len().max(1).isqrt().max(traces.len().min(2)).min(4);
    let rows = traces.len().div_ceil(columns).max(1);
    let size = ((columns as u32 * PANEL.0).max(720), rows as u32 * PANEL.1 + 70);
    chart::page(title, size, |page| {
        let (panels, foot) = page.split_vertically(rows as u32 * PANEL.1);
        for ((&quantity, trace), panel) in traces.iter().zip(panels.split_evenly((rows, columns))) {
            draw_trace(&panel, quantity, trace, closed_form(report, quantity))?;
        }
        let note =
            if traces.is_empty() { "Nothing was sampled." } else { "Bands are 95% intervals." };
        Ok(foot.draw_text(note, &(FONT, 15).into_font().color(&FAINT), (20, 5))?)
    })
}

fn closed_form(report: &Report, quantity: Quantity) -> Option<f64> {
    let Quantity::IntrinsicVolume(order) = quantity else { return None };
    let volume = report.hull.as_ref()?.intrinsic_volumes[order].ok()?;
    (volume.stop == Stop::Exact).then_some(volume.value)
}

fn draw_trace(
    area: &Area<'_>,
    quantity: Quantity,
    trace: &[Estimate],
    exact: Option<f64>,
) -> Result<()> {
    let Some(last) = trace.last() else { return Ok(()) };
    // Plotters' search for ticks needs a range of ordinary size, so draw in a power of ten.
    let size = last.value.abs().max(last.error);
    let exponent = if size.is_normal() { size.log10().floor() as i32 } else { 0 };
    let unit = 10f64.powi(exponent);
    let edge = |side: f64| -> Vec<(f64, f64)> {
        let points = trace.iter().map(|e| (e.points as f64, (e.value + side * e.error) / unit));
        points.filter(|(_, y)| y.is_finite()).collect()
    };
    let (middle, mut band) = (edge(0.0), edge(1.0));
    band.extend(edge(-1.0).into_iter().rev());
    let exact = exact.map(|value| value / unit);

    let x = chart::extent(trace.iter().map(|estimate| estimate.points as f64));
    // At least one power of ten must show, to label the axis.
    let x = (x.start / 1.3).min(x.end / 10.0)..x.end * 1.3;
    let y = chart::extent(band.iter().map(|&(_, y)| y).chain(exact));
    if y.start > y.end {
        return Ok(());
    }
    let margin = ((y.end - y.start) * 0.05).max(1e-6);
    let caption = if last.error > 0.0 { last.to_string() } else { rounded(last.value, 10) };
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{quantity}: {caption}"), (FONT, 17))
        .margin(15)
        .x_label_area_size(45)
        .y_label_area_size(80)
        .build_cartesian_2d(x.clone().log_scale(), y.start - margin..y.end + margin)?;
    chart
        .configure_mesh()
        .x_desc("points")
        .x_label_formatter(&chart::tick)
        .y_label_formatter(&|y| rounded(y * unit, 8))
        .y_labels(7)
        .label_style((FONT, 15))
        .bold_line_style(GRID)
        .max_light_lines(0)
        .draw()?;
    chart.draw_series([Polygon::new(band, INK.mix(0.18))])?;
    let end = last.points as f64;
    let interval = [-last.error, last.error].map(|side| (end, (last.value + side) / unit));
    chart.draw_series(LineSeries::new(interval, INK))?;
    chart.draw_series(LineSeries::new(middle, INK.filled().stroke_width(2)).point_size(2))?;
    if let Some(y) = exact {
        chart
            .draw_series(LineSeries::new([(x.start, y), (x.end, y)], BLACK))?
            .label("closed form")
            .legend(|(x, y)| PathElement::new([(x, y), (x + 20, y)], BLACK));
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperRight).label_font((FONT, 15)).draw()?;
    }
    Ok(())
}
