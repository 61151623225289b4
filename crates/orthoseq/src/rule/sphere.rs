//! Rules on spheres and lines in any dimension: the construction with the fewest points.

use std::sync::{Arc, LazyLock};

use lowdisc::parts::{Family, Purpose, RuleDesign, Rules, gauss_heights};
use lowdisc::{Error, Functions, Space};
use pointgroup::Symmetry;
use pointgroup::quaternion::product;
use pointgroup::vector::resized;

use super::polytopes::{Polytope, quintic, quintic_count, sides};
use super::section::lift;
use super::shells::{self, Shell};
use super::tables::{Counted, Tables};
use super::{rings, tori};
use crate::BoxMuller;
use crate::frame::{Frames, Signs};
use crate::orbit::{self, LARGEST_N, frame_orbits};

/// The rules on the sphere in Rⁿ. Those for even functions have one point for each line, and so
/// about half as many.
pub fn sphere_rules(n: usize, functions: Functions) -> Rules {
    match (n, functions) {
        (1, Functions::Even) => Rules::finite(vec![vec![1.0]]),
        (1, _) => Rules::finite(vec![vec![1.0], vec![-1.0]]),
        _ => Rules::new(SphereRules { n, functions }),
    }
}

#[derive(Clone, Copy)]
struct SphereRules {
    n: usize,
    functions: Functions,
}

#[derive(Clone, Copy)]
enum Construction {
    /// Equal steps on the circle, rings on S², and tori on S³.
    Shells,
    /// Gauss heights, times a rule of the dimension below.
    Heights,
    /// One axis, of degree 1.
    Axis,
    /// A regular simplex, of degree 2.
    Simplex,
    /// The axes of an orthonormal basis, of degree 3.
    Cross,
    /// Those and some diagonals, of degree 5.
    Quintic,
    Polytope(&'static Polytope),
    /// A table's rule on S².
    Table,
    /// On S³, a table's rule for the view of a quaternion, times equal steps about it.
    Views,
}

/// The tables' rules on the whole of S², or on its lines.
fn tables(functions: Functions) -> &'static Tables {
    fn of(symmetry: Symmetry) -> Arc<Tables> {
        Tables::of(symmetry.parts().0).expect("the tables' groups hold this one")
    }
    static ALL: LazyLock<Arc<Tables>> = LazyLock::new(|| of(Symmetry::TRIVIAL));
    static EVEN: LazyLock<Arc<Tables>> = LazyLock::new(|| of(Symmetry::TRIVIAL.with_inversion()));
    if functions == Functions::Even { &EVEN } else { &ALL }
}

impl SphereRules {
    /// The construction with the fewest points, and their number.
    fn best(self, degree: u32, purpose: Purpose) -> (Construction, f64) {
        let Self { n, functions } = self;
        let (sides, is_even) = (sides(functions) as f64, functions == Functions::Even);
        // Heights would tie with it, and recurse through every dimension.
        if degree <= 1 && n > 4 {
            return (Construction::Axis, sides);
        }
        let in_layers = match n {
            2 => (Construction::Shells, f64::from(if is_even { degree / 2 } else { degree }) + 1.0),
            3 => (Construction::Shells, rings::count(functions, degree)),
            4 => (Construction::Shells, tori::count(functions, degree)),
            _ => {
                // The heights go down to S³, or to the roots of E₈.
                let (m, below) = (f64::from(degree / 2 + 1), if n > 8 { 8 } else { 4 });
                let first = if is_even { (m / 2.0).ceil() } else { m };
                let base = Self { n: below, functions: Functions::All }.count(degree, purpose);
                (Construction::Heights, first * libm::pow(m, (n - below - 1) as f64) * base)
            }
        };
        let has_orbits = (3..=LARGEST_N).contains(&n);
        // Opposite points waste half of a cross on an even integrand. In many dimensions its degree
        // leaves so much of the variance that this can be worse than random points.
        let has_cross = has_orbits && (is_even || n <= 4 || purpose < Purpose::Alone);
        let tabled = |functions, degree| tables(functions).count(degree, Counted::Directions);
        let table = || Some((Construction::Table, tabled(functions, degree)? as f64));
        let views = || {
            let steps = f64::from(self.about_view(degree).1) + 1.0;
            Some((Construction::Views, steps * tabled(Functions::All, degree / 2)? as f64))
        };
        let others = [
            (n == 3).then(table).flatten(),
            (n == 4).then(views).flatten(),
            (degree <= 1).then_some((Construction::Axis, sides)),
            (degree <= 2 && has_orbits).then_some((Construction::Simplex, n as f64 + 1.0)),
            (degree <= 3 && has_cross).then_some((Construction::Cross, n as f64 * sides)),
            (degree <= 5 && has_orbits)
                .then(|| (Construction::Quintic, quintic_count(n, functions) as f64)),
        ];
        let polytopes = Polytope::all(n).filter(|polytope| degree <= polytope.degree);
        let polytopes = polytopes.map(|p| (Construction::Polytope(p), p.count(functions) as f64));
        let fewer = |best: (Construction, f64), other: (_, f64)| {
            if other.1 < best.1 { other } else { best }
        };
        polytopes.chain(others.into_iter().flatten()).fold(in_layers, fewer)
    }

    /// The period, in full turns, of a function of a quaternion that is rotated about its view, and
    /// the most cycles that the function has in a period. A quaternion moves by half of its
    /// rotation's angle.
    fn about_view(self, degree: u32) -> (f64, u32) {
        if self.functions == Functions::Even { (1.0, degree / 2) } else { (2.0, degree) }
    }

    fn views(self, degree: u32) -> Result<RuleDesign, Error> {
        let views =
            tables(Functions::All).rule(degree / 2, Counted::Directions).ok_or(Error::NoRules)?;
        let exact = if self.functions == Functions::Even { degree | 1 } else { degree };
        // The table's axes must not be the user's, since many of its points share a height along them.
        Ok(views.quaternions(self.about_view(degree), exact, 0).map(4, |seed| {
            let rotation = orbit::random_quaternion(seed);
            Ok(move |from: &[f64], to: &mut [f64]| {
                to.copy_from_slice(&product(&resized(from), &rotation))
            })
        }))
    }

    fn circle(self, count: u64) -> RuleDesign {
        let steps = count * 2 / sides(self.functions);
        let degree = (steps - 1).min(u64::from(u32::MAX - 1)) as u32;
        shells::rule(2, vec![Shell::ring(0.0, steps, count, 1.0)], degree).on_circle()
    }

    /// A point z·u + √(1 − z²)·y has the height z along a random axis u, and y on the sphere
    /// perpendicular to it. Lines take only the heights from 0 up. `below` gives the rule for y, from
    /// its family and the number of heights.
    fn heights(
        self,
        degree: u32,
        below: impl FnOnce(Self, u64) -> Result<RuleDesign, Error>,
    ) -> Result<RuleDesign, Error> {
        let (n, m) = (self.n, degree as usize / 2 + 1);
        let mut nodes = gauss_heights(n, m);
        if self.functions == Functions::Even {
            nodes.truncate(m.div_ceil(2));
            nodes.iter_mut().take(m / 2).for_each(|[_, weight]| *weight *= 2.0);
        }
        let heights =
            RuleDesign::fixed(nodes.len() as u64, 1, 2 * m as u32 - 1, move |index, z| {
                z[0] = nodes[index as usize][0];
                nodes[index as usize][1]
            });
        let below = below(Self { n: n - 1, functions: Functions::All }, heights.count)?;
        // No integrand lines up with a random axis, so this does not count as a product.
        Ok(heights.beside(below).nearly_exact(degree).rotated(move |seed| {
            let axis = orbit::random_vectors(Frames { n, k: 1, signs: Signs::Both }, seed)?;
            Ok(move |from: &[f64], to: &mut [f64]| {
                let (z, radius) = (from[0], ((1.0 - from[0]) * (1.0 + from[0])).sqrt());
                lift(&axis, &from[1..], to);
                to.iter_mut().zip(&axis).for_each(|(x, u)| *x = z * u + radius * *x);
            })
        }))
    }

    /// Each of the first `axes` vectors of a random matrix, and its opposite if that is needed.
    fn cross(self, axes: usize, degree: u32) -> Result<RuleDesign, Error> {
        let (n, sides) = (self.n, sides(self.functions));
        let count = axes as u64 * sides;
        let action = move |vectors: &[f64], first: u64, rows: &mut [f64]| {
            for (row, index) in rows.chunks_exact_mut(n).zip(first..) {
                let sign = if index % sides == 0 { 1.0 } else { -1.0 };
                row.iter_mut()
                    .zip(&vectors[(index / sides) as usize * n..])
                    .for_each(|(x, v)| *x = sign * v);
            }
        };
        let design = if axes == 1 {
            let origins = BoxMuller::unchecked(n).design(lowdisc::Method::Random, 0)?;
            groupseq::orbit_design(origins, (n, n), count, move |_| Ok(action))
        } else {
            frame_orbits((n, n), n, count, action).ok_or(Error::NoRules)?.design
        };
        Ok(RuleDesign::equal(design, count, n, degree))
    }
}

impl Family for SphereRules {
    fn count(&self, degree: u32, purpose: Purpose) -> f64 {
        self.best(degree, purpose).1
    }

    fn exact(&self, degree: u32, purpose: Purpose) -> Result<RuleDesign, Error> {
        let Self { n, functions } = *self;
        Ok(match self.best(degree, purpose) {
            (Construction::Shells, count) if n == 2 => self.circle(count as u64),
            (Construction::Shells, _) if n == 3 => rings::exact(functions, degree),
            (Construction::Shells, _) => tori::exact(functions, degree),
            (Construction::Heights, _) => {
                self.heights(degree, |below, _| below.exact(degree, purpose))?
            }
            (Construction::Axis, _) => self.cross(1, 1)?,
            (Construction::Simplex, _) => {
                let orbits = orbit::simplices(Frames { n, k: 1, signs: Signs::Both }, u64::MAX);
                RuleDesign::equal(orbits.ok_or(Error::NoRules)?.design, n as u64 + 1, n, 2)
            }
            (Construction::Cross, _) => self.cross(n, 3)?,
            (Construction::Quintic, _) => quintic(n, functions),
            (Construction::Polytope(polytope), _) => polytope.rule(functions),
            (Construction::Table, _) => {
                tables(functions).rule(degree, Counted::Directions).ok_or(Error::NoRules)?.rotated()
            }
            (Construction::Views, _) => self.views(degree)?,
        })
    }

    fn within(
        &self,
        count: u64,
        degree: u32,
        purpose: Purpose,
    ) -> Result<Option<RuleDesign>, Error> {
        let (construction, points) = self.best(degree, purpose);
        let staggered = match (self.n, construction) {
            (2, _) => return Ok(Some(self.circle(count))),
            (3, _) if degree > 1 => rings::within(self.functions, count),
            (4, _) if degree > 1 => {
                // The integrator builds many rules, and a closer fit would double its time.
                let enough = if purpose == Purpose::Comparison { 0.88 } else { 0.97 };
                tori::within(self.functions, count, enough)
            }
            (_, Construction::Heights) if purpose == Purpose::Filling => {
                let fill = |below: Self, heights| {
                    below.within(count / heights, degree, purpose)?.ok_or(Error::NoRules)
                };
                return self.heights(degree, fill).map(Some);
            }
            _ => return self.exact(degree, purpose).map(Some),
        };
        // A polytope may have a higher degree. From 100 points on it must also use 90% of them,
        // since the error on a kink depends on the count and not on the degree.
        let is_better = !matches!(construction, Construction::Shells) && degree > staggered.degree;
        if is_better && (count < 100 && purpose != Purpose::Filling || points >= 0.9 * count as f64)
        {
            self.exact(degree, purpose).map(Some)
        } else {
            Ok(Some(staggered.nearly_exact(degree)))
        }
    }
}
