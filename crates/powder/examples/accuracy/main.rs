//! The true errors of spectra, and the directions that they take: the tables of the manual.
//!
//! It takes a few minutes with `--release`.

mod families;
#[path = "../../tests/it/reference.rs"]
mod reference;
#[path = "../../tests/it/standard.rs"]
mod standard;

use std::error::Error;
use std::f64::consts::FRAC_PI_2;

use lowdisc::parts::unit_interval;
use powder::{Line, Powder, Stop};

use families::{FAMILIES, Parameters};
use reference::{Direction, broadened, by_triangles, octants};
use standard::{PATTERNS, axis};

const TOLERANCE: f64 = 1e-3;
const RUNS: u64 = 20;

/// The directions of a true spectrum. If a run seems to miss the tolerance, it gets 16 times as many.
const COUNT: usize = 1 << 23;

type Function<'a> = &'a dyn Fn(&Direction) -> Vec<Line>;

/// About `count` directions on golden spirals, which cover the zone of a symmetry evenly.
fn spirals(symmetry: &str, count: usize) -> impl Iterator<Item = Direction> {
    let octants = octants(symmetry);
    let each = count / octants.len();
    octants.into_iter().flat_map(move |signs| {
        (0..each).map(move |i| {
            let z = (i as f64 + 0.5) / each as f64;
            let (sin, cos) = ((i as f64 * 0.618_033_988_749_895).fract() * FRAC_PI_2).sin_cos();
            let radius = (1.0 - z * z).sqrt();
            Direction::new(radius * cos, radius * sin, z).component_mul(&signs)
        })
    })
}

/// The true spectrum: a plain histogram of many directions. Unlike triangles, it has no bias at a jump.
fn truth(
    function: Function<'_>,
    symmetry: &str,
    edges: &[f64],
    width: f64,
    count: usize,
) -> Vec<f64> {
    broadened(edges, width, |edges| {
        let mut masses = vec![0.0; edges.len() + 1];
        for line in spirals(symmetry, count).flat_map(|u| function(&u)) {
            let slot = edges.partition_point(|&edge| edge <= line.position);
            masses[slot] += line.intensity / count as f64;
        }
        masses[1..edges.len()].to_vec()
    })
}

fn relative_error(masses: &[f64], truth: &[f64]) -> f64 {
    let wrong = masses.iter().zip(truth).map(|(mass, truth)| mass - truth);
    wrong.fold(0.0, f64::hypot) / truth.iter().copied().fold(f64::MIN_POSITIVE, f64::hypot)
}

fn standard_patterns() -> Result<(), Box<dyn Error>> {
    println!("| Pattern | Symmetry | Directions | True error | Triangles |");
    println!("| --- | --- | ---: | ---: | ---: |");
    for standard::Pattern { name, position, range, symmetry } in PATTERNS {
        let function = |u: &Direction| vec![position(u).into()];
        let (edges, width) = axis(range, 512);
        let powder = Powder::new().with_symmetry(symmetry.parse()?).with_width(width);
        let ours = powder.spectrum(&edges, function)?.bins;
        let (truth, octants) =
            (truth(&function, symmetry, &edges, width, COUNT), octants(symmetry));
        let is_enough = |&steps: &usize| {
            let masses = by_triangles(&function, &octants, steps, &edges, width);
            relative_error(&masses, &truth) <= TOLERANCE
        };
        let steps = (20..1000).step_by(5).find(is_enough).ok_or("no triangles are enough")?;
        // Neighbouring octants share their sides.
        let triangles = match octants.len() {
            1 => (steps + 1) * (steps + 2) / 2,
            _ => 2 * steps * steps + 1,
        };
        let error = relative_error(&ours.value, &truth);
        println!("| {name} | {symmetry} | {} | {error:.0e} | {triangles} |", ours.points);
    }
    Ok(())
}

/// Each run has its own parameters, bins and width. One in four has unequal bins, and one in four
/// sees only a part of the pattern.
fn random_patterns() -> Result<(), Box<dyn Error>> {
    println!("| Lines | Median directions | Most | Warned | Over the tolerance | Worst error |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    for (family, (name, symmetry, lines)) in (0..).zip(FAMILIES) {
        let (mut points, mut errors) = (Vec::new(), Vec::new());
        for run in 0..RUNS {
            let random = |k| unit_interval(1000 * family + run, k);
            let parameters = Parameters::new(random);
            let function = |u: &Direction| lines(u, &parameters);

            let positions = spirals(symmetry, 4096).flat_map(|u| function(&u));
            let range =
                |[low, high]: [f64; 2], own: Line| [low.min(own.position), high.max(own.position)];
            let [low, high] = positions.fold([f64::INFINITY, f64::NEG_INFINITY], range);
            let (start, length) =
                if random(10) < 0.25 { (0.7 * random(11), 0.3) } else { (-0.1, 1.2) };
            let (width, bins) =
                [(0.0, 10), (0.0, 50), (0.002, 500), (0.01, 200), (0.05, 20)][run as usize % 5];
            let power = if random(12) < 0.25 { 1.5 } else { 1.0 };
            let edge = |i| {
                low + (high - low) * (start + length * (f64::from(i) / f64::from(bins)).powf(power))
            };
            let (edges, width) = ((0..=bins).map(edge).collect::<Vec<_>>(), width * (high - low));

            let powder = Powder::new().with_symmetry(symmetry.parse()?).with_width(width);
            let ours = powder.spectrum(&edges, function)?.bins;
            points.push(ours.points);
            if ours.stop == Stop::Tolerance && !ours.is_doubtful {
                let error = |count| {
                    relative_error(&ours.value, &truth(&function, symmetry, &edges, width, count))
                };
                let rough = error(COUNT);
                errors.push(if rough > TOLERANCE { error(16 * COUNT) } else { rough });
            }
        }
        points.sort_unstable();
        let (median, most) = (points[points.len() / 2], points[points.len() - 1]);
        let warned = points.len() - errors.len();
        let over = errors.iter().filter(|&&error| error > TOLERANCE).count();
        let worst = errors.into_iter().fold(0.0, f64::max);
        println!("| {name} | {median} | {most} | {warned} | {over} | {worst:.1e} |");
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    standard_patterns()?;
    println!();
    random_patterns()
}
