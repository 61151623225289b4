//! Spaces with a symmetry for the calibration study, and integrands that have it.

use std::sync::Arc;

use anyhow::Result;
use haarseq::pointgroup::vector::{Matrix, apply, multiply};
use haarseq::{AnyProduct, Invariance, Layout, ProductName};
use lowdisc::Space;

use super::families::Integrand;

/// A space, and the symmetry of each of its parts.
pub(super) struct Quotient {
    pub(super) space: AnyProduct,
    symmetries: Vec<Invariance>,
}

impl Quotient {
    /// From a name such as `so:3`, or `sphere:3+so:3 with mmm+C3`.
    pub(super) fn new(text: &str) -> Result<Self> {
        let (name, groups) = text.split_once(" with ").map_or((text, None), |(a, b)| (a, Some(b)));
        let name: ProductName = name.parse()?;
        let symmetries = match groups {
            Some(groups) => groups.split('+').map(str::parse).collect::<Result<_, _>>()?,
            None => vec![Invariance::NONE; name.parts().len()],
        };
        Ok(Self { space: AnyProduct::with_symmetries(name, &symmetries)?, symmetries })
    }

    /// The mean of an integrand over each point's images, which has the same integral. Those of
    /// complex vectors ignore the phase as they are.
    pub(super) fn symmetrise(&self, mut f: Integrand) -> Result<Integrand> {
        let mut start = 0;
        for (&part, symmetry) in self.space.name().parts().iter().zip(&self.symmetries) {
            let range = start..start + Layout::of(part).len();
            start = range.end;
            let Invariance::Point(group) = *symmetry else { continue };
            if group.order() == 1 {
                continue;
            }
            let matrices = if range.len() == 9 { group.rotations() } else { group }.matrices();
            // The mean of a function over the images of a row.
            let average = Arc::new(move |row: &[f64], g: &dyn Fn(&[f64]) -> f64| {
                let mut image = row.to_vec();
                let at = |k: &Matrix<3>| {
                    let own = &mut image[range.clone()];
                    match row[range.clone()].as_chunks().0 {
                        &[x, y, z] => own.copy_from_slice(multiply(&[x, y, z], k).as_flattened()),
                        vector => own.copy_from_slice(&apply(k, &vector[0])),
                    }
                    g(&image)
                };
                matrices.iter().map(at).sum::<f64>() / matrices.len() as f64
            });
            let (value, own) = (f.value, Arc::clone(&average));
            f.value = Arc::new(move |row| own(row, &*value));
            if let Some(meets) = f.meets_feature {
                let any = move |row: &[f64]| average(row, &|image| meets(image).into()) > 0.0;
                f.meets_feature = Some(Arc::new(any));
            }
            // Averaging shrinks the spread, for some functions to nothing.
            let square = |row: Vec<f64>| ((f.value)(&row) - f.mean).powi(2) / 64.0;
            let spread = self.space.sobol(0)?.take(64).map(square).sum::<f64>().sqrt();
            f.scale = spread.max(0.01 * f.scale);
        }
        Ok(f)
    }
}
