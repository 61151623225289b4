//! Orbits of the real signed shifts, which lie in SU(n).
//!
//! Each cancels the polynomials of degree 1, and those of degree 1 in both U and its conjugate.
//! It holds no scalar matrix, so it wastes nothing on an integrand that ignores the phase.

use groupseq::orbit_design;
use lowdisc::parts::Orbits;
use lowdisc::{Method, Space};
use orthoseq::parts::{SignedShifts, Strength};

use crate::family::Member;
use crate::matrix::{self, Matrix};

/// Up to this n, a product of matrices without SIMD lanes costs as much as a few direct points.
const LARGEST_CHEAP_N: usize = 16;

/// The matrices g·h·m, with g from Sobol points and one random m. `space` is `group`.
pub(crate) fn of_group(group: Member, space: &impl Space<Element = Matrix>) -> Option<Orbits> {
    let (n, len, space) = (group.n, space.element_len(), space.clone());
    let shifts = SignedShifts::rotations(n, Strength::Two)?;
    let (leaders, size) = (group.direct_design(&space, Method::Sobol).ok()?, shifts.count());
    let design = orbit_design(leaders, (len, len), size, move |seed| {
        let (shifts, mix, space) = (shifts.clone(), space.random(seed)?.get(0)?, space.clone());
        Ok(move |leader: &[f64], first: u64, rows: &mut [f64]| {
            let (g, mut picked) = (space.element(leader), Matrix::zeros(n, n));
            for (row, index) in rows.chunks_exact_mut(len).zip(first..) {
                for (column, (axis, sign)) in shifts.images(index).enumerate() {
                    picked
                        .column_mut(column)
                        .zip_apply(&g.column(axis), |entry, x| *entry = x * sign);
                }
                matrix::write(&matrix::multiply(&picked, &mix), row);
            }
        })
    });
    Some(Orbits { design, size, is_cheap: n <= LARGEST_CHEAP_N })
}
