//! Frames as a manifold, with the Frobenius distance.

use std::f64::consts::SQRT_2;

use lowdisc::parts::{Chart, Manifold, homogeneous_chart};
use lowdisc::{Homogeneous, Metric, Space, derive_seed};

use super::{Frames, Signs};
use crate::toolkit::{Trace, matrix};

impl Frames {
    /// Local coordinates. A rotation in a plane moves one vector by its angle, and two by √2 times that.
    pub(crate) fn chart(self) -> Chart {
        let chart = homogeneous_chart(self, if self.k > 1 { SQRT_2 } else { 1.0 });
        if self.is_disconnected() {
            return chart.with_components(move |row| self.element(row).determinant() < 0.0);
        }
        chart
    }

    pub(crate) const fn manifold(self) -> Option<Manifold> {
        match (self.n, self.k, self.signs) {
            (n @ 2.., 1, _) => Some(Manifold::Sphere(n)),
            (3, 3, Signs::Positive) => Some(Manifold::Rotations),
            _ => None,
        }
    }

    fn trace(self) -> Trace {
        match self.signs {
            Signs::Both => Trace::Frames { n: self.n, k: self.k },
            Signs::Positive => Trace::Rotations(self.n),
        }
    }
}

impl Metric for Frames {
    fn defect(&self, row: &[f64]) -> f64 {
        let frame = self.element(row);
        let drift = matrix::drift(&frame);
        match self.signs {
            // A reflection is 2 from the nearest rotation.
            Signs::Positive if frame.determinant() < 0.0 => drift.max(2.0),
            _ => drift,
        }
    }

    fn mean_distance(&self) -> f64 {
        if self.manifold_dimension() == 0 {
            // One point, or the two of O(1), which are 2 apart.
            return f64::from(self.is_disconnected());
        }
        self.trace().mean_distance()
    }
}

impl Homogeneous for Frames {
    fn manifold_dimension(&self) -> usize {
        self.coordinates_before(self.k)
    }

    fn cosine_moments(&self, highest: usize) -> Vec<f64> {
        self.trace().cosine_moments(highest)
    }

    fn displace(&self, row: &mut [f64], shift: &[f64]) {
        matrix::displace(row, shift, self.k);
    }

    fn motion(
        &self,
        seed: u64,
    ) -> Result<impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static + use<>, lowdisc::Error> {
        let Self { n, k, .. } = *self;
        let mut rotation = vec![0.0; n * n];
        self.whole().random(derive_seed(seed, u64::MAX))?.fill(0, &mut rotation)?;
        Ok(move |from: &[f64], to: &mut [f64]| matrix::multiply_rows(&rotation, from, k, to))
    }
}
