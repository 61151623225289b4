//! Spaces with a symmetry for the calibration study, integrands that have it, and what it saves.

use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use haarseq::pointgroup::vector::{Matrix, apply, multiply};
use haarseq::{AnyProduct, Invariance, Layout, ProductName};
use lowdisc::{Integrator, Space, Tolerance};
use rayon::prelude::*;

use super::families::Integrand;
use super::tables::{SEEDS, grouped};
use crate::median::median;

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

/// The median evaluations to a relative tolerance, without a cubic symmetry and with it.
pub(super) fn savings() -> Result<String> {
    type Term = fn(f64) -> f64;
    let (smooth, kink): (Term, Term) = (|x| (9.0 * x).cosh(), f64::abs);
    let (of_smooth, shifted): (_, Term) = (9f64.sinh() / 9.0, |x| (x.abs() - 0.4).abs());
    let mut table = String::from(
        "| Space | Integrand | Tolerance | Without | With | Saving | Covered |\n\
         | --- | --- | ---: | ---: | ---: | ---: | ---: |\n",
    );
    // Each entry of a direction or of a rotation is uniform from −1 to 1.
    for (space, group, name, term, mean, tolerance) in [
        ("sphere:3", "m-3m", "Σ cosh 9xᵢ", smooth, of_smooth, 1e-8),
        ("sphere:3", "432", "Σ cosh 9xᵢ", smooth, of_smooth, 1e-8),
        ("sphere:3", "m-3m", r"Σ\|xᵢ\|", kink, 0.5, 1e-5),
        ("sphere:3", "m-3m", r"Σ\|\|xᵢ\| − 0.4\|", shifted, 0.26, 3e-5),
        ("so:3", "432", "Σ cosh 9Rᵢⱼ", smooth, of_smooth, 1e-6),
        ("so:3", "432", r"Σ\|Rᵢⱼ\|", kink, 0.5, 1e-4),
    ] {
        let runs = |text: &str| -> Result<(f64, usize)> {
            let space = Quotient::new(text)?.space;
            let f = |row: &Vec<f64>| row.iter().map(|&x| term(x)).sum::<f64>() / row.len() as f64;
            let by = Integrator::new().with_tolerance(Tolerance::Relative(tolerance));
            let runs =
                (0..SEEDS).into_par_iter().map(|seed| by.with_seed(seed).integrate(&space, f));
            let runs = runs.collect::<Result<Vec<_>, _>>()?;
            let covered = runs.iter().filter(|run| run.contains(mean)).count();
            Ok((median(runs.iter().map(|run| run.points as f64)), covered))
        };
        let ((whole, _), (own, covered)) = (runs(space)?, runs(&format!("{space} with {group}"))?);
        let [without, with] = [whole, own].map(grouped);
        let (gain, covered) = (whole / own, 100.0 * covered as f64 / SEEDS as f64);
        writeln!(
            table,
            "| `{space}`, {group} | {name} | {tolerance:e} | {without} | {with} | {gain:.0} | {covered:.1}% |"
        )?;
    }
    Ok(table)
}
