//! Figure 1: the running means for Kirkman's icosahedron.

use anyhow::Result;
use intgeo::Method;
use plotters::prelude::*;

use super::paper::{Body, POINTS};
use super::{MOST_POINTS, Outcome};
use crate::plot::{self, Area};

const METHODS: [Method; 3] = [Method::Random, Method::Veech, Method::Sobol];
/// The relative error that the dashed lines mark.
const BAND: f64 = 0.005;

pub(super) fn svg(outcomes: &[Outcome]) -> Result<String> {
    let shown: Vec<_> = outcomes.iter().filter(|o| o.entry.body == Body::Kirkman).collect();
    plot::svg((1080, 460), |area| {
        let (panels, strip) = area.split_vertically(424);
        for (area, outcome) in panels.split_evenly((1, shown.len())).iter().zip(shown) {
            panel(area, outcome)?;
        }
        plot::legend(&strip, &METHODS)
    })
}

fn panel(area: &Area<'_>, outcome: &Outcome) -> Result<()> {
    let (first, last, exact) = (POINTS[0] as f64, MOST_POINTS as f64, outcome.exact);
    // Every count at first, and then about one for each pixel.
    let next = |&points: &usize| {
        (points < MOST_POINTS).then(|| (points + 1 + points / 100).min(MOST_POINTS))
    };
    let curve = |method| {
        let counts = std::iter::successors(Some(POINTS[0]), next);
        counts.map(move |points| (points as f64, outcome.estimate(method, points)))
    };
    let errors = METHODS.into_iter().flat_map(curve).map(|(_, mean)| (mean - exact).abs());
    let reach = 1.05 * errors.fold(2.0 * BAND * exact, f64::max);

    let (k, places) = (outcome.entry.k, if reach < 3.0 { 1 } else { 0 });
    let what = if k == 1 { "mean shadow" } else { "mean width" };
    let mut chart = plot::chart(area, &format!("Kirkman's icosahedron: I(3,{k}), the {what}"))
        .build_cartesian_2d((first..last).log_scale(), exact - reach..exact + reach)?;
    plot::grid(&mut chart.configure_mesh())
        .x_desc("Number of subspaces, N")
        .y_desc("Mean of the first N")
        .x_label_formatter(&|points| format!("{points:.0}"))
        .y_label_formatter(&|mean| format!("{mean:.places$}"))
        .draw()?;

    let level = |error: f64| [first, last].map(|points| (points, exact * (1.0 + error)));
    chart.draw_series(LineSeries::new(level(0.0), plot::INK))?;
    for error in [-BAND, BAND] {
        chart.draw_series(DashedLineSeries::new(level(error), 6, 5, plot::INK.into()))?;
        let (label, rise) = (format!("{:+}%", 100.0 * error), if error > 0.0 { -17 } else { 6 });
        let text = Text::new(label, (-42, rise), plot::font(15));
        chart.draw_series([EmptyElement::at(level(error)[1]) + text])?;
    }
    for method in METHODS {
        chart.draw_series(LineSeries::new(curve(method), plot::colour(method).stroke_width(2)))?;
    }
    Ok(())
}
