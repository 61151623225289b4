//! Weighted rules on frames: a rule on the sphere for each column, down to the quaternions.

mod codes;
mod directions;
mod invariant;
mod polytopes;
mod rings;
mod section;
mod shells;
mod sphere;
mod tables;
mod tori;

use lowdisc::parts::{Purpose, RuleDesign, Rules};
use lowdisc::{Error, Functions};
use pointgroup::quaternion;
use pointgroup::vector::resized;

use crate::frame::{Frames, Signs};
use crate::orbit::{self, Strength};
pub use codes::unbiased_phases;
pub(crate) use invariant::Invariant;
pub use section::lift;
pub use sphere::sphere_rules;
pub(crate) use tables::Counted;

pub(crate) fn of_frames(frames: Frames) -> Rules {
    let Frames { n, k, signs } = frames;
    let (len, rotations) = (n * k, Frames { signs: Signs::Positive, ..frames.whole() });
    let chain = match (n, k, signs) {
        (_, 0, _) => return Rules::finite(vec![Vec::new()]),
        (1, _, Signs::Positive) => return Rules::finite(vec![vec![1.0]]),
        (_, 1, _) => return sphere_rules(n, Functions::All),
        _ if frames.is_disconnected() => {
            sphere_rules(1, Functions::All).times(of_frames(rotations), len, move |sign, g, row| {
                row.copy_from_slice(g);
                row[..n].iter_mut().for_each(|entry| *entry *= sign[0]);
            })
        }
        (3 | 4, _, _) if k + 1 == n => of_frames(rotations).image(1, len, move |g, frame| {
            for (row, frame) in g.chunks_exact(n).zip(frame.chunks_exact_mut(k)) {
                frame.copy_from_slice(&row[..k]);
            }
        }),
        // The entries are quadratic in the quaternion, which is a line in R⁴.
        (3, 3, _) => return sphere_rules(4, Functions::Even).image(2, len, rotation3),
        // The entries are linear in each quaternion. Once the rule for q has taken its mean,
        // what is left is even in p.
        (4, 4, _) => sphere_rules(4, Functions::Even).mixed_with(
            sphere_rules(4, Functions::All),
            len,
            rotation4,
        ),
        _ => sphere_rules(n, Functions::All).times(
            of_frames(Frames { n: n - 1, k: k - 1, signs }),
            len,
            lift,
        ),
    };
    // An orbit has few points for its degree, but is worse than random ones at the next even degree.
    chain.or(signed_shifts(frames).up_to(Purpose::Comparison))
}

/// One orbit of signed shifts, which has degree 2 or 3 with about 2nk points.
fn signed_shifts(frames: Frames) -> Rules {
    let shifts = move |degree| {
        let of = |strength, degree| Some((orbit::shifts(frames, strength)?, degree));
        let (two, three) = (|| of(Strength::Two, 2), || of(Strength::Three, 3));
        match degree {
            ..=2 => [three(), two()].into_iter().flatten().min_by_key(|(shifts, _)| shifts.count()),
            3 => three(),
            _ => None,
        }
    };
    Rules::from_fns(
        move |degree| shifts(degree).map_or(f64::INFINITY, |(shifts, _)| shifts.count() as f64),
        move |degree| {
            let (shifts, degree) = shifts(degree).ok_or(Error::NoRules)?;
            let orbits = orbit::signed_shifts(frames, shifts).ok_or(Error::NoRules)?;
            Ok(RuleDesign::equal(orbits.design, orbits.size, frames.n * frames.k, degree))
        },
    )
}

fn rotation3(q: &[f64], matrix: &mut [f64]) {
    matrix.copy_from_slice(quaternion::matrix(&resized(q)).as_flattened());
}

/// The matrix of v ↦ p·v·q: that of the left product times that of the right one.
pub fn rotation4(p: &[f64], q: &[f64], matrix: &mut [f64]) {
    let ((x, y, z, w), (a, b, c, d)) = ((p[0], p[1], p[2], p[3]), (q[0], q[1], q[2], q[3]));
    let left = [[w, -z, y, x], [z, w, -x, y], [-y, x, w, z], [-x, -y, -z, w]];
    let right = [[d, c, -b, a], [-c, d, a, b], [b, -a, d, c], [-a, -b, -c, d]];
    for (row, left) in matrix.as_chunks_mut::<4>().0.iter_mut().zip(left) {
        *row = std::array::from_fn(|j| (0..4).map(|i| left[i] * right[i][j]).sum());
    }
}
