//! RMS error against the number of points, on logarithmic axes.

use anyhow::Result;
use lowdisc::Method;
use plotters::prelude::*;

use super::Curve;
use super::cases::{Case, KINDS};
use crate::plot;

/// Curves that fall below this leave the chart.
const FLOOR: f64 = 1e-7;

pub(super) fn svg(case: &Case, counts: &[u64], curves: &[Curve]) -> Result<String> {
    plot::svg((1200, 440), |area| {
        let (panels, strip) = area.split_vertically(404);
        let (first, last) = (counts[0] as f64, counts[counts.len() - 1] as f64);
        for (kind, area) in panels.split_evenly((1, KINDS.len())).iter().enumerate() {
            let errors = curves.iter().flat_map(|curve| &curve.errors).map(|errors| errors[kind]);
            let floor = (errors.fold(1.0, f64::min) / 1.5).max(FLOOR);
            let title = format!("{}, {}: {}", case.name, KINDS[kind], case.integrands[kind].name);
            let mut chart = plot::chart(area, &title)
                .build_cartesian_2d((first..last).log_scale(), (floor..1.0).log_scale())?;
            plot::grid(&mut chart.configure_mesh())
                .x_desc("Points")
                .y_desc("RMS error / standard deviation")
                .x_label_formatter(&|points| format!("{points:.0}"))
                .y_label_formatter(&|error| format!("{error:.0e}"))
                .draw()?;
            for Curve { method, errors } in curves.iter().rev() {
                let points = counts.iter().zip(errors).map(|(&n, errors)| (n as f64, errors[kind]));
                let style = plot::colour(*method).stroke_width(2);
                chart.draw_series(LineSeries::new(above(floor, points), style))?;
            }
        }
        plot::legend(&strip, Method::ALL)
    })
}

/// A curve up to where it first crosses `floor`.
fn above(floor: f64, points: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
    let mut kept: Vec<(f64, f64)> = Vec::new();
    for (x, y) in points {
        if y < floor {
            let crossing = |&(x0, y0): &(f64, f64)| x0 * (x / x0).powf((floor / y0).log(y / y0));
            kept.extend(kept.last().map(|last| (crossing(last), floor)));
            break;
        }
        kept.push((x, y));
    }
    kept
}
