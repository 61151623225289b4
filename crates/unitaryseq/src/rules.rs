//! Weighted rules on U(n) and SU(n). The degree is that in the entries' real and imaginary parts.

use lowdisc::parts::{Orbits, Purpose, RuleDesign, Rules, torus_rules};
use lowdisc::{Error, Functions, lanes::Real};
use orthoseq::parts::sphere_rules;

use crate::Complex64;
use crate::family::{Determinant, Member};
use crate::section::{complete, lift};

/// `orbits` are the group's own.
pub(crate) fn of_group(group: Member, orbits: Option<Orbits>) -> Rules {
    let (n, len) = (group.n, 2 * group.n * group.n);
    let chain = match group.determinant {
        Determinant::One => special(n),
        // The mean over SU(n) leaves powers of the determinant, up to t/n. So that many steps of a
        // scalar phase, from 0 to 2π/n, will do.
        Determinant::Any => {
            let circle = torus_rules(1);
            let count = move |degree: u32| f64::from(degree / n as u32) + 1.0;
            let phases = Rules::from_fns(count, move |degree| {
                let steps = circle.exact(degree / n as u32)?;
                let degree = (steps.count * n as u64 - 1).min(u64::from(u32::MAX - 1)) as u32;
                Ok(steps
                    .with_degree(degree)
                    .map(2, move |_| Ok(move |u: &[f64], z: &mut [f64]| phase(u[0] / n as f64, z))))
            });
            phases.times(special(n), len, scale)
        }
    };
    let Some(Orbits { design, size, .. }) = orbits else { return chain };

    // Scalar factors in equal steps cancel all but the terms with as many entries as conjugates.
    // With 3 steps an orbit then has degree 2, and with 4 or more degree 3.
    let steps = move |degree: u32| match group.determinant {
        Determinant::Any => degree.max(2) + 1,
        Determinant::One => (degree.max(2) + 1..n as u32)
            .find(|&m| (n as u32).is_multiple_of(m))
            .unwrap_or(n as u32),
    };
    let count = move |degree| {
        if degree <= 3 && steps(degree) > degree {
            f64::from(steps(degree)) * size as f64
        } else {
            f64::INFINITY
        }
    };
    let multiples = Rules::from_fns(count, move |degree| -> Result<_, Error> {
        let steps = steps(degree);
        let roots = RuleDesign::fixed(steps.into(), 2, u32::MAX, move |index, z| {
            phase(index as f64 / f64::from(steps), z);
            1.0 / f64::from(steps)
        });
        // The orbit is the outer rule, so that every factor meets the same one.
        Ok(RuleDesign::equal(design.clone(), size, len, 3.min(steps - 1)).times(
            roots,
            len,
            |g, z, row| scale(z, g, row),
        ))
    });
    // An integrand that ignores the phase has one value on all multiples of a matrix, so these
    // rules are given only to those who ask for their degree.
    chain.or(multiples.up_to(Purpose::Degree))
}

/// A rule on the sphere in Cⁿ for each column, down to SU(2), which is S³.
pub(crate) fn special(n: usize) -> Rules {
    match n {
        1 => Rules::finite(vec![vec![1.0, 0.0]]),
        2 => sphere_rules(4, Functions::All).image(1, 8, complete),
        _ => sphere_rules(2 * n, Functions::All).times(special(n - 1), 2 * n * n, lift),
    }
}

fn phase(turns: f64, z: &mut [f64]) {
    (z[1], z[0]) = turns.sin_cos_turns();
}

/// Writes the matrix `g` times the scalar `z`.
fn scale(z: &[f64], g: &[f64], row: &mut [f64]) {
    for (entry, &[re, im]) in row.as_chunks_mut().0.iter_mut().zip(g.as_chunks().0) {
        let product = Complex64::new(z[0], z[1]) * Complex64::new(re, im);
        *entry = [product.re, product.im];
    }
}
