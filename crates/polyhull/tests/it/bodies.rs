//! Point sets with known hulls, and the checks that the topics share.

use std::f64::consts::{PI, TAU};

use polyhull::Hull;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

pub(crate) struct Random(Pcg64);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }

    /// A number in (0, 1].
    pub(crate) fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    pub(crate) fn normals(&mut self, len: usize) -> Vec<f64> {
        let normal = |_| (-2.0 * self.uniform().ln()).sqrt() * (TAU * self.uniform()).cos();
        (0..len).map(normal).collect()
    }

    pub(crate) fn on_sphere(&mut self, count: usize, d: usize) -> Vec<f64> {
        let mut points = self.normals(count * d);
        for point in points.chunks_mut(d) {
            let length = dot(point, point).sqrt();
            point.iter_mut().for_each(|x| *x /= length);
        }
        points
    }

    /// Pads points from `d` coordinates to `ambient`, and reflects them in that many random mirrors.
    pub(crate) fn rotate(&mut self, points: &[f64], d: usize, ambient: usize) -> Vec<f64> {
        let mut points = product(points, d, &vec![0.0; ambient - d], ambient - d);
        for mirror in self.on_sphere(ambient, ambient).chunks(ambient) {
            for point in points.chunks_mut(ambient) {
                let twice = 2.0 * dot(point, mirror);
                point.iter_mut().zip(mirror).for_each(|(x, m)| *x -= twice * m);
            }
        }
        points
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Every point of `a` followed by every point of `b`.
pub(crate) fn product(a: &[f64], a_dimension: usize, b: &[f64], b_dimension: usize) -> Vec<f64> {
    if b_dimension == 0 {
        return a.to_vec();
    }
    let pairs = a.chunks(a_dimension).flat_map(|p| b.chunks(b_dimension).map(move |q| [p, q]));
    pairs.flatten().flatten().copied().collect()
}

/// The intrinsic volumes of a Cartesian product, from those of its factors.
pub(crate) fn product_volumes(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut volumes = vec![0.0; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| volumes[i + j] += x * y);
    }
    volumes
}

/// A box with these sides, filled with `steps` points along each.
pub(crate) fn grid(sides: &[f64], steps: usize) -> Vec<f64> {
    let marks = |side: f64| (0..steps).map(move |k| side * k as f64 / (steps - 1) as f64);
    let extend =
        |points: Vec<f64>, d: usize| product(&points, d, &Vec::from_iter(marks(sides[d])), 1);
    (1..sides.len()).fold(marks(sides[0]).collect(), extend)
}

pub(crate) fn box_volumes(sides: &[f64]) -> Vec<f64> {
    sides.iter().fold(vec![1.0], |volumes, &side| product_volumes(&volumes, &[1.0, side]))
}

/// conv(0, e₁, …, e_d).
pub(crate) fn simplex(d: usize) -> Vec<f64> {
    (0..=d).flat_map(|k| (1..=d).map(move |axis| f64::from(axis == k))).collect()
}

/// The regular polygon in the unit circle, and its intrinsic volumes.
pub(crate) fn polygon(count: usize) -> (Vec<f64>, [f64; 3]) {
    let n = count as f64;
    let points = (0..count).flat_map(|k| <[f64; 2]>::from((TAU * k as f64 / n).sin_cos()));
    (points.collect(), [1.0, n * (PI / n).sin(), n / 2.0 * (TAU / n).sin()])
}

pub(crate) fn pick(points: &[f64], d: usize, indices: &[usize]) -> Vec<f64> {
    indices.iter().flat_map(|&index| &points[index * d..][..d]).copied().collect()
}

#[track_caller]
pub(crate) fn assert_close(value: f64, exact: f64, tolerance: f64) {
    assert!((value - exact).abs() <= tolerance * exact.abs(), "{value:e} is not {exact:e}");
}

/// Checks the rank, each closed form against `exact`, and that there are no others.
#[track_caller]
pub(crate) fn assert_volumes(hull: &Hull, exact: &[f64], tolerance: f64) {
    assert_eq!(hull.rank(), exact.len() - 1);
    for order in 0..=hull.dimension() + 1 {
        let value = hull.intrinsic_volume(order);
        assert_eq!(value.is_some(), order == 0 || order + 3 >= hull.rank());
        if let Some(value) = value {
            assert_close(value, exact.get(order).copied().unwrap_or(0.0), tolerance);
        }
    }
}
