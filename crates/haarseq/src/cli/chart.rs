//! What the plots share: the page, the axes and the colours.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

pub(crate) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(crate) const FONT: &str = "sans-serif";
pub(crate) const INK: RGBColor = RGBColor(0, 90, 160);
pub(crate) const FAINT: RGBColor = RGBColor(130, 130, 130);
pub(crate) const GRID: RGBColor = RGBColor(228, 228, 228);

/// An SVG document with a title, which must be [plain](crate::cli::message::plain). Plotters
/// escapes its markup.
pub(crate) fn page(
    title: &str,
    size: (u32, u32),
    draw: impl FnOnce(&Area<'_>) -> Result<()>,
) -> Result<String> {
    // The start of a long path is what is cut.
    let excess = title.chars().count().saturating_sub(size.0 as usize / 9);
    let kept: String = title.chars().skip(excess).collect();
    let title = if excess > 0 { format!("…{kept}") } else { kept };

    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    root.fill(&WHITE)?;
    draw(&root.margin(10, 0, 0, 0).titled(&title, (FONT, 20))?)?;
    root.present()?;
    drop(root);
    Ok(svg)
}

/// The least range that holds the values.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let widen = |range: Range<f64>, x: f64| range.start.min(x)..range.end.max(x);
    values.into_iter().fold(f64::INFINITY..f64::NEG_INFINITY, widen)
}

/// The label of a tick on a logarithmic axis.
pub(crate) fn tick(value: &f64) -> String {
    if (1e-3..1e6).contains(value) {
        crate::cli::table::rounded(*value, 3)
    } else {
        format!("{value:.0e}")
    }
}
