//! G(n,k) as a manifold of projectors P.
//!
//! The image of a subspace is the upper triangle of P − (k/n)·I, scaled so that distances
//! are ‖P − Q‖/√2. With r = min(k, n − k), the moments of y = 1 − distance²/r come from
//! E exp(t·r·y) = ₁F₁(r/2; n/2; tI).

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use lowdisc::{Error, Homogeneous, Metric};
use orthoseq::toolkit::ZonalSeries;

use crate::Grassmann;

impl Grassmann {
    fn series(&self) -> ZonalSeries {
        let (n, k) = self.sizes();
        let (rank, decay) = (k.min(n - k), (self.manifold_dimension() as f64 + 1.0) / 2.0);
        ZonalSeries {
            alpha: 2.0,
            rank,
            upper: Some(rank as f64 / 2.0),
            lower: n as f64 / 2.0,
            decay,
        }
    }
}

fn upper_triangle(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (i..n).map(move |j| (i, j)))
}

impl Metric for Grassmann {
    fn defect(&self, row: &[f64]) -> f64 {
        self.frames.defect(row)
    }

    fn mean_distance(&self) -> f64 {
        let r = self.series().rank as f64;
        r.sqrt() * self.series().sum(|j| (j - 1.5) / r)
    }

    fn embedding_len(&self) -> usize {
        let n = self.ambient_dimension();
        n.saturating_mul(n + 1) / 2
    }

    fn embed_row(&self, row: &[f64], image: &mut [f64]) {
        let (n, k) = self.sizes();
        for (value, (i, j)) in image.iter_mut().zip(upper_triangle(n)) {
            let entry: f64 = row[i * k..][..k].iter().zip(&row[j * k..]).map(|(a, b)| a * b).sum();
            *value = if i == j { (entry - k as f64 / n as f64) * FRAC_1_SQRT_2 } else { entry };
        }
    }
}

impl Homogeneous for Grassmann {
    fn manifold_dimension(&self) -> usize {
        let (n, k) = self.sizes();
        k * (n - k)
    }

    /// The cosine is (*y* − *r*/*n*)/(1 − *r*/*n*).
    fn cosine_moments(&self, highest: usize) -> Vec<f64> {
        let r = self.series().rank as f64;
        let mean = r / self.ambient_dimension() as f64;
        let mut moments = self.series().terms(highest, |j| j / r);
        // Each sweep trades one more factor y for a cosine.
        for power in 1..=highest {
            for m in (power..=highest).rev() {
                moments[m] = (moments[m] - mean * moments[m - 1]) / (1.0 - mean);
            }
        }
        moments
    }

    /// A symmetric shift *Z* of the projector moves the basis *Y* by (*I* − *P*)·*Z*·*Y*. That
    /// is the tangent part of *Z*·*Y* for frames too, since *YᵀZY* is symmetric.
    fn displace(&self, row: &mut [f64], shift: &[f64]) {
        let (n, k) = self.sizes();
        let mut product = vec![0.0; row.len()];
        for (&z, (i, j)) in shift.iter().zip(upper_triangle(n)) {
            // The diagonal is added twice.
            let z = if i == j { z * SQRT_2 / 2.0 } else { z };
            for column in 0..k {
                product[i * k + column] += z * row[j * k + column];
                product[j * k + column] += z * row[i * k + column];
            }
        }
        self.frames.displace(row, &product);
    }

    fn motion(
        &self,
        seed: u64,
    ) -> Result<impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static + use<>, Error> {
        self.frames.motion(seed)
    }
}
