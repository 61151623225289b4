//! The bodies of Pausinger's Tables 1 and 2, and the numbers printed there.

use anyhow::Result;
use lowdisc::{Space, derive_seed};
use orthoseq::Sphere;

/// The columns of the tables. Table 1 has the first three.
pub(super) const POINTS: [usize; 4] = [10, 100, 1000, 10_000];

/// One I_(n,k) of one body.
pub(super) struct Entry {
    pub(super) body: Body,
    pub(super) k: usize,
    /// The rows `r` and `qr`, with a number for each column.
    pub(super) printed: [&'static [f64]; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Body {
    Simplex(usize),
    Cube(usize),
    Kirkman,
    /// The hull of random points on the unit sphere. The paper's own are not given.
    Random {
        dimension: usize,
        count: usize,
    },
}

const fn entry(body: Body, k: usize, r: &'static [f64], qr: &'static [f64]) -> Entry {
    Entry { body, k, printed: [r, qr] }
}

const fn random(dimension: usize, count: usize) -> Body {
    Body::Random { dimension, count }
}

#[rustfmt::skip]
pub(super) const ENTRIES: [Entry; 13] = [
    entry(Body::Simplex(3), 1, &[0.547, 0.592, 0.598], &[0.614, 0.596, 0.597]),
    entry(Body::Simplex(3), 2, &[1.262, 1.127, 1.107], &[1.140, 1.134, 1.109]),
    entry(Body::Cube(3), 1, &[1.551, 1.508, 1.519], &[1.473, 1.532, 1.513]),
    entry(Body::Cube(3), 2, &[1.450, 1.516, 1.508], &[1.590, 1.523, 1.506]),
    entry(Body::Kirkman, 1, &[445.05, 454.89, 454.29], &[459.92, 455.20, 456.00]),
    entry(Body::Kirkman, 2, &[25.45, 24.89, 24.97], &[24.82, 24.92, 25.01]),
    entry(random(3, 50), 1, &[2.760, 2.798, 2.785], &[2.801, 2.768, 2.790]),
    entry(random(3, 50), 2, &[1.937, 1.910, 1.918], &[1.938, 1.921, 1.921]),
    entry(random(3, 150), 1, &[3.009, 3.018, 3.020], &[3.018, 3.022, 3.020]),
    entry(random(3, 150), 2, &[1.982, 1.977, 1.975], &[1.975, 1.975, 1.974]),
    entry(Body::Simplex(4), 3, &[1.168, 1.092, 1.127, 1.131], &[1.195, 1.140, 1.112, 1.124]),
    entry(Body::Cube(4), 3, &[1.657, 1.682, 1.676, 1.672], &[1.732, 1.665, 1.664, 1.665]),
    entry(random(4, 50), 3, &[1.826, 1.826, 1.818, 1.820], &[1.799, 1.820, 1.822, 1.818]),
];

impl Entry {
    pub(super) fn points(&self) -> &'static [usize] {
        &POINTS[..self.printed[0].len()]
    }
}

impl Body {
    pub(super) fn name(self) -> String {
        match self {
            Self::Simplex(n) => format!("{n}-simplex"),
            Self::Cube(n) => format!("{n}-cube"),
            Self::Kirkman => "kirkman".to_owned(),
            Self::Random { dimension, count } => format!("{dimension}-random-{count}"),
        }
    }

    pub(super) fn dimension(self) -> usize {
        match self {
            Self::Simplex(n) | Self::Cube(n) | Self::Random { dimension: n, .. } => n,
            Self::Kirkman => 3,
        }
    }

    /// Whether the paper measured this very body.
    pub(super) fn is_named(self) -> bool {
        !matches!(self, Self::Random { .. })
    }

    /// The decimal places that the paper prints.
    pub(super) fn places(self) -> usize {
        if self == Self::Kirkman { 2 } else { 3 }
    }

    /// Points whose hull is the body, one after another.
    pub(super) fn points(self) -> Result<Vec<f64>> {
        Ok(match self {
            Self::Simplex(n) => (0..n * (n + 1)).map(|i| f64::from(i / n == i % n)).collect(),
            Self::Cube(n) => xtask::vertices::cube(n),
            Self::Kirkman => xtask::vertices::kirkman(),
            Self::Random { dimension, count } => {
                // Not seed 0 itself, whose points would be those of the method `random`.
                let mut sphere = Sphere::new(dimension)?.random(derive_seed(0, count as u64))?;
                let mut points = vec![0.0; dimension * count];
                sphere.fill(0, &mut points)?;
                points
            }
        })
    }
}
