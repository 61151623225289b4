//! The look that every figure shares.

use anyhow::Result;
use lowdisc::Method;
use plotters::chart::MeshStyle;
use plotters::coord::Shift;
use plotters::prelude::*;

/// The part of a figure that one chart is drawn on.
pub(crate) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

pub(crate) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
const GRID: RGBColor = RGBColor(0xe6, 0xe6, 0xe6);

/// Each method has one colour in every figure, from a palette that survives colour blindness.
pub(crate) fn colour(method: Method) -> RGBColor {
    match method {
        Method::Random => RGBColor(0xd5, 0x5e, 0x00),
        Method::Veech => RGBColor(0x00, 0x9e, 0x73),
        Method::Sobol => RGBColor(0x00, 0x72, 0xb2),
        Method::Halton => RGBColor(0x56, 0xb4, 0xe9),
        Method::Lattice => INK,
        Method::Convolution => RGBColor(0xcc, 0x79, 0xa7),
        _ => RGBColor(0xe6, 0x9f, 0x00),
    }
}

pub(crate) fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&INK)
}

/// An SVG document of a size in pixels, on white.
pub(crate) fn svg(size: (u32, u32), draw: impl FnOnce(&Area<'_>) -> Result<()>) -> Result<String> {
    let mut text = String::new();
    let area = SVGBackend::with_string(&mut text, size).into_drawing_area();
    area.fill(&WHITE)?;
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(text)
}

/// A chart with a title, and room for the labels of both axes.
pub(crate) fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut chart = ChartBuilder::on(area);
    chart.caption(title, font(20)).margin(12).margin_right(28);
    chart.x_label_area_size(48).y_label_area_size(68);
    chart
}

/// Styles a chart's axes and grid.
pub(crate) fn grid<'m, 'a, 'b, X: Ranged, Y: Ranged, B: DrawingBackend>(
    mesh: &'m mut MeshStyle<'a, 'b, X, Y, B>,
) -> &'m mut MeshStyle<'a, 'b, X, Y, B> {
    mesh.bold_line_style(GRID).max_light_lines(0).axis_style(INK);
    mesh.label_style(font(16)).axis_desc_style(font(17))
}

/// Draws one row of keys across a strip.
pub(crate) fn legend(strip: &Area<'_>, methods: &[Method]) -> Result<()> {
    const KEY_WIDTH: i32 = 140;
    let (width, height) = strip.dim_in_pixel();
    let (left, y) = ((width as i32 - KEY_WIDTH * methods.len() as i32) / 2, height as i32 / 2);
    for (&method, x) in methods.iter().zip((left + 20..).step_by(KEY_WIDTH as usize)) {
        strip.draw(&PathElement::new([(x, y), (x + 28, y)], colour(method).stroke_width(3)))?;
        strip.draw(&Text::new(method.name(), (x + 36, y - 6), font(17)))?;
    }
    Ok(())
}
