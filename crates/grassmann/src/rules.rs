//! Weighted rules on subspaces. The degree is that in the projector's entries.
//!
//! A subspace is a line x and a subspace perpendicular to it, with P = x·xᵀ + P′. So a rule on
//! lines, times a rule of the dimension below, is a rule of the same degree.

use lowdisc::parts::{RuleDesign, Rules};
use lowdisc::{Error, Functions};
use orthoseq::parts::{lift, rotation4, sphere_rules};
use orthoseq::pointgroup::quaternion::from_z_to;

use crate::orbits;

pub(crate) fn of_subspaces(n: usize, k: usize) -> Rules {
    // The projector of a line is quadratic in its unit vector.
    let lines = || sphere_rules(n, Functions::Even).map(2, |rule| rule);
    let chain = match (n, k) {
        _ if k == 0 || k == n => {
            let axes = (0..n * k).map(|i| f64::from(i % (n + 1) == 0));
            return Rules::finite(vec![axes.collect()]);
        }
        (_, 1) => return lines(),
        // The projector is linear in each of two unit vectors, and changing both signs keeps it.
        (4, 2) => {
            sphere_rules(3, Functions::Even).mixed_with(sphere_rules(3, Functions::All), 8, plane)
        }
        // The line is in the subspace or in its complement, whichever is smaller.
        _ if 2 * k <= n => lines().times(of_subspaces(n - 1, k - 1), n * k, lift),
        _ => lines().times(of_subspaces(n - 1, k), n * k, lift),
    };
    let orbit = move |degree| (degree == 1).then(|| orbits::whole((n, k))).flatten();
    chain.or(Rules::from_fns(
        move |degree| orbit(degree).map_or(f64::INFINITY, |orbit| orbit.size as f64),
        move |degree| {
            let orbit = orbit(degree).ok_or(Error::NoRules)?;
            Ok(RuleDesign::equal(orbit.design, orbit.size, n * k, 1))
        },
    ))
}

/// The plane p·span(k, 1)·q⁻¹, for quaternions p and q that rotate k to the unit vectors `a` and
/// `b`.
fn plane(a: &[f64], b: &[f64], basis: &mut [f64]) {
    let rotation = |x: &[f64]| from_z_to(&[x[0], x[1], x[2]]);
    let ([x, y, z, w], mut matrix) = (rotation(b), [0.0; 16]);
    rotation4(&rotation(a), &[-x, -y, -z, w], &mut matrix);
    for (row, from) in basis.chunks_exact_mut(2).zip(matrix.chunks_exact(4)) {
        row.copy_from_slice(&from[2..]);
    }
}
