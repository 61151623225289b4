//! Orbits of cyclic shifts times diagonal phases, after Weyl and Heisenberg.
//!
//! Axis a gets a label ℓₐ, and the phase ω^(b·ℓₐ) for each b, where ω is a root of unity. The labels
//! are distinct and not 0, so the phases cancel the polynomials of degree 1, and off the diagonal
//! those of degree 1 in both U and its conjugate. The n shifts then make the diagonal even.
//!
//! No two matrices differ by a scalar, so nothing is wasted on an integrand that ignores the phase.
//! Nor is much on a function of the determinant: in U(n) each shift has a phase of its own, which
//! takes the determinant round the circle in equal steps.

use groupseq::orbit_design;
use lowdisc::lanes::Real;
use lowdisc::parts::Orbits;
use lowdisc::{Method, Space};

use crate::Complex64;
use crate::family::{Determinant, Member};
use crate::matrix::{self, Matrix};

/// Up to this n, a product of matrices without SIMD lanes costs as much as a few direct points.
const LARGEST_CHEAP_N: usize = 16;

/// The matrices g·h·m, with g from Sobol points and one random m. `space` is `group`.
pub(crate) fn of_group(group: Member, space: &impl Space<Element = Matrix>) -> Option<Orbits> {
    let (n, len, space) = (Some(group.n).filter(|&n| n > 2)?, space.element_len(), space.clone());
    // The labels must sum to a multiple of the order of ω, so that the phases have determinant 1.
    // Those from 1 to n do if n is even. Otherwise two are left out of those up to n + 2.
    let order = if n % 2 == 0 { n + 1 } else { n + 3 };
    let labels =
        (1..order).filter(move |&label| n % 2 == 0 || label != 1 && label != order / 2 - 1);
    // In turns for each step of the shift: what cancels its sign, or spreads the determinant.
    let scalar = (n - 1) as f64 / (2 * n) as f64
        + if group.determinant == Determinant::Any { 1.0 / (n * n) as f64 } else { 0.0 };

    let (origins, size) = (group.direct_design(&space, Method::Sobol).ok()?, (n * order) as u64);
    let design = orbit_design(origins, (len, len), size, move |seed| {
        let (labels, mix, space) = (labels.clone(), space.random(seed)?.get(0)?, space.clone());
        let root = |turns: f64| {
            let (sin, cos) = turns.sin_cos_turns();
            Complex64::new(cos, sin)
        };
        let powers: Vec<_> = (0..order).map(|k| root(k as f64 / order as f64)).collect();
        let scalars: Vec<_> = (0..n).map(|shift| root(shift as f64 * scalar)).collect();
        Ok(move |origin: &[f64], first: u64, rows: &mut [f64]| {
            let (g, mut picked) = (space.element(origin), Matrix::zeros(n, n));
            for (row, index) in rows.chunks_exact_mut(len).zip(first as usize..) {
                let (b, shift) = (index % order, index / order);
                for (column, label) in labels.clone().enumerate() {
                    let phase = powers[b * label % order] * scalars[shift];
                    picked
                        .column_mut(column)
                        .zip_apply(&g.column((column + shift) % n), |entry, x| *entry = x * phase);
                }
                matrix::write(&matrix::multiply(&picked, &mix), row);
            }
        })
    });
    Some(Orbits { design, size, is_cheap: n <= LARGEST_CHEAP_N })
}
