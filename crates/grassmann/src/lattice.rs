//! The most even set of an exact size: a spiral where the space is a product of
//! low spheres, or else orbits or Sobol points, and then balanced.

use lowdisc::Axis::{HalfTurn, Open, Turn};
use lowdisc::parts::{balanced_degree, remembered};
use lowdisc::{Design, Error, Functions, Method, Space};
use orthoseq::Sphere;
use orthoseq::parts::with_tight_end;

use crate::{Grassmann, orbits};

/// Half of a Fibonacci lattice is the more even up to here. Past it, the seam at the
/// equator costs more than the overlap of a whole lattice with its opposite.
const MOST_ON_HEMISPHERE: u64 = 1 << 16;

pub(crate) fn design(space: Grassmann, count: u64) -> Result<Design, Error> {
    let numbers = count.saturating_mul(space.element_len() as u64);
    remembered((space, count), numbers, || search(space, count))
}

fn search(space: Grassmann, count: u64) -> Result<Design, Error> {
    // This names the largest n, if the space is too large.
    space.direct_design(Method::Lattice)?;
    match space.sizes() {
        (n, 1) if n > 1 => lines(space, count),
        (n, k) if k > 1 && k + 1 == n => hyperplanes(space, count),
        (4, 2) => Design::balanced(&space, Functions::All, count, |size| {
            Design::spiral(&space, &[Turn, Turn, Open, Open], size)
        }),
        _ => {
            let degree = balanced_degree(&space, Functions::All, count);
            Design::balanced(&space, Functions::All, count, |size| start(space, degree, size))
        }
    }
}

/// The points to balance to `degree` in the projector: orbits, which help with degrees 1 and 2, or
/// else Sobol points, which are the more even above those.
fn start(space: Grassmann, degree: usize, count: u64) -> Result<Design, Error> {
    let (n, k) = space.sizes();
    match (degree <= 2).then(|| orbits::disjoint((n, k), count)).flatten() {
        Some(bases) if k == 1 => Ok(with_tight_end(bases, n, Functions::Even, count)),
        Some(orbits) => Ok(orbits.design),
        None => space.direct_design(Method::Lattice),
    }
}

/// A line's row is a unit vector, whose even polynomials are far fewer than the projector's.
fn lines(space: Grassmann, count: u64) -> Result<Design, Error> {
    let n = space.ambient_dimension();
    let sphere = Sphere::new(n).expect("the space has this many rows");
    let mut axes: Vec<_> = [Turn, Open].into_iter().cycle().take(n - 1).collect();
    if n > 2 && n.is_multiple_of(2) {
        axes[n - 2] = HalfTurn;
    }
    Design::balanced(&sphere, Functions::Even, count, |size| match n {
        3 if size > MOST_ON_HEMISPHERE => Design::spiral(&sphere, &axes, size),
        ..=7 => Design::spiral(&space, &axes, size),
        _ => start(space, balanced_degree(&sphere, Functions::Even, count) / 2, size),
    })
}

/// The complements of lines: the other columns of the reflection that takes ±eₙ to each.
fn hyperplanes(space: Grassmann, count: u64) -> Result<Design, Error> {
    let (n, k) = space.sizes();
    let normals = Grassmann::new(n, 1).expect("it is no larger than the space");
    Ok(lines(normals, count)?.map(&normals, &space, move |_| {
        Ok(move |_, normal: &[f64], basis: &mut [f64]| {
            let (top, last) = basis.split_at_mut(k * k);
            let scale = (1.0 + normal[k].abs()).recip();
            for (i, row) in top.chunks_exact_mut(k).enumerate() {
                row.iter_mut().zip(normal).for_each(|(entry, x)| *entry = -normal[i] * scale * x);
                row[i] += 1.0;
            }
            last.iter_mut().zip(normal).for_each(|(entry, x)| *entry = -normal[k].signum() * x);
        })
    }))
}
