//! Brute force, which shares no geometry with the crate.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use rotgrid::{Domain, Orientations};

pub(crate) fn of(domain: Domain, group: &str) -> Orientations {
    Orientations::new(domain, group.parse().unwrap())
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(crate) fn unit(point: &[f64]) -> Vec<f64> {
    point.iter().map(|x| x / dot(point, point).sqrt()).collect()
}

pub(crate) fn product(p: &[f64], q: &[f64]) -> [f64; 4] {
    let vector = |i: usize| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        p[3] * q[i] + q[3] * p[i] + p[j] * q[k] - p[k] * q[j]
    };
    [vector(0), vector(1), vector(2), p[3] * q[3] - dot(&p[..3], &q[..3])]
}

/// Uniform unit vectors with `len` coordinates.
pub(crate) fn random_points(len: usize, seed: u64) -> impl Iterator<Item = Vec<f64>> {
    let mut random = Pcg64::seed_from_u64(seed);
    let in_cube =
        move || (0..len).map(|_| random.next_u64() as i64 as f64 / i64::MAX as f64).collect();
    std::iter::repeat_with(in_cube).filter(|x: &Vec<f64>| dot(x, x) < 1.0).map(|x| unit(&x))
}

/// Points with all their images: g·k for rotations, and k·v otherwise.
pub(crate) struct Images {
    space: Orientations,
    pub(crate) points: Vec<[f64; 4]>,
}

impl Images {
    pub(crate) fn new(space: Orientations, points: &[f64]) -> Self {
        let (group, mut images) = (space.symmetry.quaternions(), Vec::new());
        for x in points.chunks_exact(space.domain.point_len()) {
            images.extend(group.iter().map(|k| match space.domain {
                Domain::Rotations => product(x, k),
                _ => product(&product(k, &[x[0], x[1], x[2], 0.0]), &[-k[0], -k[1], -k[2], k[3]]),
            }));
        }
        Self { space, points: images }
    }

    /// The index of the point that has the nearest image, and the distance to that in degrees.
    pub(crate) fn nearest(&self, probe: &[f64]) -> (usize, f64) {
        let [a, b, c, d] = std::array::from_fn(|i| probe.get(i).copied().unwrap_or(0.0));
        let mut best = (0, -2.0);
        for (index, [x, y, z, w]) in self.points.iter().enumerate() {
            let cosine = a * x + b * y + c * z + d * w;
            let cosine =
                if self.space.domain == Domain::Directions { cosine } else { cosine.abs() };
            if cosine > best.1 {
                best = (index, cosine);
            }
        }
        let factor = if self.space.domain == Domain::Rotations { 2.0 } else { 1.0 };
        (best.0 / self.space.symmetry.order(), factor * best.1.clamp(-1.0, 1.0).acos().to_degrees())
    }

    /// The farthest that any of `count` random points is from the images, in degrees.
    pub(crate) fn farthest(&self, count: usize) -> f64 {
        let probes = random_points(self.space.domain.point_len(), 1).take(count);
        probes.map(|probe| self.nearest(&probe).1).fold(0.0, f64::max)
    }
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
