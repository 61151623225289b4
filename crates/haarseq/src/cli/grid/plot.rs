//! A grid's points in their fundamental zone.

use std::f64::consts::{PI, SQRT_2, TAU};

use anyhow::Result;
use plotters::prelude::*;
use pointgroup::quaternion::{conjugate, rotate};
use rotgrid::{Domain, Grid, GridSpace, Symmetry};

use crate::cli::chart::{self, Area, FAINT, FONT, INK};
use crate::cli::table::rounded;

/// More dots in one panel would only make a large file and a solid picture.
const MAX_SHOWN: usize = 8192;

/// The side of a panel's square, in pixels.
const SIDE: u32 = 330;

type Point = (f64, f64);

struct Panel {
    caption: String,
    outline: Vec<Point>,
    dots: Vec<Point>,
}

pub(super) fn draw(title: &str, space: GridSpace, grid: &Grid) -> Result<String> {
    // In the group's standard axes, every section of the zone is star-shaped about the origin.
    let (class, frame) = space.symmetry().parts();
    let space = GridSpace::new(space.domain(), Symmetry::standard(class));
    let mut points = grid.points().to_vec();
    for point in points.chunks_exact_mut(space.domain().point_len()) {
        let standard = rotate(&conjugate(&frame), &[point[0], point[1], point[2]]);
        point[..3].copy_from_slice(&standard);
    }
    let (map, panels) = match space.domain() {
        Domain::Rotations => (
            "rotation vectors (axis times angle) in layers along z",
            layers(space, &points, grid.covering_radius_degrees())?,
        ),
        _ => ("Lambert's equal-area map", hemispheres(space, &points)?),
    };
    let axes = if frame == [0.0, 0.0, 0.0, 1.0] { "" } else { "in the group's standard axes, " };
    let note = format!("{map}; {axes}x is right and y is up");
    let shown: usize = panels.iter().map(|panel| panel.dots.len()).sum();
    let part = if shown < grid.count() {
        format!("; {shown} of the points are shown")
    } else {
        String::new()
    };
    // All panels have one scale and one centre.
    let all = || panels.iter().flat_map(|panel| panel.outline.iter().chain(&panel.dots));
    let (x, y) = (chart::extent(all().map(|at| at.0)), chart::extent(all().map(|at| at.1)));
    let half = 0.52 * (x.end - x.start).max(y.end - y.start);
    let centre = ((x.start + x.end) / 2.0, (y.start + y.end) / 2.0);

    let columns = panels.len().min(3) as u32;
    let (rows, side) = (panels.len().div_ceil(3) as u32, (3 * SIDE / columns).min(2 * SIDE));
    chart::page(title, (3 * SIDE + 60, rows * (side + 40) + 70), |page| {
        let areas = page
            .titled(&format!("{note}{part}"), (FONT, 15))?
            .split_evenly((rows as usize, columns as usize));
        panels.iter().zip(&areas).try_for_each(|(panel, area)| panel.draw(area, side, centre, half))
    })
}

/// The upper hemisphere, and the lower one if the zone reaches into it.
fn hemispheres(space: GridSpace, points: &[f64]) -> Result<Vec<Panel>> {
    let mut panels = Vec::new();
    for (sign, caption) in [(1.0, "z ≥ 0"), (-1.0, "z < 0, seen through from above")] {
        let lift = |(x, y): Point| {
            let square = x * x + y * y;
            vec![x * (2.0 - square).sqrt(), y * (2.0 - square).sqrt(), sign * (1.0 - square)]
        };
        // A zone that ends at the equator may pass it by a hair.
        let points = points.as_chunks().0.iter();
        let own = points.filter(|[_, _, z]| (*z >= -1e-5) == (sign > 0.0));
        let flat = |&[x, y, z]: &[f64; 3]| (x / (1.0 + z.abs()).sqrt(), y / (1.0 + z.abs()).sqrt());
        let dots: Vec<Point> = own.map(flat).collect();
        if sign > 0.0 || !dots.is_empty() {
            panels.push(Panel::new(caption.to_owned(), outline(space, 1.0, lift)?, dots));
        }
    }
    Ok(panels)
}

/// Up to six slabs of the zone, each about as thick as a layer of points, and evenly spaced.
fn layers(space: GridSpace, points: &[f64], radius_degrees: f64) -> Result<Vec<Panel>> {
    let vector = |&[x, y, z, w]: &[f64; 4]| {
        let sine = x.hypot(y).hypot(z).max(f64::MIN_POSITIVE);
        [x, y, z].map(|part| part / sine * 2.0 * sine.atan2(w))
    };
    let quaternion = |x: f64, y: f64, z: f64| {
        let angle = x.hypot(y).hypot(z).max(f64::MIN_POSITIVE);
        let (sin, cos) = (angle / 2.0).sin_cos();
        vec![x / angle * sin, y / angle * sin, z / angle * sin, cos]
    };
    let vectors: Vec<[f64; 3]> = points.as_chunks().0.iter().map(vector).collect();
    let top = vectors.iter().fold(1e-3, |top, [_, _, z]| z.abs().max(top));
    let thickness = SQRT_2 * radius_degrees.to_radians();
    let count = ((2.0 * top / thickness).ceil() as usize).min(6);
    let step = 2.0 * top / count as f64;

    let panel = |index: usize| {
        let middle = -top + step * (index as f64 + 0.5);
        let half = step.min(thickness) / 2.0 + 1e-12;
        let own = vectors.iter().filter(|[_, _, z]| (z - middle).abs() <= half);
        // The zone is widest on the side of the slab that is nearer to z = 0.
        let z = 0f64.clamp(middle - half, middle + half);
        let outline = outline(space, (PI * PI - z * z).sqrt(), |(x, y)| quaternion(x, y, z))?;
        let [from, to] = [middle - half, middle + half].map(|z| (10.0 * z.to_degrees()).round());
        let [from, to] = [from, to].map(|tenths| rounded(tenths / 10.0 + 0.0, 4));
        Ok(Panel::new(
            format!("z from {from}° to {to}°"),
            outline,
            own.map(|v| (v[0], v[1])).collect(),
        ))
    };
    (0..count).map(panel).collect()
}

/// The edge of the zone in a plane that `lift` maps to the space, by bisection along rays from
/// the origin up to the radius `most`.
fn outline(space: GridSpace, most: f64, lift: impl Fn(Point) -> Vec<f64>) -> Result<Vec<Point>> {
    let rays = 1440.max(8 * space.symmetry().order());
    let at = |ray: usize, radius: f64| {
        let (y, x) = (TAU * (ray as f64 + 0.5) / rays as f64).sin_cos();
        (radius * x, radius * y)
    };
    let (mut radii, mut step) = (vec![0.0; rays], most / 2.0);
    for _ in 0..11 {
        let probes: Vec<f64> = (0..rays).flat_map(|ray| lift(at(ray, radii[ray] + step))).collect();
        let (folded, len) = (space.fold(&probes)?, space.domain().point_len());
        for ((radius, probe), folded) in
            radii.iter_mut().zip(probes.chunks(len)).zip(folded.chunks(len))
        {
            if probe.iter().zip(folded).all(|(a, b)| (a - b).abs() < 1e-9) {
                *radius += step;
            }
        }
        step /= 2.0;
    }
    Ok((0..=rays).map(|ray| at(ray, radii[ray % rays])).collect())
}

impl Panel {
    /// With only the dots nearest to the middle, if there are too many.
    fn new(caption: String, outline: Vec<Point>, mut dots: Vec<Point>) -> Self {
        if dots.len() > MAX_SHOWN {
            dots.sort_by(|a, b| a.0.hypot(a.1).total_cmp(&b.0.hypot(b.1)));
            dots.truncate(MAX_SHOWN);
        }
        Self { caption, outline, dots }
    }

    fn draw(&self, area: &Area<'_>, side: u32, (x, y): Point, half: f64) -> Result<()> {
        let area = area.margin(10, 0, 0, 0).titled(&self.caption, (FONT, 15))?;
        let left = area.dim_in_pixel().0.saturating_sub(side) / 2;
        let area = area.shrink((left, 0), (side, side));
        let mut chart =
            ChartBuilder::on(&area).build_cartesian_2d(x - half..x + half, y - half..y + half)?;
        chart.draw_series(LineSeries::new(self.outline.iter().copied(), FAINT))?;
        let radius = if self.dots.len() > 1500 { 1 } else { 2 };
        chart.draw_series(self.dots.iter().map(|&at| Circle::new(at, radius, INK.filled())))?;
        Ok(())
    }
}
