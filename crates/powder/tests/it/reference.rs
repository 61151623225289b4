//! A slow and obvious spectrum: the function itself on very many flat triangles.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use powder::Line;
use powder::nalgebra::Vector3;

pub(crate) type Direction = Vector3<f64>;

/// The signs of the octants that mmm, the inversion, or no symmetry leave to integrate over.
pub(crate) fn octants(symmetry: &str) -> Vec<Direction> {
    let count = match symmetry {
        "mmm" => 1,
        "-1" => 4,
        _ => 8,
    };
    let sign = |k: usize, bit: usize| if k >> bit & 1 == 0 { 1.0 } else { -1.0 };
    (0..count).map(|k| Direction::new(sign(k, 0), sign(k, 1), sign(k, 2))).collect()
}

pub(crate) fn normal_distribution(z: f64) -> f64 {
    libm::erfc(-z * FRAC_1_SQRT_2) / 2.0
}

/// Each bin's mass, from triangles with `steps` along each side of each octant.
pub(crate) fn by_triangles(
    function: &dyn Fn(&Direction) -> Vec<Line>,
    octants: &[Direction],
    steps: usize,
    edges: &[f64],
    width: f64,
) -> Vec<f64> {
    broadened(edges, width, |edges| unbroadened(function, octants, steps, edges))
}

/// Each bin's mass after broadening, given the masses before it in any bins.
pub(crate) fn broadened(edges: &[f64], width: f64, sharp: impl Fn(&[f64]) -> Vec<f64>) -> Vec<f64> {
    if width == 0.0 {
        return sharp(edges);
    }
    let (start, end) = (edges[0] - 7.0 * width, edges[edges.len() - 1] + 7.0 * width);
    let step = (width / 24.0).min((end - start) / 2000.0);
    let fine: Vec<_> =
        (0..=((end - start) / step) as usize).map(|i| start + i as f64 * step).collect();
    let masses = sharp(&fine);
    // Rounding to the fine bins has already added this much variance.
    let rest = (width * width - step * step / 12.0).sqrt();
    let below = |edge: f64| -> f64 {
        let share =
            |z: f64| if z.abs() > 7.0 { f64::from(z > 0.0) } else { normal_distribution(z) };
        fine.iter().zip(&masses).map(|(x, mass)| mass * share((edge - x - step / 2.0) / rest)).sum()
    };
    let cumulative: Vec<_> = edges.iter().map(|&edge| below(edge)).collect();
    cumulative.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn unbroadened(
    function: &dyn Fn(&Direction) -> Vec<Line>,
    octants: &[Direction],
    steps: usize,
    edges: &[f64],
) -> Vec<f64> {
    let mut masses = vec![0.0; edges.len() + 1];
    for signs in octants {
        let row = |j: usize| -> Vec<_> {
            let point = |i| Direction::new(i as f64, j as f64, (steps - i - j) as f64);
            let directions = (0..=steps - j).map(|i| point(i).component_mul(signs).normalize());
            directions.map(|u| (u, function(&u))).collect()
        };
        let mut long = row(0);
        for j in 1..=steps {
            let short = row(j);
            let upright = long.windows(2).zip(&short);
            for (pair, c) in upright.chain(short.windows(2).zip(&long[1..])) {
                let (a, b) = (&pair[0], &pair[1]);
                let tangent =
                    a.0.dot(&b.0.cross(&c.0)).abs() / (1.0 + a.0.dot(&(b.0 + c.0)) + b.0.dot(&c.0));
                let area = 4.0 * tangent.atan() / PI / octants.len() as f64;
                for k in 0..a.1.len() {
                    let lines = [a.1[k], b.1[k], c.1[k]];
                    let mass = area * lines.iter().map(|line| line.intensity).sum::<f64>() / 3.0;
                    add_tent(&mut masses, edges, lines.map(|line| line.position), mass);
                }
            }
            long = short;
        }
    }
    masses[1..edges.len()].to_vec()
}

fn add_tent(masses: &mut [f64], edges: &[f64], mut corners: [f64; 3], mass: f64) {
    corners.sort_by(f64::total_cmp);
    let [a, b, c] = corners;
    let (mut slot, mut before) = (edges.partition_point(|&edge| edge <= a), 0.0);
    while let Some(&x) = edges.get(slot).filter(|&&edge| edge < c) {
        let below = match x < b {
            true => (x - a) * (x - a) / ((c - a) * (b - a)),
            false => 1.0 - (c - x) * (c - x) / ((c - a) * (c - b)),
        };
        masses[slot] += mass * (below - before);
        (slot, before) = (slot + 1, below);
    }
    masses[slot] += mass * (1.0 - before);
}
