//! The EPR powder pattern of a rhombic g tensor, by interpolation and by triangles on an octant.
//!
//! The triangles are the method of Alderman, Solum and Grant, which most simulation programs use.
//! Both are compared with the true pattern, and all three are plotted to the SVG file that the first
//! argument names.

use std::error::Error;
use std::f64::consts::{FRAC_PI_2, PI};
use std::path::{Path, PathBuf};

use plotters::prelude::*;
use powder::Powder;
use powder::nalgebra::Vector3;

const G: Vector3<f64> = Vector3::new(1.9, 2.05, 2.3);
/// The field in mT at which g = 1 resonates, at 9.5 GHz.
const UNIT_FIELD: f64 = 678.75;
const BINS: usize = 400;

fn resonance(direction: &Vector3<f64>) -> f64 {
    UNIT_FIELD / direction.component_mul(&G).norm()
}

fn differences(edges: &[f64], below: impl Fn(f64) -> f64) -> Vec<f64> {
    let below: Vec<_> = edges.iter().map(|&edge| below(edge)).collect();
    below.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// At each azimuth g² is linear in z², and z is uniform. That leaves an integral over the azimuth.
fn true_pattern(edges: &[f64]) -> Vec<f64> {
    const STEPS: u32 = 20_000;
    let on_equator = |i| {
        let (sin, cos) = ((f64::from(i) + 0.5) * FRAC_PI_2 / f64::from(STEPS)).sin_cos();
        (G.x * cos).powi(2) + (G.y * sin).powi(2)
    };
    let equator: Vec<_> = (0..STEPS).map(on_equator).collect();
    differences(edges, |field| {
        let z_squared = |low: f64| ((UNIT_FIELD / field).powi(2) - low) / (G.z * G.z - low);
        let shares = equator.iter().map(|&low| 1.0 - z_squared(low).clamp(0.0, 1.0).sqrt());
        shares.sum::<f64>() / f64::from(STEPS)
    })
}

/// The pattern from (n + 1)(n + 2)/2 directions, with the field linear on each triangle between them.
fn by_triangles(edges: &[f64], n: u32) -> Vec<f64> {
    let corner = |[i, j]: [u32; 2]| Vector3::new(i, j, n - i - j).cast::<f64>().normalize();
    let mut tents = Vec::new();
    for (i, j) in (0..n).flat_map(|i| (0..n - i).map(move |j| (i, j))) {
        let tips = [[i, j], [i + 1, j + 1]].into_iter().filter(|[i, j]| i + j <= n);
        for [a, b, c] in tips.map(|tip| [tip, [i + 1, j], [i, j + 1]].map(corner)) {
            let area = 2.0 * a.dot(&b.cross(&c)).abs().atan2(1.0 + a.dot(&(b + c)) + b.dot(&c));
            let mut fields = [a, b, c].each_ref().map(resonance);
            fields.sort_by(f64::total_cmp);
            tents.push((fields, 2.0 * area / PI));
        }
    }
    let share = |[a, b, c]: [f64; 3], x: f64| match x {
        _ if x <= a => 0.0,
        _ if x < b => (x - a) * (x - a) / ((c - a) * (b - a)),
        _ if x < c => 1.0 - (c - x) * (c - x) / ((c - a) * (c - b)),
        _ => 1.0,
    };
    differences(edges, |x| tents.iter().map(|&(fields, mass)| mass * share(fields, x)).sum())
}

fn plot(
    path: &Path,
    edges: &[f64],
    curves: [(&str, &[f64], ShapeStyle); 3],
) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(path, (800, 450)).into_drawing_area();
    page.fill(&WHITE)?;
    let step = edges[1] - edges[0];
    let highest = curves.iter().flat_map(|curve| curve.1).fold(0.0, |most, mass| mass.max(most));
    let mut chart = ChartBuilder::on(&page)
        .margin(15)
        .x_label_area_size(40)
        .y_label_area_size(60)
        .build_cartesian_2d(edges[0]..edges[BINS], 0.0..1.05 * highest / step)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .x_desc("Field (mT)")
        .y_desc("Absorption (1/mT)")
        .draw()?;
    for (name, masses, style) in curves {
        let points = edges.iter().zip(masses).map(|(edge, mass)| (edge + step / 2.0, mass / step));
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
        chart.draw_series(LineSeries::new(points, style))?.label(name).legend(key);
    }
    chart.configure_series_labels().position(SeriesLabelPosition::UpperLeft).draw()?;
    Ok(page.present()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let edges: Vec<_> = (0..=BINS).map(|i| 285.0 + 80.0 * i as f64 / BINS as f64).collect();
    let truth = true_pattern(&edges);
    let error = |masses: &[f64]| {
        let wrong = masses.iter().zip(&truth).map(|(mass, truth)| mass - truth);
        wrong.fold(0.0, f64::hypot) / truth.iter().copied().fold(0.0, f64::hypot)
    };

    let ours =
        Powder::new().with_symmetry("mmm".parse()?).spectrum(&edges, |u| [resonance(u)])?.bins;

    println!("method     directions  true relative error");
    let directions = |n: u32| u64::from((n + 1) * (n + 2) / 2);
    let as_many = (1..).take_while(|&n| directions(n - 1) < ours.points).last().unwrap_or(1);
    for n in [as_many, 40, 80, 160] {
        println!("triangles  {:10}  {:.1e}", directions(n), error(&by_triangles(&edges, n)));
    }
    println!("powder     {:10}  {:.1e}", ours.points, error(&ours.value));

    let default = || std::env::temp_dir().join("powder_average.svg");
    let path = std::env::args_os().nth(1).map_or_else(default, PathBuf::from);
    let curves = [
        ("true pattern", &truth[..], BLACK.mix(0.2).stroke_width(6)),
        ("triangles, as many directions", &by_triangles(&edges, as_many), RED.stroke_width(1)),
        ("powder", &ours.value, BLUE.stroke_width(1)),
    ];
    plot(&path, &edges, curves)?;
    println!("\nThe plot is in {}", path.display());
    Ok(())
}
